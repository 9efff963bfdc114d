import * as vscode from 'vscode';
import { LANGUAGE } from '../language-id';

export interface Label {
  readonly text: string;
  readonly tooltip: string;
}

/** Keeps a status bar item true to the active assembly editor, and hides it when there is nothing to say. */
export function followEditor(
  item: vscode.StatusBarItem,
  describe: (editor: vscode.TextEditor) => Promise<Label | undefined>,
  ...events: vscode.Event<unknown>[]
): vscode.Disposable[] {
  let latest = 0;
  const refresh = async (): Promise<void> => {
    const turn = ++latest;
    const editor = vscode.window.activeTextEditor;
    const label = editor?.document.languageId === LANGUAGE ? await describe(editor) : undefined;
    if (turn !== latest) return;
    if (!label) return item.hide();
    item.text = label.text;
    item.tooltip = label.tooltip;
    item.show();
  };
  // The server publishes diagnostics, even if there are none, whenever it has assembled anew.
  const all: vscode.Event<unknown>[] = [
    vscode.window.onDidChangeActiveTextEditor,
    vscode.languages.onDidChangeDiagnostics,
    ...events,
  ];
  return [item, ...all.map((event) => event(refresh))];
}

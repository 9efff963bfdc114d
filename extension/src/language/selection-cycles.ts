/** The status bar item with the cycle total of the selected lines. */
import * as vscode from 'vscode';
import type { LanguageClient } from 'vscode-languageclient/node';
import { ask } from './requests';
import { followEditor, type Label } from './status-item';

export function showSelectionCycles(client: LanguageClient): vscode.Disposable[] {
  const item = vscode.window.createStatusBarItem('probe51.cycles', vscode.StatusBarAlignment.Right, 101);
  item.name = 'Probe51 Cycles of the Selection';
  const describe = async ({ document, selections }: vscode.TextEditor): Promise<Label | undefined> => {
    const ranges = selections
      .filter(({ isEmpty }) => !isEmpty)
      .map((range) => client.code2ProtocolConverter.asRange(range));
    const total = ranges.length > 0 && (await ask(client, 'probe51/cycles', { uri: document.uri.toString(), ranges }));
    if (!total || total.instructions === 0) return undefined;
    const { cycles, clocks, bytes, instructions } = total;
    return {
      text: `$(watch) ${cycles} ${cycles === 1 ? 'cycle' : 'cycles'}, ${bytes} ${bytes === 1 ? 'byte' : 'bytes'}`,
      tooltip: `Instructions: ${instructions}, each counted once. Machine cycles: ${cycles}. Clocks: ${clocks}.`,
    };
  };
  return followEditor(item, describe, vscode.window.onDidChangeTextEditorSelection);
}

/** The status bar item that shows the chip, and changes it. */
import * as vscode from 'vscode';
import type { LanguageClient } from 'vscode-languageclient/node';
import { ask, followEditor, type Label } from './status-item';

const COMMAND = 'probe51.selectChip';

/** The narrowest scope that has a value already, since that one would hide any other. */
function scopeToChange(
  settings: vscode.WorkspaceConfiguration,
  uri: vscode.Uri | undefined,
): vscode.ConfigurationTarget {
  const { Global, Workspace, WorkspaceFolder } = vscode.ConfigurationTarget;
  const inFolder = uri && vscode.workspace.getWorkspaceFolder(uri);
  if (inFolder && settings.inspect('chip')?.workspaceFolderValue !== undefined) return WorkspaceFolder;
  return vscode.workspace.workspaceFolders ? Workspace : Global;
}

async function selectChip(client: LanguageClient): Promise<void> {
  const uri = vscode.window.activeTextEditor?.document.uri;
  const settings = vscode.workspace.getConfiguration('probe51', uri);
  const chips = (await ask(client, 'probe51/chips', {})) ?? [];
  const choices = [
    { name: 'auto', label: 'Automatic', detail: 'The chip that the source names or implies' },
    ...chips.map(({ name, title }) => ({ name, label: title })),
  ].map((choice) => ({ ...choice, description: choice.name === settings.get('chip') ? 'current' : undefined }));
  const choice = await vscode.window.showQuickPick(choices, { title: 'Chip to assemble for and to debug on' });
  if (choice) await settings.update('chip', choice.name, scopeToChange(settings, uri));
}

export function showChip(client: LanguageClient): vscode.Disposable[] {
  const item = vscode.window.createStatusBarItem('probe51.chip', vscode.StatusBarAlignment.Right, 100);
  item.name = 'Probe51 Chip';
  item.command = COMMAND;
  const describe = async ({ document }: vscode.TextEditor): Promise<Label | undefined> => {
    const status = await ask(client, 'probe51/status', { uri: document.uri.toString() });
    if (!status) return undefined;
    const { chip, reason, dialect } = status;
    return {
      text: `$(chip) ${chip}`,
      tooltip: `${chip}, because ${reason}. Dialect: ${dialect}. Click to change the chip.`,
    };
  };
  return [vscode.commands.registerCommand(COMMAND, () => selectChip(client)), ...followEditor(item, describe)];
}

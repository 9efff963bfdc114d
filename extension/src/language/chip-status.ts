/** The status bar item that shows the chip, and changes it. */
import * as vscode from 'vscode';
import type { LanguageClient } from 'vscode-languageclient/node';
import type { LaunchChoices } from '../debugging/choices';
import { scopeToChange } from '../debugging/settings';
import { ask } from './requests';
import { followEditor, type Label } from './status-item';

const COMMAND = 'probe51.selectChip';

async function selectChip(client: LanguageClient): Promise<void> {
  const uri = vscode.window.activeTextEditor?.document.uri;
  const settings = vscode.workspace.getConfiguration('probe51', uri);
  const chips = (await ask(client, 'probe51/chips', {})) ?? [];
  const choices = [
    { name: 'auto', label: 'Automatic', detail: 'The chip that the source names or implies' },
    ...chips.map(({ name, title }) => ({ name, label: title })),
  ].map((choice) => ({ ...choice, description: choice.name === settings.get('chip') ? 'current' : undefined }));
  const choice = await vscode.window.showQuickPick(choices, { title: 'Chip to assemble for and to debug on' });
  if (choice) await settings.update('chip', choice.name, scopeToChange('chip', uri));
}

export function showChip(client: LanguageClient, choices: LaunchChoices): vscode.Disposable[] {
  const item = vscode.window.createStatusBarItem('probe51.chip', vscode.StatusBarAlignment.Right, 100);
  item.name = 'Probe51 Chip';
  item.command = COMMAND;
  const describe = async ({ document }: vscode.TextEditor): Promise<Label | undefined> => {
    // A launch knows more: it has seen what the program does.
    if (choices.isShown) return undefined;
    const status = await ask(client, 'probe51/status', { uri: document.uri.toString() });
    if (!status) return undefined;
    const { chip, reason, dialect } = status;
    return {
      text: `$(chip) ${chip}`,
      tooltip: `${chip}, because ${reason}. Dialect: ${dialect}. Click to change the chip.`,
    };
  };
  const select = (): Promise<void> => (choices.isShown ? choices.change('chip') : selectChip(client));
  return [vscode.commands.registerCommand(COMMAND, select), ...followEditor(item, describe, choices.onDidChange)];
}

/** What the user is told between one run of a program and the next. */
import type { EventOf } from '@probe51/adapter';
import * as vscode from 'vscode';
import { registerChangedSources } from './changed-sources';
import type { Sessions } from './sessions';
import { registerUnkeptEeprom } from './unkept-eeprom';

async function showFailure({ message, file, line }: EventOf<'probe51/restartFailed'>): Promise<void> {
  void vscode.window.showErrorMessage(`Restart failed: ${message}`);
  if (file === undefined || line === undefined) return;
  const uri = vscode.Uri.file(file);
  const { viewColumn } =
    vscode.window.visibleTextEditors.find(({ document }) => document.uri.fsPath === uri.fsPath) ?? {};
  const document = await vscode.workspace.openTextDocument(uri);
  const { end } = document.lineAt(Math.min(line, document.lineCount) - 1).range;
  await vscode.window.showTextDocument(document, { viewColumn, selection: new vscode.Range(end, end) });
}

export function registerRestarting(sessions: Sessions): vscode.Disposable[] {
  return [
    ...registerChangedSources(sessions),
    registerUnkeptEeprom(sessions),
    // The message has been shown by the time that a file can fail to open.
    sessions.onEvent('probe51/restartFailed', (failure) => void showFailure(failure).catch(() => undefined)),
  ];
}

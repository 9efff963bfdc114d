/** Says when a source is no longer the one that is being debugged, and offers Restart. */
import { basename } from 'node:path';
import { pathKey } from '@probe51/adapter/launching';
import * as vscode from 'vscode';
import type { Probe51Session, Sessions } from './sessions';

const RESTART = 'workbench.action.debug.restart';

/** The names of those that have unsaved edits, or have changed on disk. */
async function changedSources(session: Probe51Session): Promise<string[]> {
  const { built, changed } = await session.customRequest('probe51/sources', {});
  const edited = vscode.workspace.textDocuments
    .filter(({ isDirty }) => isDirty)
    .map(({ fileName }) => pathKey(fileName));
  return built.filter((path) => changed.includes(path) || edited.includes(pathKey(path))).map((path) => basename(path));
}

function describe(names: readonly string[]): string {
  const subject = `${names.join(', ')} ${names.length > 1 ? 'have' : 'has'}`;
  return `${subject} changed. The old program is still running, so the lines shown may be wrong.`;
}

export function registerChangedSources(sessions: Sessions): vscode.Disposable[] {
  const item = vscode.window.createStatusBarItem('probe51.changedSources', vscode.StatusBarAlignment.Left);
  item.name = 'Probe51: Changed Sources';
  item.text = '$(debug-restart) Source changed: Restart';
  item.command = RESTART;
  item.backgroundColor = new vscode.ThemeColor('statusBarItem.warningBackground');
  let warnedRun: string | undefined;

  async function update(): Promise<string[]> {
    const { current, currentRun } = sessions;
    const names = current ? await changedSources(current).catch(() => []) : [];
    if (currentRun !== sessions.currentRun) return [];
    item.tooltip = describe(names);
    if (names.length > 0) item.show();
    else item.hide();
    return names;
  }

  /** Only a stop shows a wrong line. Before that, a message would interrupt the typing that Restart follows anyway. */
  async function warn(): Promise<void> {
    const names = await update();
    const { currentRun } = sessions;
    if (names.length === 0 || warnedRun === currentRun) return;
    warnedRun = currentRun;
    const wanted = await vscode.window.showWarningMessage(describe(names), 'Restart');
    if (wanted && sessions.current) await vscode.commands.executeCommand(RESTART);
  }

  return [
    item,
    sessions.onEvent('stopped', () => void warn()),
    sessions.onDidLaunch(() => void update()),
    vscode.debug.onDidTerminateDebugSession(() => void update()),
    vscode.workspace.onDidSaveTextDocument(() => void update()),
    vscode.workspace.onDidChangeTextDocument(({ document }) => document.uri.scheme === 'file' && void update()),
  ];
}

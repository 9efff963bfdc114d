/** Coverage, profile and statistics of the run so far. */
import * as vscode from 'vscode';
import type { Sessions } from '../debugging/sessions';
import { besideProgram } from '../panel/file-commands';
import { CoverageDisplay } from './coverage';

/** Resolves to undefined if the user has stopped the measuring. */
async function unlessCancelled<Body>(response: Thenable<Body>): Promise<Body | undefined> {
  try {
    return await response;
  } catch (error) {
    if ((error as Error).message === 'cancelled') return undefined;
    throw error;
  }
}

export function registerMeasurements(sessions: Sessions): vscode.Disposable[] {
  const display = new CoverageDisplay();
  const channel = vscode.window.createOutputChannel('Probe51 Statistics');
  return [
    display,
    channel,
    sessions.command('probe51.showCoverage', async (session) => {
      const coverage = await unlessCancelled(session.customRequest('probe51/coverage', {}));
      if (coverage) await display.show(session.name, coverage.files);
    }),
    sessions.command('probe51.exportCoverage', async (session) => {
      const file = await vscode.window.showSaveDialog({
        title: 'Export Coverage',
        defaultUri: besideProgram(session, '.lcov'),
        filters: { lcov: ['lcov', 'info'] },
      });
      if (file) await unlessCancelled(session.customRequest('probe51/coverage', { path: file.fsPath }));
    }),
    sessions.command('probe51.saveProfile', async (session) => {
      const file = await vscode.window.showSaveDialog({
        title: 'Save Profile',
        defaultUri: besideProgram(session, '.cpuprofile'),
        filters: { 'CPU profile': ['cpuprofile'] },
      });
      if (file && (await unlessCancelled(session.customRequest('probe51/profile', { path: file.fsPath })))) {
        await vscode.commands.executeCommand('vscode.open', file);
      }
    }),
    sessions.command('probe51.showStatistics', async (session) => {
      const statistics = await unlessCancelled(session.customRequest('probe51/statistics', {}));
      if (!statistics) return;
      channel.replace(`${statistics.text}\n`);
      channel.show(true);
    }),
  ];
}

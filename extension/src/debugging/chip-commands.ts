/** The commands that act on the running chip. */
import type { Commands } from '@probe51/adapter';
import * as vscode from 'vscode';
import type { Sessions } from './sessions';

type Controls = Commands['probe51/controls']['response'];

async function controlsOf(session: vscode.DebugSession): Promise<Controls> {
  return (await session.customRequest('probe51/controls', {})) as Controls;
}

export function registerChipCommands(sessions: Sessions): vscode.Disposable[] {
  return [
    sessions.command('probe51.runToInterrupt', (session) => session.customRequest('probe51/runToInterrupt', {})),
    sessions.command('probe51.powerCycle', (session) => session.customRequest('probe51/reset', { cause: 'power-on' })),
    sessions.command('probe51.raiseInterrupt', async (session) => {
      const items = (await controlsOf(session)).interrupts.map(({ id, title }) => ({ label: title, id }));
      const picked = await vscode.window.showQuickPick(items, { title: 'Raise an Interrupt' });
      if (picked) await session.customRequest('probe51/raiseInterrupt', { source: picked.id });
    }),
    sessions.command('probe51.reset', async (session) => {
      const cause = await vscode.window.showQuickPick((await controlsOf(session)).resets, {
        title: 'Reset the Chip By',
      });
      if (cause) await session.customRequest('probe51/reset', { cause });
    }),
    sessions.command('probe51.setNumberFormat', async (session) => {
      const radix = await vscode.window.showQuickPick(['decimal', 'hex', 'binary'], { title: 'Show Numbers In' });
      if (radix) await session.customRequest('probe51/setRadix', { radix });
    }),
  ];
}

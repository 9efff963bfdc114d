/** The commands that act on the running chip. */
import type { ArgumentsOf } from '@probe51/adapter';
import * as vscode from 'vscode';
import type { Sessions } from './sessions';

const RADIXES: ArgumentsOf<'probe51/setRadix'>['radix'][] = ['decimal', 'hex', 'binary'];

/** As items, which keep their type where plain texts would lose it. */
async function pickOne<Label extends string>(labels: readonly Label[], title: string): Promise<Label | undefined> {
  const items = labels.map((label) => ({ label }));
  return (await vscode.window.showQuickPick(items, { title }))?.label;
}

export function registerChipCommands(sessions: Sessions): vscode.Disposable[] {
  return [
    sessions.command('probe51.runToInterrupt', (session) => session.customRequest('probe51/runToInterrupt', {})),
    sessions.command('probe51.powerCycle', (session) => session.customRequest('probe51/reset', { cause: 'power-on' })),
    sessions.command('probe51.raiseInterrupt', async (session) => {
      const { interrupts } = await session.customRequest('probe51/controls', {});
      const items = interrupts.map(({ id, title }) => ({ label: title, id }));
      const picked = await vscode.window.showQuickPick(items, { title: 'Raise an Interrupt' });
      if (picked) await session.customRequest('probe51/raiseInterrupt', { source: picked.id });
    }),
    sessions.command('probe51.reset', async (session) => {
      const { resets } = await session.customRequest('probe51/controls', {});
      const cause = await pickOne(resets, 'Reset the Chip By');
      if (cause) await session.customRequest('probe51/reset', { cause });
    }),
    sessions.command('probe51.setNumberFormat', async (session) => {
      const radix = await pickOne(RADIXES, 'Show Numbers In');
      if (radix) await session.customRequest('probe51/setRadix', { radix });
    }),
  ];
}

/** Our own requests for what can be done to a chip, beyond the protocol's. */
import type { Chip, ResetCause } from '@probe51/emulator';
import * as z from 'zod';
import { findInterrupt, resetHit } from '../debugger/breakpoints/events';
import { checked, type Handler, type Host } from './handlers';

export interface Commands {
  /** What the other commands can be given. */
  'probe51/controls': {
    arguments: object;
    response: { interrupts: { id: string; title: string }[]; resets: ResetCause[] };
  };
  'probe51/runToInterrupt': { arguments: object; response: void };
  /** Sets the source's flag. */
  'probe51/raiseInterrupt': { arguments: { source: string }; response: void };
  /** `power-on` is a power cycle. */
  'probe51/reset': { arguments: { cause: ResetCause }; response: void };
}

function resetCauses({ brownout }: Chip): ResetCause[] {
  return brownout ? ['power-on', 'external', 'software', 'watchdog', 'brownout', 'break'] : ['power-on', 'external'];
}

export function commandHandlers({ session, client, send }: Host): Record<keyof Commands, Handler> {
  const { chip, interrupts } = session.machine;
  return {
    'probe51/controls': (): Commands['probe51/controls']['response'] => ({
      interrupts: chip.interrupts.map(({ id, title }) => ({ id, title })),
      resets: resetCauses(chip),
    }),
    'probe51/runToInterrupt': () => session.runToInterrupt(),
    'probe51/raiseInterrupt': checked(z.object({ source: z.string() }), ({ source: name }) => {
      const source = findInterrupt(chip, name);
      session.apply({ kind: 'raise', source: source.id });
      if (client.supportsInvalidatedEvent && !session.isRunning) send('invalidated', { areas: ['variables'] });
      if (interrupts.waiting.includes(source)) return;
      const output = `${source.requests[0][0]} is set, but the ${source.title} interrupt waits: it is not enabled, or a handler of its priority is running.\n`;
      send('output', { category: 'console', output });
    }),
    'probe51/reset': checked(z.object({ cause: z.enum(resetCauses(chip)) }), ({ cause }) =>
      session.redirect({ kind: 'reset', cause }, { reason: 'entry', description: resetHit(cause).description }),
    ),
  };
}

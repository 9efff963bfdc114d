/** Our own requests for what can be done to a chip, beyond the protocol's. */
import { InputError, type Chip, type ResetCause } from '@probe51/emulator';
import { findInterrupt, resetHit } from '../debugger/breakpoints/events';
import { applyInputs, type Handlers, type Host } from './handlers';

function resetCauses({ brownout }: Chip): ResetCause[] {
  return brownout ? ['power-on', 'external', 'software', 'watchdog', 'brownout', 'break'] : ['power-on', 'external'];
}

export function chipControlHandlers(
  host: Host,
): Handlers<`probe51/${'controls' | 'runToInterrupt' | 'raiseInterrupt' | 'reset'}`> {
  const { session, send } = host;
  const { chip, interrupts } = session.machine;
  const resets = resetCauses(chip);
  return {
    'probe51/controls': () => ({ interrupts: chip.interrupts.map(({ id, title }) => ({ id, title })), resets }),
    'probe51/runToInterrupt': () => session.runToInterrupt(),
    'probe51/raiseInterrupt': ({ source: name }) => {
      const source = findInterrupt(chip, name);
      applyInputs(host, [{ kind: 'raise', source: source.id }]);
      if (interrupts.waiting.includes(source)) return;
      const output = `${source.requests[0][0]} is set, but the ${source.title} interrupt waits: it is not enabled, or a handler of its priority is running.\n`;
      send('output', { category: 'console', output });
    },
    'probe51/reset': ({ cause }) => {
      if (!resets.includes(cause))
        throw new InputError(`The ${chip.title} has no reset with the cause "${cause}". It has: ${resets.join(', ')}.`);
      session.redirect({ kind: 'reset', cause }, { reason: 'entry', description: resetHit(cause).description });
    },
  };
}

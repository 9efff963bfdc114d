import type { InterruptSource } from '../description';
import type { Machine } from '../machine';

/** A few entries in a row are normal: a handler may serve one flag at a time, or leave TI to the main code. */
const ENTRIES_IN_A_ROW = 50;

/** Reports a handler that keeps returning without clearing the flag that only software can clear. */
export function reportStuckInterrupts(machine: Machine): void {
  const { interrupts, registers } = machine;
  const state = machine.state.keep('stuck interrupts', { vector: 0, requestedAt: -1, entries: 0 });
  const report = (source: InterruptSource): void => {
    const flag = source.requests.map(([name]) => name).find((name) => registers.bit(name).isSet);
    // A brownout's flag cannot be cleared until the supply is back.
    if (flag === undefined || source.id === 'brownout') return;
    const { group, name } = registers.bit(flag).register.description;
    machine.report(
      `${group.toLowerCase().replace(/s$| \d$/, '')}-misuse`,
      `The ${source.title} handler returns with ${flag} still set, so it is entered again after every instruction ` +
        `and the main code crawls. The hardware does not clear this flag: clear ${flag} in ${name} in the handler.`,
    );
  };
  for (const source of machine.chip.interrupts.filter(({ acknowledge }) => !acknowledge)) {
    const { entered, left } = interrupts.handlerOf(source);
    entered.listen((requestedAt) => {
      state.entries = source.vector === state.vector && requestedAt === state.requestedAt ? state.entries + 1 : 1;
      state.vector = source.vector;
      state.requestedAt = requestedAt;
    });
    left.listen(() => {
      if (state.entries === ENTRIES_IN_A_ROW && source.vector === state.vector) report(source);
    });
  }
}

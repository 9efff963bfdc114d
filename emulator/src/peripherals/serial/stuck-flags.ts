import type { InterruptSource } from '../../chips';
import type { Machine } from '../../core';

/** By interrupt source: the finding, and how its flags are cleared. */
const SOURCES: Readonly<Record<string, readonly [id: string, cure: string]>> = {
  uart: ['uart-misuse', 'Clear it in the handler'],
  'uart-tx': ['uart-misuse', 'Clear it in the handler'],
  i2c: ['i2c-misuse', 'Clear it in the handler, which also lets the bus go on'],
  spi: ['spi-misuse', 'Clear it in the handler, by writing 1 to it'],
  timer2: ['timer-misuse', 'Clear it in the handler'],
};

/** A handler may well leave a flag to its next turn or to the main program, so only a long run of turns is wrong. */
const TURNS = 100;

/** Reports handlers that keep returning without clearing a flag that only software can clear. */
export function watchStuckFlags(machine: Machine): void {
  const { interrupts, registers, chip } = machine;
  const sources = chip.interrupts.filter(({ id }) => id in SOURCES);
  const runs = machine.state.keep(
    'stuck flags',
    sources.map(() => ({ requestedAt: -1, turns: 0 })),
  );
  const flagsOf = ({ requests }: InterruptSource): string[] =>
    requests
      .filter((terms) => terms.every((term) => registers.bit(term.replace('!', '')).isSet !== term.startsWith('!')))
      .map(([flag]) => flag);

  interrupts.entered.listen((source, requestedAt) => {
    const index = sources.indexOf(source);
    if (index < 0) return;
    const run = runs[index];
    run.turns = run.requestedAt === requestedAt ? run.turns + 1 : 0;
    run.requestedAt = requestedAt;
    if (run.turns !== TURNS) return;
    const [id, cure] = SOURCES[source.id];
    machine.report(
      id,
      `The ${source.title} handler keeps returning with ${flagsOf(source).join(' and ')} still set. Hardware does ` +
        `not clear the flag, so the handler runs again after each instruction of the main program. ${cure}.`,
      source.vector,
    );
  });
}

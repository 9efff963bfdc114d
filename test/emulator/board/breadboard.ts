import { attachParts } from '@probe51/emulator';
import { boot } from '../../support/bench';

export const P = (port, bit) => 8 * port + bit;
export const port = (number, from = 0, to = 7) =>
  Array.from({ length: to - from + 1 }, (_, bit) => P(number, from + bit));

/** A classic 8051 whose machine cycle is 1 µs, with parts on its pins. `main` ends by falling into a halt at `done`. */
export function breadboard(parts, main, routines = '', options = {}) {
  let views;
  const bench = boot(`mov SP,#60h\n mov R0,#30h\n ${main}\ndone: sjmp $\n${routines}\n${COMMON}`, {
    chip: '8051',
    crystal: 12_000_000,
    attachBoard: (machine) => (views = attachParts(machine, parts)),
    ...options,
  });
  return Object.assign(bench, {
    view: (index = 0) => views()[index],
    /** Runs to the end, and gives the bytes that the firmware passed to `keep`. */
    kept: () => [...bench.runTo('done').machine.memory.idata.subarray(0x30, bench.peek(0))],
  });
}

/** Calls `routine` with each byte in A. */
export function each(routine, ...bytes) {
  return bytes.map((byte) => ` mov A,#${byte}\n lcall ${routine}\n`).join('');
}

export function waitMillis(count) {
  return ' lcall wait_1ms\n'.repeat(count);
}

const COMMON = `
keep: mov @R0,A
 inc R0
 ret
wait_1ms: mov R7,#249
wait_more: nop
 nop
 djnz R7,wait_more
 ret`;

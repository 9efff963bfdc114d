/** What every 8051 has. */
import type { CycleTable, InterruptSource } from '../description/chip';
import type { Peripheral } from './definition';
import { BYTE, describeNames, type RegisterRow } from './describe';

export const STANDARD_CYCLES: CycleTable = { instructions: {}, interruptEntry: 2 };

export const CPU_REGISTERS: readonly RegisterRow[] = [
  [0xe0, 'ACC', 'Accumulator'],
  [0xf0, 'B', 'B register'],
  [0xd0, 'PSW', 'Program status', 'CY AC F0 RS1 RS0 OV F1 P'],
  [0x81, 'SP', 'Stack pointer', BYTE, { reset: 0x07 }],
  [0x82, 'DPL', 'Data pointer low'],
  [0x83, 'DPH', 'Data pointer high'],
];

export const TIMER_REGISTERS: readonly RegisterRow[] = [
  [0x88, 'TCON', 'Timer 0/1 control', 'TF1 TR1 TF0 TR0 IE1 IT1 IE0 IT0'],
  [0x89, 'TMOD', 'Timer 0/1 mode', 'T1GATE T1C_T T1M1 T1M0 T0GATE T0C_T T0M1 T0M0'],
  [0x8a, 'TL0', 'Timer 0 low'],
  [0x8c, 'TH0', 'Timer 0 high'],
  [0x8b, 'TL1', 'Timer 1 low'],
  [0x8d, 'TH1', 'Timer 1 high'],
];

export const UART_REGISTERS: readonly RegisterRow[] = [
  [0x98, 'SCON', 'UART control', 'SM0 SM1 SM2 REN TB8 RB8 TI RI'],
  [0x99, 'SBUF', 'UART data'],
];

export function portRegister(port: number, bits = BYTE, reset = 0xff): RegisterRow {
  return [0x80 + 0x10 * port, `P${port}`, `Port ${port}`, bits, { reset } /* reset value recalled */];
}

type Of<Kind extends Peripheral['kind']> = Extract<Peripheral, { kind: Kind }>;

/** An input such as INT0. */
export function interruptPin(n: number, follows: string): Of<'interrupt-pin'> {
  const names = describeNames(`INT=INT${n} IE=IE${n} IT=IT${n} EX=EX${n}`);
  return { kind: 'interrupt-pin', title: `INT${n}`, group: 'Interrupts', follows, names };
}

/** Timer 0 or 1 as the 8051 has it, with `further` names. */
export function standardTimer(n: 0 | 1, follows: string, further = ''): Of<'timer'> {
  const names = `TL=TL# TH=TH# TF=TF# TR=TR# GATE=T#GATE C_T=T#C_T M0=T#M0 M1=T#M1 T=T# INT=INT# ${further}`;
  return {
    kind: 'timer',
    title: `Timer ${n}`,
    group: 'Timers',
    follows,
    names: describeNames(names.replaceAll('#', `${n}`)),
    modes: ['13-bit', '16-bit', '8-bit reload', n === 0 ? 'split' : 'held'],
    ...(n === 1 && { lendsTo: 'Timer 0' }),
  };
}

export function externalInterrupt(n: number): InterruptSource {
  return {
    id: `int${n}`,
    title: `External ${n}`,
    vector: 0x03 + 0x10 * n,
    requests: [[`IE${n}`]],
    enable: `EX${n}`,
    priority: [`PX${n}`],
    acknowledge: { flag: `IE${n}`, when: `IT${n}` },
    wakes: 'idle',
  };
}

export function timerInterrupt(n: 0 | 1): InterruptSource {
  return {
    id: `timer${n}`,
    title: `Timer ${n}`,
    vector: 0x0b + 0x10 * n,
    requests: [[`TF${n}`]],
    enable: `ET${n}`,
    priority: [`PT${n}`],
    acknowledge: { flag: `TF${n}` },
    wakes: 'idle',
  };
}

/** A source whose flags software clears. Its enable and priority bits are named E and P, followed by `stem`. */
export function flaggedInterrupt(
  id: string,
  title: string,
  vector: number,
  stem: string,
  requests: readonly string[],
  wakes: InterruptSource['wakes'] = 'idle',
): InterruptSource {
  const lists = requests.map((request) => request.split(' '));
  return { id, title, vector, requests: lists, enable: `E${stem}`, priority: [`P${stem}`], wakes };
}

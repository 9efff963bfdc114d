/** The CPU's registers and the ports, with what has changed since the chip was last set running. */
import { BANK, InputError, PSW, findRegister, hexDigits, type Input, type Level } from '@probe51/emulator';
import { Expression } from '../../debugger/expressions';
import type { Session } from '../../debugger/session';
import type { Handlers } from '../handlers';
import type { CpuRegister, PinView } from '../protocol';
import { bitsOf } from './values';

export type RegisterRequest = `probe51/${'registers' | 'setRegister'}`;

const CPU_REGISTERS = ['PC', 'DPTR', 'SP', 'A', 'B', 'PSW', 'R0', 'R1', 'R2', 'R3', 'R4', 'R5', 'R6', 'R7'];
const BITS = [0, 1, 2, 3, 4, 5, 6, 7];

function digitsOf(name: string): number {
  return name === 'PC' || name === 'DPTR' ? 4 : 2;
}

export function registerHandlers(
  session: Session,
  viewPins: () => PinView[],
  apply: (...inputs: Input[]) => void,
): Handlers<RegisterRequest> {
  const { chip, memory, pins, ports } = session.machine;
  const cpu = new Map(CPU_REGISTERS.map((name) => [name, new Expression(`$${name}`, session)]));
  const flags = bitsOf(findRegister(chip, 'PSW')!);

  const read = (): { values: Map<string, number>; levels: Map<number, Level> } => ({
    values: new Map([
      ...[...cpu].map(([name, expression]) => [name, expression.number()] as const),
      ...ports.numbers.map((port) => [`P${port}`, ports.stateOf(port).latch] as const),
    ]),
    levels: new Map(pins.all.map((net) => [net, pins.level(net)])),
  });
  let before = read();
  session.resumed.listen(() => (before = read()));

  return {
    'probe51/registers': () => {
      const now = read();
      // On a running chip nearly everything would be marked.
      const earlier = session.isRunning ? now : before;
      const register = (name: string): CpuRegister => {
        const value = now.values.get(name)!;
        return { name, value, digits: digitsOf(name), changed: value ^ earlier.values.get(name)! };
      };
      const hasChanged = (pin: number): boolean => now.levels.get(pin) !== earlier.levels.get(pin);
      const views = viewPins();
      return {
        cpu: CPU_REGISTERS.map(register),
        bank: (memory.cells[PSW] & BANK) >> 3,
        flags,
        ports: ports.numbers.map((port) => ({
          latch: register(`P${port}`),
          pins: BITS.map((bit) => views.find((view) => view.port?.pin === 8 * port + bit) ?? null),
          changedPins: BITS.reduce((bits, bit) => (hasChanged(8 * port + bit) ? bits | (1 << bit) : bits), 0),
        })),
      };
    },
    'probe51/setRegister': ({ name, text }) => {
      if (!before.values.has(name)) throw new InputError(`There is no register ${name}.`);
      const most = 16 ** digitsOf(name) - 1;
      const value = parseInt(/^(?:0x)?([\da-f]+)h?$/i.exec(text.trim())?.[1] ?? '', 16);
      if (!(value <= most)) throw new InputError(`${name} takes a hex number from 0 to ${hexDigits(most)}.`);
      const inputs = new Expression(String(value), session).inputsToSet(new Expression(`$${name}`, session).value());
      if (name !== 'PC') return apply(...inputs);
      session.requireStopped();
      session.redirect(inputs[0], { reason: 'goto' });
    },
  };
}

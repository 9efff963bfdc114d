/** The memory editor's requests. */
import { writeFileSync } from 'node:fs';
import {
  BANK,
  CODE,
  EEPROM,
  InputError,
  PSW,
  SFR,
  SP,
  addressOf,
  cellOf,
  registerCell,
  type Chip,
  type Input,
  type Space,
} from '@probe51/emulator';
import { Expression } from '../../debugger/expressions';
import type { Session } from '../../debugger/session';
import { writeInputs } from '../../debugger/values/memory';
import { fixedValue } from '../../debugger/values/variables';
import { readInput } from '../../firmware';
import { decodeImage, encodeImage } from '../../launch/eeprom-image';
import { withFile } from '../../launch/file-errors';
import { refuseOverwrites } from '../../launch/overwrites';
import { cellAt } from '../../runtime/addresses';
import type { Handlers } from '../handlers';
import type { MemorySpace } from '../protocol';

export type MemoryRequest =
  `probe51/${'memory' | 'writeMemory' | 'locate' | 'importEeprom' | 'exportEeprom' | 'eraseEeprom'}`;

type Name = MemorySpace['name'];

const SPACES: Readonly<Record<Name, Space>> = {
  CODE: 'code',
  IDATA: 'idata',
  SFR: 'direct',
  XDATA: 'xdata',
  EEPROM: 'eeprom',
};

export function spacesOf({ sizes }: Chip): MemorySpace[] {
  const spaces: MemorySpace[] = [
    { name: 'CODE', prefix: 'C', start: 0, size: sizes.code },
    { name: 'IDATA', prefix: 'I', start: 0, size: sizes.idata },
    { name: 'SFR', prefix: 'D', start: 0x80, size: 0x80 },
    { name: 'XDATA', prefix: 'X', start: 0, size: sizes.xdata },
    { name: 'EEPROM', prefix: 'E', start: 0, size: sizes.eeprom },
  ];
  return spaces.filter(({ size }) => size > 0);
}

/** Every name that stands for some bytes, by its first cell. */
function symbolsOf(session: Session): { name: string; cell: number; size: number }[] {
  const { program, machine } = session;
  const variables = program.variables.flatMap((variable) => {
    const { address } = fixedValue(session, variable);
    const cell = address && cellAt(machine.chip, address);
    return cell === undefined ? [] : [{ name: variable.name, cell, size: variable.type.size }];
  });
  return [
    ...variables.filter(({ cell }) => addressOf(cell).space !== 'direct'),
    ...machine.chip.registers.map((register) => ({ name: register.name, cell: registerCell(register), size: 1 })),
    ...program.labels.map(({ name, address }) => ({ name, cell: CODE + address, size: 1 })),
  ];
}

export function memoryHandlers(session: Session, apply: (...inputs: Input[]) => void): Handlers<MemoryRequest> {
  const { machine, program, breakpoints } = session;
  const { chip, bus, memory } = machine;
  const symbols = symbolsOf(session);
  /** These move with PSW's bank bits and with SP. */
  const cpuNames = (): typeof symbols => [
    ...[0, 1, 2, 3, 4, 5, 6, 7].map((n) => ({ name: `R${n}`, cell: (memory.cells[PSW] & BANK) + n, size: 1 })),
    { name: '@SP', cell: memory.cells[SP], size: 1 },
  ];
  const defined = new Set(chip.registers.map(registerCell));
  const cellIn = (space: Name, address: number): number | undefined => {
    const cell = cellAt(chip, { space: SPACES[space], address });
    return space === 'SFR' && !defined.has(cell!) ? undefined : cell;
  };
  /** The bytes as they were when the chip was last set running. */
  const before = new Uint8Array(memory.cells.length);
  const remember = (): void => {
    before.set(memory.cells);
    for (let cell = SFR + 0x80; cell < SFR + 0x100; cell++) before[cell] = bus.peek(cell);
  };
  remember();
  session.resumed.listen(remember);
  const fillEeprom = (bytes: Uint8Array): void => apply({ kind: 'write', cell: EEPROM, bytes: [...bytes] });
  const eeprom = (): Uint8Array => {
    if (chip.sizes.eeprom === 0) throw new InputError(`The ${chip.title} has no EEPROM.`);
    return memory.eeprom;
  };

  return {
    'probe51/memory': ({ space, address, count }) => {
      const first = cellOf(SPACES[space], address);
      const cells = Array.from({ length: count }, (_, offset) => cellIn(space, address + offset));
      const watched = new Set(
        breakpoints.data.all.flatMap(({ access, place }) => (access === 'read' ? [] : place.cells)),
      );
      const where = (test: (cell: number) => boolean): number[] =>
        cells.flatMap((cell, offset) => (cell !== undefined && test(cell) ? [address + offset] : []));
      return {
        space,
        address,
        bytes: cells.map((cell) => (cell === undefined ? null : bus.peek(cell))),
        changed: where((cell) => bus.peek(cell) !== before[cell]),
        watched: where((cell) => watched.has(cell)),
        symbols: [...symbols, ...cpuNames()]
          .filter(
            ({ cell, size }) => cell < first + count && cell + size > first && addressOf(cell).space === SPACES[space],
          )
          .map(({ name, cell, size }) => ({ name, address: address + cell - first, size })),
      };
    },
    'probe51/writeMemory': ({ space, address, bytes }) =>
      apply(...writeInputs(machine, { space: SPACES[space], address }, bytes)),
    'probe51/locate': ({ text, space }) => {
      const typed = text.trim();
      const isName = symbols.some(({ name }) => name.toLowerCase() === typed.toLowerCase());
      const [, digits] = (!isName && /^(?:0x)?([\da-f]{1,4})h?$/i.exec(typed)) || [];
      const label = program.findLabel(typed);
      const cell = digits
        ? cellAt(chip, { space: SPACES[space], address: parseInt(digits, 16) })
        : label === undefined
          ? Math.min(...new Expression(typed, session).place().cells)
          : CODE + label;
      if (cell === undefined) throw new InputError(`${space} has no address ${typed}.`);
      const found = addressOf(cell);
      return {
        space: (Object.keys(SPACES) as Name[]).find((name) => SPACES[name] === found.space)!,
        address: found.address,
      };
    },
    'probe51/importEeprom': ({ path }) =>
      fillEeprom(decodeImage(readInput(path), path, eeprom().length, chip.erasedCode)),
    'probe51/exportEeprom': ({ path }) => {
      const { files, options } = session.target;
      // Its own file loses nothing by it.
      refuseOverwrites(
        files.filter((file) => file !== options.eeprom),
        [path],
      );
      withFile(path, 'write', () => writeFileSync(path, encodeImage(Buffer.from(eeprom()), path)));
    },
    'probe51/eraseEeprom': () => fillEeprom(new Uint8Array(eeprom().length).fill(chip.erasedCode)),
  };
}

import { OPCODES, chipNames, disassemble, intelHex, type NameOf } from '@probe51/emulator';
import type { SourcePlace } from '../firmware';
import { walkCode } from '../firmware/code-walk';
import type { Target } from '../launch';
import { flashedProgram, type FlashedProgram } from '../runtime/flashed-program';
import { framesOf } from '../runtime/frames';
import { labelAt } from '../runtime/places';
import { operandNames } from './operand-names';

export interface Row {
  readonly address: number;
  readonly bytes: Uint8Array;
  readonly text: string;
  readonly label?: string;
  readonly place?: SourcePlace;
}

/** Code that is not the program's has other variables, though it may call the program's routines. */
export function namesInFlash(program: FlashedProgram, address: number): NameOf {
  if (!program.isRewritten(address)) return operandNames(program, address);
  const ofChip = chipNames(program.chip);
  return (space, operand) => (space === 'code' ? labelAt(program, operand) : ofChip(space, operand));
}

/** One version of the flash, cut into instructions. Known starts are never overlapped, so any two windows agree on the boundaries. */
export class Listing {
  /** 1 where an instruction is known to start. It only grows, since the client keeps the rows it was given. */
  private readonly known: Uint8Array;
  private readonly program: FlashedProgram;
  readonly version: number;

  constructor(private readonly target: Target) {
    const program = (this.program = flashedProgram(target));
    const starts = [0, ...program.instructionStarts.filter((start) => !program.isRewritten(start))];
    this.version = program.version;
    this.known = new Uint8Array(program.chip.sizes.code);
    for (const start of starts) this.known[start] = 1;
    // This finds the code between the tables of an image that has no lines.
    const isCode = (address: number): boolean => program.isLoaded(address) || program.isRewritten(address);
    for (const { address } of walkCode(target.machine.memory.code, starts, isCode)) this.known[address] = 1;
  }

  /** `count` rows from `offset` instructions after the one at `address`; one outside the flash is just its address. */
  rows(address: number, offset: number, count: number): (Row | number)[] {
    const { cpu } = this.target.machine;
    const { length: size } = this.known;
    for (const running of [cpu.pc, ...framesOf(this.target).map(({ from }) => from)]) this.known[running] = 1;
    const starts = this.sweep(address);
    const index = address < 0 ? address : address >= size ? starts.length + address - size : starts.indexOf(address);
    return Array.from({ length: count }, (_, n) => {
      const at = index + offset + n;
      if (at >= starts.length) return size + at - starts.length;
      return at < 0 ? at : this.row(starts[at], starts[at + 1] ?? size);
    });
  }

  private sweep(wanted: number): number[] {
    const { known } = this;
    const { code } = this.target.machine.memory;
    const starts: number[] = [];
    for (let address = 0; address < known.length;) {
      starts.push(address);
      const end = address + (OPCODES[code[address]]?.length ?? 1);
      do address++;
      while (address < end && !known[address] && address !== wanted);
    }
    return starts;
  }

  private row(address: number, end: number): Row {
    const { program } = this;
    const { machine } = this.target;
    const bytes = machine.memory.code.subarray(address, end);
    const { text, length } = disassemble(machine.memory.code, address, namesInFlash(program, address));
    const data = (): string => `DB ${Array.from(bytes, (byte) => intelHex(byte)).join(',')}`;
    return {
      address,
      bytes,
      text: length === bytes.length ? text : data(),
      label: labelAt(program, address),
      place: program.lineAt(address),
    };
  }
}

import { OPCODES, byteOfBit, decode, type Decoded, type Machine } from '@probe51/emulator';
import type { Program, Range } from '../firmware';
import { isCall, walkCode } from '../firmware/code-walk';
import { flashedProgram, type FlashedProgram } from '../runtime/flashed-program';

/** The flash is programmed in pages, whose bytes may well equal the erased value. */
const PAGE_BITS = 6;

export function operandsOfKind({ instruction, values }: Decoded, kind: 'direct' | 'bit'): number[] {
  return values.filter((_, index) => instruction.operands[index].endsWith(kind));
}

/** The direct addresses of the bytes that an instruction names, whole or by a bit. */
export function namedBytes(decoded: Decoded): number[] {
  return [...operandsOfKind(decoded, 'direct'), ...operandsOfKind(decoded, 'bit').map(byteOfBit)];
}

/** Where the flash holds code, and where that code can lead. */
export class CodeMap {
  /** The instructions that fixed jumps and calls lead to from an address. */
  readonly flowFrom = this.memoized((entry: number): readonly Decoded[] => this.follow(entry));
  private readonly flashed: FlashedProgram;
  private readonly isPageProgrammed = this.memoized((page: number) => {
    const { chip, memory } = this.machine;
    const addresses = Array.from({ length: 1 << PAGE_BITS }, (_, n) => (page << PAGE_BITS) + n);
    const isNew = (at: number): boolean => this.flashed.differsAt(at) && memory.code[at] !== chip.erasedCode;
    return addresses.some(isNew);
  });

  constructor(
    private readonly machine: Machine,
    private readonly program: Program,
  ) {
    this.flashed = flashedProgram({ machine, program });
  }

  /** Keeps what `derive` works out from the code, until the flash changes or goes back in time. */
  memoized<Result, Key = void>(derive: (key: Key) => Result): (key: Key) => Result {
    const results = new Map<Key, { result: Result }>();
    let version = 0;
    return (key) => {
      if (version !== this.flashed.version) results.clear();
      version = this.flashed.version;
      let known = results.get(key);
      if (!known) results.set(key, (known = { result: derive(key) }));
      return known.result;
    };
  }

  /** By the image, by the factory, or since the launch. */
  isProgrammed(address: number): boolean {
    const { chip } = this.machine;
    const isFactorys = address >= (chip.flash?.loader ?? Infinity) && !this.program.isLoaded(chip.sizes.code - 1);
    return this.program.isLoaded(address) || isFactorys || this.isPageProgrammed(address >> PAGE_BITS);
  }

  /** The instructions of a stretch of code, one after the other. */
  linear({ start, end }: Range, mayMatter?: (operandByte: number) => boolean): Decoded[] {
    const { code } = this.machine.memory;
    const found: Decoded[] = [];
    for (let address = start; address < end; address += OPCODES[code[address]]?.length ?? 1) {
      // Decoding all of a large program would hold up its launch.
      if (mayMatter && !mayMatter(code[address + 1]) && !mayMatter(code[address + 2])) continue;
      const decoded = decode(code, address);
      if (decoded) found.push(decoded);
    }
    return found;
  }

  /** The instructions that interrupts lead to. A vector amid the main code leads to none. */
  get handlerFlow(): Decoded[] {
    const inMain = new Uint8Array(0x10000);
    for (const { address, instruction } of this.follow(0, (jump) => !isCall(jump))) {
      inMain.fill(1, address, address + instruction.length);
    }
    return this.machine.chip.interrupts.flatMap(({ vector }) => (inMain[vector] ? [] : this.flowFrom(vector)));
  }

  /** Like `flowFrom`, but it follows only the jumps and calls that `follows` accepts. */
  follow(entry: number, follows?: (jump: Decoded) => boolean): Decoded[] {
    return [...walkCode(this.machine.memory.code, [entry], (address) => this.isProgrammed(address), follows)];
  }
}

/** The link from code to source. It is worked out from the flash alone, so it goes back and forth with the chip. */
import { addressOf, type Machine } from '@probe51/emulator';
import { Program, type FunctionSymbol, type Label, type Line } from '../firmware';
import type { ProgramParts } from '../firmware/program';

/** Fewer bytes than this, amid changed ones, are the same by chance. */
const SHORTEST_MATCH = 4;

/** A program as the flash holds it now: its lines and names apply only where the bytes are still its own. */
export class FlashedProgram extends Program {
  private readonly image = new Uint8Array(0x10000);
  /** The flash that `foreign` was worked out for. */
  private readonly flash = new Uint8Array(0x10000);
  private readonly foreign = new Uint8Array(0x10000);
  private versions = 0;
  private mayHaveChanged = true;

  constructor(
    private readonly machine: Machine,
    readonly built: Program,
  ) {
    super(built.provenance as ProgramParts);
    this.image.fill(this.chip.erasedCode, 0, this.chip.sizes.code);
    for (const { address, bytes } of this.segments) this.image.set(bytes, address);
    this.flash.set(this.image);
    machine.bus.overwritten.listen((cell) => (this.mayHaveChanged ||= addressOf(cell).space === 'code'));
    machine.state.restored.listen(() => (this.mayHaveChanged = true));
  }

  /** It differs whenever the flash does, so it tells what is derived from the code when to start afresh. */
  get version(): number {
    if (this.mayHaveChanged) this.compare();
    return this.versions;
  }

  override get ending(): number | undefined {
    const { ending } = this.built;
    return ending === undefined || this.isRewritten(ending - 1) ? undefined : ending;
  }

  /** Whether this byte, or another of its line, is not what the program put there. */
  isRewritten(address: number): boolean {
    return this.version > 0 && this.foreign[address] === 1;
  }

  /** Like `isRewritten`, for one byte alone. It costs nothing while the flash is being programmed. */
  differsAt(address: number): boolean {
    return this.machine.memory.code[address] !== this.image[address];
  }

  /** Whether a step from here can go by lines. Code that has been flashed since may never come to one. */
  hasLinesFor(address: number): boolean {
    return this.lines.length > 0 && !this.isRewritten(address);
  }

  override isLoaded(address: number): boolean {
    return !this.isRewritten(address) && super.isLoaded(address);
  }

  override lineAt(address: number): Line | undefined {
    return this.isRewritten(address) ? undefined : super.lineAt(address);
  }

  override functionAt(address: number): FunctionSymbol | undefined {
    return this.isRewritten(address) ? undefined : this.built.functionAt(address);
  }

  override labelBefore(address: number): Label | undefined {
    return this.isRewritten(address) ? undefined : super.labelBefore(address);
  }

  private compare(): void {
    const { flash, foreign } = this;
    const { code } = this.machine.memory;
    this.mayHaveChanged = false;
    if (Buffer.compare(code, flash) === 0) return;
    flash.set(code);
    foreign.fill(0);
    this.versions++;
    for (let address = 0, last = -Infinity; address < this.chip.sizes.code; address++) {
      if (!this.differsAt(address)) continue;
      foreign.fill(1, address - last <= SHORTEST_MATCH ? last : address, address + 1);
      last = address;
    }
    for (const { start, end } of this.lines) if (foreign.subarray(start, end).includes(1)) foreign.fill(1, start, end);
  }
}

const flashed = new WeakMap<Machine, FlashedProgram>();

export function flashedProgram({ machine, program }: { machine: Machine; program: Program }): FlashedProgram {
  return flashed.get(machine) ?? flashed.set(machine, new FlashedProgram(machine, program)).get(machine)!;
}

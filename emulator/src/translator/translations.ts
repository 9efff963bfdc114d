/** Decides which code is translated and when, and drops the translations once they no longer hold. */
import { CODE } from '../core/memory';
import { LENGTHS, ORDINARY } from '../cpu/cpu';
import { isSelfJump } from '../isa';
import type { Environment } from './environment';
import { compileRegions } from './regions';
import type { Imports, Routine } from './wasm';

/** Interest in an address, beside `ORDINARY`. Up to `HOT` it counts the visits, from `COLD`. */
const COLD = 1;
const HOT = 0x40;
export const SELF_JUMP = HOT + 1;
/** A translated instruction has this plus its cycles. */
export const ENTRY = HOT + 2;
const UNTRANSLATED = -1;

/**
 * How long to interpret. An instruction is hot after `visits`. The hot ones are translated together once the
 * interpreter has executed `base` instructions, and `perInstruction` for each of them. That is about what their
 * translation costs in time, so a short run is never much slower for it.
 */
export interface WarmUp {
  readonly visits: number;
  readonly base: number;
  readonly perInstruction: number;
}

const WARM_UP: WarmUp = { visits: 12, base: 150_000, perInstruction: 500 };

/** In instructions. It bounds the pause for a translation, and its working memory. */
const LARGEST_BATCH = 1024;

export class Translations {
  readonly interest = new Uint8Array(0x10000).fill(COLD);
  /** The way into all translated code. */
  routine: Routine | undefined = undefined;
  private imports: Imports | undefined = undefined;
  private readonly code: Uint8Array;
  /** The instructions that wait for the next translation, and those that have been through one. */
  private readonly hot: number[] = [];
  private done: number[] = [];
  /** The bytes of the latter, as they were then. */
  private readonly doneBytes = new Int16Array(0x10000).fill(UNTRANSLATED);
  private interpreted = 0;

  constructor(
    private readonly environment: Environment,
    private readonly write: Imports['callback'],
    private readonly warmUp = WARM_UP,
  ) {
    const { memory, bus, state, traps } = environment.machine;
    this.code = memory.code;
    bus.overwritten.listen((cell) => {
      const address = cell - CODE;
      if (address >= 0 && address < 0x10000 && this.isOutdated(address)) this.discard();
    });
    state.restored.listen(() => {
      const isOutdated = (start: number): boolean => [0, 1, 2].some((offset) => this.isOutdated(start + offset));
      if (this.done.some(isOutdated)) this.discard();
    });
    traps.execute.disarmed.listen(() => this.reconsiderTrapped());
  }

  /** The interpreter is about to execute this instruction. */
  count(address: number): void {
    const { interest, warmUp } = this;
    const visits = interest[address];
    if (visits === ORDINARY || visits > HOT) return;
    if (visits < HOT) this.warm(address, visits);
    if (++this.interpreted >= warmUp.base + warmUp.perInstruction * Math.min(this.hot.length, LARGEST_BATCH))
      this.translate();
  }

  discard(): void {
    if (this.done.length === 0) return;
    this.routine = this.imports = undefined;
    for (const address of this.done) this.interest[address] = COLD;
    this.done = [];
    this.doneBytes.fill(UNTRANSLATED);
    this.interpreted = 0;
    this.environment.forget();
    // Code that is writing through the bus must not go on.
    this.environment.machine.scheduler.endBurst();
  }

  private warm(address: number, visits: number): void {
    if (isSelfJump(this.code, address)) {
      this.interest[address] = SELF_JUMP;
      this.noteDone(address);
    } else if (visits < this.warmUp.visits) {
      this.interest[address]++;
    } else {
      this.interest[address] = HOT;
      this.hot.push(address);
    }
  }

  private translate(): void {
    const { environment, interest, code } = this;
    const hot = this.hot.splice(0, LARGEST_BATCH);
    const { memory, cpu } = environment.machine;
    this.interpreted = 0;
    if (hot.length === 0) return;
    if (!this.imports) environment.forget();
    this.imports ??= {
      memory: memory.shared!,
      table: new WebAssembly.Table({ element: 'anyfunc', initial: 0 }),
      callback: this.write,
    };
    hot.sort((a, b) => a - b);
    const routine = compileRegions(environment, this.imports, hot);
    this.routine ??= routine;
    for (const address of hot) {
      const isTranslated = environment.numberAt[address] !== address;
      interest[address] = isTranslated ? ENTRY + cpu.cycleTable[code[address]] : ORDINARY;
      this.noteDone(address);
    }
  }

  private noteDone(start: number): void {
    this.done.push(start);
    for (let at = start; at < start + LENGTHS[this.code[start]]; at++)
      this.doneBytes[at & 0xffff] = this.code[at & 0xffff];
  }

  /** Gives instructions that were left out for a trap another chance, once it is gone. */
  private reconsiderTrapped(): void {
    const { interest } = this;
    const { executes } = this.environment;
    const isFreed = (address: number): boolean =>
      interest[address] === ORDINARY && !executes.isAssumed(address) && executes.map.flags[address] === 0;
    const freed = new Set(this.done.filter(isFreed));
    this.done = this.done.filter((address) => !freed.has(address));
    for (const address of freed) interest[address] = COLD;
  }

  private isOutdated(byte: number): boolean {
    const was = this.doneBytes[byte & 0xffff];
    return was !== UNTRANSLATED && was !== this.code[byte & 0xffff];
  }
}

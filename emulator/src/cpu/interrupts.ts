import type { InterruptSource } from '../chips';
import type { Machine } from '../core/machine';
import type { LiveBit } from '../core/registers';
import { earlier, later } from '../core/time';
import { Signal } from '../support';
import { INTERRUPT_MARK } from './call-stack';

export const ENTRY_CYCLES = 2;

interface Term {
  readonly bit: LiveBit;
  readonly wanted: boolean;
}

interface Line {
  readonly source: InterruptSource;
  readonly index: number;
  readonly requests: readonly (readonly Term[])[];
  readonly enable: LiveBit;
  readonly priority: readonly LiveBit[];
  readonly acknowledge?: { readonly flag: LiveBit; readonly when?: LiveBit };
  readonly entered: Signal<number>;
  readonly left: Signal;
}

export interface InterruptStatus {
  readonly source: InterruptSource;
  /** Its own enable bit, whatever EA is. */
  readonly enabled: boolean;
  readonly pending: boolean;
  readonly level: number;
  /** The level at which its handler was entered, while it has not returned. */
  readonly inServiceAt: number | undefined;
}

function holds(terms: readonly Term[]): boolean {
  for (let n = 0; n < terms.length; n++) if (terms[n].bit.isSet !== terms[n].wanted) return false;
  return true;
}

/** The interrupt controller. Sets of sources are masks in which bit n is the chip's source n. */
export class Interrupts {
  /** The first cycle count at which an instruction boundary leads into a handler; Infinity if none is waiting. */
  dueCycle = Infinity;
  /** A handler has been entered; with the cycle count at which it was requested. */
  readonly entered = new Signal<InterruptSource, number>();
  /** A RETI has executed; with the source that it released, if any was in service. */
  readonly left = new Signal<InterruptSource | undefined>();
  /** While the CPU is held, something changed, and a request now waits that can be served. This is what ends sleep. */
  readonly requested = new Signal();

  private readonly lines: readonly Line[];
  private readonly enableAll: LiveBit;
  private readonly state;
  private enabled = 0;
  /** By level: the sources at that level or above. */
  private readonly atLeast = new Int32Array(5);

  constructor(private readonly machine: Machine) {
    const { chip, registers } = machine;
    this.lines = chip.interrupts.map((source, index) => this.connect(source, index));
    this.enableAll = registers.bit('EA');
    this.state = machine.state.keep('interrupts', {
      requests: 0,
      requestedAt: new Float64Array(this.lines.length),
      /** One bit for each level, and the source that runs at each. */
      levelsInService: 0,
      inService: new Uint8Array(4),
      blockedUntil: 0,
    });
    this.watchFlags();
    this.watchSettings();
    machine.state.restored.listen(() => this.readSettings());
    machine.onInput('raise', ({ source }) => this.lineOf(source)?.requests[0][0].bit.set());
  }

  /** The sources that are requested, enabled and above the level in service. */
  get waiting(): InterruptSource[] {
    return this.lines.filter(({ index }) => this.candidates & (1 << index)).map(({ source }) => source);
  }

  /** The priority level of the running handler; -1 in main code. */
  get level(): number {
    return 31 - Math.clz32(this.state.levelsInService);
  }

  get statuses(): InterruptStatus[] {
    const { requests, levelsInService, inService } = this.state;
    return this.lines.map(({ source, index, enable }) => ({
      source,
      enabled: enable.isSet,
      pending: (requests & (1 << index)) !== 0,
      level: this.levelOf(index),
      inServiceAt: [3, 2, 1, 0].find((level) => levelsInService & (1 << level) && inService[level] === index),
    }));
  }

  /** Whether setting this flag would lead into a handler as things stand. */
  wouldServe(flag: LiveBit): boolean {
    const isFlag = ({ bit }: Term): boolean => bit.register === flag.register && bit.mask === flag.mask;
    return this.lines.some(
      ({ index, requests }) =>
        this.enabled & this.atLeast[this.level + 1] & (1 << index) &&
        requests.some(([first, ...gates]) => isFlag(first) && holds(gates)),
    );
  }

  /** Like `entered` and `left`, but for one source, so that the listeners cost the others nothing. */
  handlerOf(source: InterruptSource): Pick<Line, 'entered' | 'left'> {
    return this.lineOf(source.id)!;
  }

  /** The hardware call. Only for an instruction boundary at or after `dueCycle`. */
  enter(): void {
    const { cpu, scheduler } = this.machine;
    const { state } = this;
    const { source, index, acknowledge, entered } = this.lines[this.arbitrate(scheduler.cycles)];
    const requestedAt = state.requestedAt[index];
    const level = this.levelOf(index);
    state.levelsInService |= 1 << level;
    state.inService[level] = index;
    if (acknowledge && (acknowledge.when?.isSet ?? true)) acknowledge.flag.clear();
    this.reschedule();
    cpu.spend(ENTRY_CYCLES);
    cpu.call(source.vector, INTERRUPT_MARK + (index << 16) + cpu.pc);
    entered.emit(requestedAt);
    this.entered.emit(source, requestedAt);
  }

  /** RETI. */
  leave(): void {
    const { state, level } = this;
    this.machine.cpu.popPc();
    if (level >= 0) state.levelsInService &= ~(1 << level);
    this.blockOneInstruction();
    this.reschedule();
    const line = level < 0 ? undefined : this.lines[state.inService[level]];
    line?.left.emit();
    this.left.emit(line?.source);
  }

  reset(): void {
    this.state.levelsInService = 0;
    this.state.requests = 0;
    this.readSettings();
    for (const line of this.lines) this.sample(line);
  }

  private get candidates(): number {
    return this.state.requests & this.enabled & this.atLeast[this.level + 1];
  }

  private lineOf(id: string): Line | undefined {
    return this.lines.find(({ source }) => source.id === id);
  }

  private levelOf(index: number): number {
    let level = 3;
    while ((this.atLeast[level] & (1 << index)) === 0) level--;
    return level;
  }

  /** Among the requests that were sampled before `cycle`: the highest level, then the first in rank. */
  private arbitrate(cycle: number): number {
    let winner = -1;
    for (let rest = this.candidates; rest !== 0; rest &= rest - 1) {
      const index = 31 - Math.clz32(rest & -rest);
      if (this.state.requestedAt[index] >= cycle) continue;
      if (winner < 0 || this.levelOf(index) > this.levelOf(winner)) winner = index;
    }
    return winner;
  }

  /** A flag is sampled in the cycle that sets it, and polled in the next. */
  private computeDue(): void {
    const { requestedAt, blockedUntil } = this.state;
    let earliest = Infinity;
    for (let rest = this.candidates; rest !== 0; rest &= rest - 1) {
      earliest = earlier(earliest, requestedAt[31 - Math.clz32(rest & -rest)]);
    }
    this.dueCycle = later(earliest + 1, blockedUntil);
  }

  private reschedule(): void {
    this.computeDue();
    if (this.dueCycle === Infinity) return;
    const { scheduler, cpu } = this.machine;
    scheduler.attendBy(this.dueCycle);
    if (cpu.holds !== 0) this.requested.emit();
  }

  private blockOneInstruction(): void {
    this.state.blockedUntil = this.machine.scheduler.cycles + 1;
  }

  private sample({ index, requests }: Line): void {
    let isRequested = false;
    for (let n = 0; n < requests.length && !isRequested; n++) isRequested = holds(requests[n]);
    this.setRequest(index, isRequested);
  }

  private setRequest(index: number, isRequested: boolean): void {
    const { state } = this;
    if (isRequested === ((state.requests & (1 << index)) !== 0)) return;
    state.requests ^= 1 << index;
    state.requestedAt[index] = this.machine.scheduler.nextBoundary;
    this.reschedule();
  }

  private readSettings(): void {
    this.enabled = 0;
    this.atLeast.fill(0);
    for (const { index, enable, priority } of this.lines) {
      if (enable.isSet && this.enableAll.isSet) this.enabled |= 1 << index;
      const level = (priority[0].isSet ? 1 : 0) + (priority[1]?.isSet ? 2 : 0);
      for (let reached = 0; reached <= level; reached++) this.atLeast[reached] |= 1 << index;
    }
    this.computeDue();
  }

  private watchFlags(): void {
    for (const line of this.lines) {
      const terms = line.requests.flat();
      const { index } = line;
      for (const { bit, wanted } of terms) {
        bit.onChange(terms.length === 1 ? () => this.setRequest(index, bit.isSet === wanted) : () => this.sample(line));
      }
    }
  }

  private watchSettings(): void {
    const bits = this.lines.flatMap(({ enable, priority }) => [enable, ...priority]);
    for (const register of new Set(bits.map((bit) => bit.register))) {
      register.onWrite(() => {
        this.blockOneInstruction();
        this.readSettings();
        this.reschedule();
      });
    }
  }

  private connect(source: InterruptSource, index: number): Line {
    const bit = (name: string): LiveBit => this.machine.registers.bit(name);
    const term = (name: string): Term => ({ bit: bit(name.replace('!', '')), wanted: !name.startsWith('!') });
    const { acknowledge } = source;
    return {
      source,
      index,
      requests: source.requests.map((names) => names.map(term)),
      enable: bit(source.enable),
      priority: source.priority.map(bit),
      entered: new Signal(),
      left: new Signal(),
      acknowledge: acknowledge && {
        flag: bit(acknowledge.flag),
        when: acknowledge.when === undefined ? undefined : bit(acknowledge.when),
      },
    };
  }
}

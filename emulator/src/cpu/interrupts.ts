import type { MachineCore } from '../core/machine-core';
import type { LiveBit } from '../core/registers';
import type { Scheduler } from '../core/scheduler';
import { earlier, later } from '../core/time';
import type { InterruptSource } from '../description';
import { Signal } from '../support';
import { INTERRUPT_MARK } from './call-stack';
import type { Cpu } from './cpu';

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
  level: number;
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

function isOf({ bit }: Term, flag: LiveBit): boolean {
  return bit.register === flag.register && bit.mask === flag.mask;
}

function areMet(terms: readonly Term[], first = 0): boolean {
  for (let n = first; n < terms.length; n++) if (terms[n].bit.isSet !== terms[n].wanted) return false;
  return true;
}

/** The interrupt controller. Sets of sources are masks in which bit n is the chip's source n. */
export class Interrupts {
  /** The first cycle count at which an instruction boundary leads into a handler; Infinity if none is waiting. */
  dueCycle = Infinity;
  /** A handler has been entered; with the cycle count at which it was requested. */
  readonly entered = new Signal<InterruptSource, number>();
  /** A RETI has executed; with the source that it released. */
  readonly left = new Signal<InterruptSource>();
  /** A RETI has executed while no interrupt was in service. */
  readonly returnedFromNone = new Signal();
  /** While the CPU is held, something changed, and a request now waits that can be served. This is what ends sleep. */
  readonly requested = new Signal();

  private readonly lines: readonly Line[];
  private readonly enableAll: LiveBit;
  private readonly state;
  private readonly cpu: Cpu;
  private readonly entryCycles: number;
  private readonly scheduler: Scheduler;
  /** By level: the sources at that level or above whose own enable bits are set. */
  private readonly atLeast = new Int32Array(5);
  /** The enabled sources above the level in service. */
  private allowed = 0;

  constructor(private readonly machine: MachineCore & { readonly cpu: Cpu }) {
    const { chip, registers } = machine;
    this.cpu = machine.cpu;
    this.entryCycles = chip.cycles.interruptEntry;
    this.scheduler = machine.scheduler;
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
    return this.lines.map(({ source, index, enable, level }) => ({
      source,
      enabled: enable.isSet,
      pending: (requests & (1 << index)) !== 0,
      level,
      inServiceAt: [3, 2, 1, 0].find((at) => levelsInService & (1 << at) && inService[at] === index),
    }));
  }

  /** Whether setting this flag would lead into a handler as things stand. */
  wouldServe(flag: LiveBit): boolean {
    for (let rest = this.allowed; rest !== 0; rest &= rest - 1) {
      for (const terms of this.lines[31 - Math.clz32(rest & -rest)].requests)
        if (isOf(terms[0], flag) && areMet(terms, 1)) return true;
    }
    return false;
  }

  /** The first source that this flag requests. */
  sourceOf(flag: LiveBit): InterruptSource {
    const line = this.lines.find(({ requests }) => requests.some(([first]) => isOf(first, flag)));
    if (!line) throw new Error(`A flag in ${flag.register.description.name} requests no interrupt.`);
    return line.source;
  }

  /** Like `entered` and `left`, but for one source, so that the listeners cost the others nothing. */
  handlerOf(source: InterruptSource): Pick<Line, 'entered' | 'left'> {
    return this.lineOf(source.id)!;
  }

  /** The hardware call. Only for an instruction boundary at or after `dueCycle`. */
  readonly enter = (): void => {
    const { cpu, state } = this;
    const { source, index, level, acknowledge, entered } = this.arbitrate();
    const requestedAt = state.requestedAt[index];
    state.levelsInService |= 1 << level;
    state.inService[level] = index;
    this.allowed = this.atLeast[level + 1];
    this.reschedule();
    if (acknowledge !== undefined && (acknowledge.when === undefined || acknowledge.when.isSet))
      acknowledge.flag.clear();
    cpu.spend(this.entryCycles);
    cpu.call(source.vector, INTERRUPT_MARK + (index << 16) + cpu.pc);
    entered.emit(requestedAt);
    this.entered.emit(source, requestedAt);
  };

  /** RETI. */
  readonly leave = (): void => {
    const { state, level } = this;
    this.cpu.popPc();
    this.blockOneInstruction();
    if (level < 0) {
      this.reschedule();
      return this.returnedFromNone.emit();
    }
    state.levelsInService ^= 1 << level;
    this.updateAllowed();
    this.reschedule();
    const { left, source } = this.lines[state.inService[level]];
    left.emit();
    this.left.emit(source);
  };

  reset(): void {
    this.state.levelsInService = 0;
    this.state.requests = 0;
    this.readSettings();
    for (const line of this.lines) this.sample(line);
  }

  private get candidates(): number {
    return this.state.requests & this.allowed;
  }

  private lineOf(id: string): Line | undefined {
    return this.lines.find(({ source }) => source.id === id);
  }

  /** Among the requests that were sampled before now: the highest level, then the first in rank. */
  private arbitrate(): Line {
    const { candidates, lines } = this;
    if ((candidates & (candidates - 1)) === 0) return lines[31 - Math.clz32(candidates)];
    let winner: Line | undefined;
    for (let rest = candidates; rest !== 0; rest &= rest - 1) {
      const line = lines[31 - Math.clz32(rest & -rest)];
      if (this.state.requestedAt[line.index] >= this.scheduler.cycles) continue;
      if (winner === undefined || line.level > winner.level) winner = line;
    }
    return winner!;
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
    if (this.candidates === 0) this.dueCycle = Infinity;
    else this.announceRequest();
  }

  private announceRequest(): void {
    this.computeDue();
    this.scheduler.endBurstBy(this.dueCycle);
    if (this.cpu.holds !== 0) this.requested.emit();
  }

  private blockOneInstruction(): void {
    this.state.blockedUntil = this.scheduler.cycles + 1;
  }

  private sample({ index, requests }: Line): void {
    let isRequested = false;
    for (let n = 0; n < requests.length && !isRequested; n++) isRequested = areMet(requests[n]);
    this.setRequest(index, isRequested);
  }

  private setRequest(index: number, isRequested: boolean): void {
    const { state } = this;
    if (isRequested === ((state.requests & (1 << index)) !== 0)) return;
    state.requests ^= 1 << index;
    if (isRequested) state.requestedAt[index] = this.scheduler.nextBoundary;
    if (this.allowed & (1 << index)) this.reschedule();
  }

  private readSettings(): void {
    this.atLeast.fill(0);
    for (const line of this.lines) {
      const { index, enable, priority } = line;
      line.level = (priority[0]?.isSet ? 1 : 0) + (priority[1]?.isSet ? 2 : 0);
      // A source with no enable bit of its own names EA, whose changes do not lead here.
      if (!enable.isSet && line.source.enable !== 'EA') continue;
      for (let reached = 0; reached <= line.level; reached++) this.atLeast[reached] |= 1 << index;
    }
    this.updateAllowed();
    this.computeDue();
  }

  private updateAllowed(): void {
    this.allowed = this.enableAll.isSet ? this.atLeast[this.level + 1] : 0;
  }

  private watchFlags(): void {
    for (const line of this.lines) {
      const { index, requests } = line;
      const terms = requests.flat();
      const { register } = terms[0].bit;
      // Most sources are just flags in one register.
      if (terms.length === requests.length && terms.every(({ bit, wanted }) => wanted && bit.register === register)) {
        const mask = terms.reduce((sum, { bit }) => sum | bit.mask, 0);
        register.onChange(() => this.setRequest(index, (register.value & mask) !== 0), mask);
      } else {
        for (const { bit } of terms) bit.onChange(() => this.sample(line));
      }
    }
  }

  private watchSettings(): void {
    const bits = this.lines.flatMap(({ enable, priority }) => [enable, ...priority]);
    for (const register of new Set(bits.map((bit) => bit.register))) {
      // Critical sections change only EA, and do it often.
      const ownBits = register === this.enableAll.register ? ~this.enableAll.mask : ~0;
      register.onWrite((written, previous) => {
        this.blockOneInstruction();
        if ((written ^ previous) & ownBits) this.readSettings();
        else this.updateAllowed();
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
      level: 0,
      entered: new Signal(),
      left: new Signal(),
      acknowledge: acknowledge && {
        flag: bit(acknowledge.flag),
        when: acknowledge.when === undefined ? undefined : bit(acknowledge.when),
      },
    };
  }
}

import type { AlarmOptions } from '../core/alarms';
import { Bus } from '../core/bus';
import type { Input, InputOf } from '../core/inputs';
import type { Assumptions, Causality, Finding, MachineCore } from '../core/machine-core';
import { CODE, Memory, SFR, XDATA } from '../core/memory';
import { Registers } from '../core/registers';
import { Scheduler, TICKS_PER_CLOCK } from '../core/scheduler';
import { StateStore } from '../core/state';
import { Traps } from '../core/traps';
import { fenceUnmappedMemory } from '../core/unmapped';
import { Cpu } from '../cpu/cpu';
import { attachDataPointers } from '../cpu/data-pointers';
import { Interrupts } from '../cpu/interrupts';
import type { Chip, ResetCause } from '../description';
import { Pins, Ports } from '../pins';
import { Signal } from '../support';

export const RC_OSCILLATOR_HERTZ = 7_372_800;

export interface MachineOptions {
  readonly chip: Chip;
  /** The firmware. Bytes outside the segments are erased. */
  readonly segments?: readonly { readonly address: number; readonly bytes: Uint8Array }[];
  /** The crystal or external clock on the board, in whole hertz. */
  readonly crystal?: number;
  /** Configuration bytes by name (UCFG1, UCFG2, BOOTVEC, BOOTSTAT, SEC0...), over the chip's factory values. */
  readonly config?: Readonly<Record<string, number>>;
  readonly eeprom?: Uint8Array;
  readonly assumptions?: Partial<Assumptions>;
  /** False leaves every instruction to the plain interpreter. The results are the same. */
  readonly accelerate?: boolean;
}

/** `pins-only`: the CPU has halted for good, but a peripheral still moves pins. */
export type Outlook = 'running' | 'pins-only' | 'halted';

/** `trap`: an execute trap or `requestStop`. `halt`: as `stopWhen` asked, or nothing will ever happen again. */
export type StopReason = 'time' | 'trap' | 'halt' | 'fault';

const keepsAlive = (options: AlarmOptions): boolean => options.keepsAlive?.() ?? true;
const movesPins = (options: AlarmOptions): boolean => options.movesPins?.() ?? false;

/** The chip's core, to which peripherals and board parts attach themselves. `createMachine` builds a whole one. */
export class Machine implements MachineCore {
  readonly chip: Chip;
  readonly assumptions: Assumptions;
  readonly state = new StateStore();
  readonly memory: Memory;
  readonly traps: Traps;
  readonly bus: Bus;
  readonly registers: Registers;
  readonly scheduler: Scheduler;
  readonly cpu: Cpu;
  readonly interrupts: Interrupts;
  readonly pins: Pins;
  readonly ports: Ports;

  readonly findings = new Signal<Finding>();
  /** The registers hold their reset values; the second argument says whether the cold ones were loaded too. */
  readonly resets = new Signal<ResetCause, boolean>();
  /** An input is about to be applied. */
  readonly inputs = new Signal<Input>();
  /** By register group: what a peripheral's settings mean, such as `9600 baud, 8N1`. They change nothing. */
  readonly summaries = new Map<string, () => string | undefined>();

  private readonly inputHandlers = new Signal<Input>();
  private pendingReset: ResetCause | undefined = undefined;
  private stopRequested = false;

  constructor(readonly options: MachineOptions) {
    const { chip, segments = [], eeprom } = options;
    this.chip = chip;
    this.assumptions = { floatingLevel: 1, movxUsesP2: false, ...options.assumptions };
    this.memory = new Memory(chip);
    this.traps = new Traps(this.memory);
    this.bus = new Bus(this.memory, this.traps);
    this.registers = new Registers(chip, this.memory, this.bus);
    this.scheduler = new Scheduler(chip.clocksPerCycle * TICKS_PER_CLOCK);
    this.scheduler.setClock(options.crystal ?? chip.defaultCrystal ?? RC_OSCILLATOR_HERTZ);
    this.state.attach('time', this.scheduler);
    this.keepMemories();
    this.cpu = new Cpu(this);
    this.interrupts = new Interrupts(this);
    this.pins = new Pins(this);
    this.ports = new Ports(this);
    attachDataPointers(this);
    fenceUnmappedMemory(this);
    this.acceptDebuggerInputs();

    this.memory.code.fill(chip.erasedCode, 0, chip.sizes.code);
    for (const { address, bytes } of segments) this.memory.code.set(bytes, address);
    this.memory.eeprom.fill(chip.erasedCode).set(eeprom ?? []);
  }

  /**
   * Runs to the first instruction boundary at or after `untilNanos`; a sleeping chip stops exactly there. How a run is
   * cut into calls never changes its course, so the time alone names a point in it.
   */
  readonly run = (untilNanos: number, stopWhen?: Exclude<Outlook, 'running'>): StopReason => {
    const { cpu, scheduler, interrupts } = this;
    scheduler.setLimit(untilNanos);
    this.stopRequested = false;
    for (;;) {
      if (this.pendingReset !== undefined) this.performReset(this.pendingReset);
      if (this.stopRequested) return 'trap';
      const mayBeParked = cpu.holds !== 0 || cpu.pc === cpu.instructionAddress;
      if (mayBeParked && stopWhen !== undefined && this.hasEnded(stopWhen)) return 'halt';
      if (cpu.isWaiting) {
        if (scheduler.isAtLimit) return 'time';
        if (!scheduler.skipAhead(cpu.resumeTick)) return 'halt';
      } else if (scheduler.cycles >= scheduler.limitCycle) {
        return 'time';
      } else if (interrupts.dueCycle <= scheduler.cycles) {
        interrupts.enter();
      } else {
        scheduler.beginBurst(interrupts.dueCycle);
        const stop = cpu.runBurst();
        if (stop !== undefined) return stop;
      }
    }
  };

  /** Ends the present run once the present instruction or event is over. */
  requestStop(): void {
    this.stopRequested = true;
    this.scheduler.endBurst();
  }

  get isStopOrResetPending(): boolean {
    return this.stopRequested || this.pendingReset !== undefined;
  }

  get outlook(): Outlook {
    const { cpu, scheduler, interrupts } = this;
    const parked = cpu.holds !== 0 || (cpu.isSpinning && interrupts.dueCycle === Infinity);
    if (!parked || scheduler.hasAlarm(keepsAlive)) return 'running';
    return scheduler.hasAlarm(movesPins) ? 'pins-only' : 'halted';
  }

  /** Resets the chip once the present instruction or event is over. */
  requestReset(cause: ResetCause): void {
    this.pendingReset ??= cause;
    this.scheduler.endBurst();
  }

  /** Does something to the machine from outside. Call it between runs only. */
  apply(input: Input): void {
    this.inputs.emit(input);
    this.deliver(input);
    if (this.pendingReset !== undefined) this.performReset(this.pendingReset);
  }

  /** Has the effect of an input without being one: for what is already part of the machine, such as timed stimuli. */
  deliver(input: Input): void {
    this.inputHandlers.emit(input);
  }

  onInput<Kind extends Input['kind']>(kind: Kind, handler: (input: InputOf<Kind>) => void): void {
    this.inputHandlers.listen((input) => {
      if (input.kind === kind) handler(input as InputOf<Kind>);
    });
  }

  /** `pc` is the instruction to blame: by default the present one, so an alarm should name the one that booked it. */
  report(id: string, message: string, pc = this.cpu.instructionAddress, causality?: Causality): void {
    this.findings.emit({ id, pc, message, ...causality });
  }

  private hasEnded(stopWhen: Outlook): boolean {
    const { outlook } = this;
    return outlook === 'halted' || outlook === stopWhen;
  }

  private performReset(cause: ResetCause): void {
    const cold = this.chip.coldResets.includes(cause);
    this.pendingReset = undefined;
    if (cause === 'power-on') {
      this.memory.idata.fill(0);
      this.memory.xdata.fill(0);
    }
    this.registers.reset(cold);
    this.cpu.reset();
    this.interrupts.reset();
    this.resets.emit(cause, cold);
  }

  private keepMemories(): void {
    const { cells, eeprom } = this.memory;
    // In pages, so that a snapshot copies only those that have changed.
    const pages = (start: number): Uint8Array[] =>
      Array.from({ length: 16 }, (_, page) => cells.subarray(start + page * 0x1000, start + (page + 1) * 0x1000));
    this.state.keep('memory', {
      internal: cells.subarray(0, SFR + 0x100),
      xdata: pages(XDATA),
      code: pages(CODE),
      eeprom,
    });
  }

  private acceptDebuggerInputs(): void {
    this.onInput('write', ({ cell, bytes }) => bytes.forEach((value, index) => this.bus.poke(cell + index, value)));
    this.onInput('write-bit', ({ cell, bit, on }) => {
      const value = this.bus.peek(cell, true);
      this.bus.poke(cell, on ? value | (1 << bit) : value & ~(1 << bit));
    });
    this.onInput('reset', ({ cause }) => this.requestReset(cause));
  }
}

import { InputError, Signal, systemOf, type Input, type Machine } from '@probe51/emulator';
import { readableStack } from '../files/readable-stack';
import { Pacer, type Target } from '../launch';
import { flashedProgram, type FlashedProgram } from '../runtime/flashed-program';
import { framesOf } from '../runtime/frames';
import { Journal } from '../runtime/past';
import { Breakpoints } from './breakpoints/breakpoints';
import { History } from './history';
import { InterruptStatistics } from './measurements/interrupts';
import { Rewinder } from './reverse/rewinder';
import { stepBack } from './reverse/step-back';
import { Engine, STEP, type Tracer } from './run/engine';
import { Hits, mergeHits, type Hit, type Stop } from './run/hits';
import { planStep, type Granularity, type Step, type StepKind } from './run/steps';
import { findLocalsInHistory } from './values/locals';

const MOST_STEPS = 10_000;

const POWER_MODES = {
  idle: 'in Idle',
  'power-down': 'in Power-down',
  'total-power-down': 'in Total Power-down',
  reset: 'held in reset',
  off: 'switched off',
};

/** One program under the debugger, from its launch to its end: running, stopping and going back. */
export class Session {
  readonly machine: Machine;
  /** As the flash holds it now. The target has it as it was built. */
  readonly program: FlashedProgram;
  readonly statistics: InterruptStatistics;
  readonly history: History;
  readonly breakpoints: Breakpoints;
  /** The chip, or a search of its history, has been set running. */
  readonly resumed = new Signal();
  readonly stopped = new Signal<Stop>();
  /** How much of the history a search has been through, from 0 to 1. */
  readonly searched = new Signal<number>();
  readonly closed = new Signal();
  /** Undefined until the first stop, and while running. */
  lastStop: Stop | undefined;

  private readonly engine: Engine;
  private readonly hits: Hits;
  private readonly pacer: Pacer;
  /** Where steps have ended: the `exitNanos` of each, so that a step back can undo it. */
  private readonly stepExits: Journal<number | undefined>;
  private runningStep: Step | undefined;
  /** What is going on, and how to end it early. */
  private activity: { readonly control: AbortController; readonly undo?: () => void } | undefined;

  constructor(
    readonly target: Target,
    private wantedSpeed: number,
  ) {
    this.machine = target.machine;
    this.program = flashedProgram(target);
    // Before the history, whose first checkpoint must hold its state.
    this.statistics = new InterruptStatistics(this.machine);
    this.history = new History(target);
    findLocalsInHistory(target, this.history);
    this.hits = new Hits(this.machine);
    this.breakpoints = new Breakpoints(target, this.hits);
    this.engine = new Engine(target, this.history, this.breakpoints.data, this.hits);
    this.stepExits = new Journal(this.machine, MOST_STEPS);
    this.pacer = new Pacer(this.machine.scheduler, wantedSpeed);
  }

  /** Emulated time per wall-clock time, or Infinity. It may be changed at any moment. */
  get speed(): number {
    return this.wantedSpeed;
  }

  set speed(speed: number) {
    this.wantedSpeed = this.pacer.speed = speed;
  }

  get isRunning(): boolean {
    return this.activity !== undefined;
  }

  /** While it is set, the machine shows whatever moment the search has come to. */
  get isSearching(): boolean {
    return this.activity?.undo !== undefined;
  }

  /** The one way to change the machine, running or not. In the past it starts a new future. */
  apply(input: Input): void {
    if (this.isSearching) throw new InputError('Nothing can be changed while the history is being searched.');
    this.machine.apply(input);
  }

  /** Applies an input that moves the program counter. A stopped chip stops anew, before its next instruction. */
  redirect(input: Input, hit: Hit): void {
    this.apply(input);
    if (this.isRunning) return;
    // A breakpoint there counts its hit, but the stop is this one.
    this.engine.stopAtInstruction('forward');
    this.finish([hit]);
  }

  /** Does nothing to a chip that is running. */
  resume(): void {
    if (this.isSearching || !this.isRunning) this.runUntil();
  }

  /** Stops before the first instruction. */
  enter(): void {
    this.runUntil(() => true, { reason: 'entry' });
  }

  step(kind: StepKind, granularity: Granularity): void {
    this.requireStopped();
    this.runningStep = planStep(this.target, this.engine.tasks, kind, granularity, this.hits.isAtTrap);
    this.runUntil(this.runningStep.tracer);
    this.breakpoints.events.isStepping = true;
  }

  /** Runs until any handler is entered. */
  runToInterrupt(): void {
    this.resume();
    this.breakpoints.events.awaitsInterrupt = true;
  }

  /** A search that is paused ends where it began. */
  pause(): void {
    if (!this.activity) return;
    const description = this.isSearching ? 'The search was stopped' : this.describeSleep();
    this.abort();
    this.finish([...this.engine.stopAtInstruction('forward'), { reason: 'pause', description }]);
  }

  stepBack(granularity: Granularity): void {
    this.requireStopped();
    const exitNanos = this.stepExits.present.at(-1);
    const isInHistory = exitNanos !== undefined && exitNanos >= this.history.earliest;
    void this.search((rewinder) =>
      stepBack(this.target, rewinder, this.engine, granularity, isInHistory ? exitNanos : undefined),
    );
  }

  reverseContinue(): void {
    this.requireStopped();
    void this.search((rewinder) => rewinder.toLastHit());
  }

  /** Goes back to the first instruction of the call or handler at this depth of the stack. */
  restartFrame(depth: number): void {
    this.requireStopped();
    const frames = framesOf(this).slice(depth);
    if (frames.length === 0) throw new InputError('The outermost frame was never called. Restart the program instead.');
    void this.search((rewinder) => rewinder.toEntryOf(frames));
  }

  /** Stops before the last instruction that began before a time, which may be anywhere in the history. */
  async travelTo(nanos: number): Promise<void> {
    if (nanos < this.history.earliest) throw new InputError('The history no longer reaches back that far.');
    this.abort();
    const end = Math.min(nanos, this.history.latest);
    await this.search(async (rewinder) => {
      if (this.breakpoints.areCounting) await rewinder.passTo(end);
      return rewinder.toInstructionBefore(end);
    });
  }

  requireStopped(): void {
    if (this.isRunning) throw new InputError('The program is running. Pause it first.');
  }

  async close(): Promise<void> {
    this.abort();
    this.closed.emit();
    await this.target.close();
  }

  private describeSleep(): string | undefined {
    const { powerMode } = systemOf(this.machine).status;
    return powerMode === 'normal' ? undefined : `Paused with the chip ${POWER_MODES[powerMode]}`;
  }

  private runUntil(tracer?: Tracer, hit?: Hit): void {
    const { engine, machine, pacer } = this;
    const signal = this.begin();
    if (tracer) engine.trace(tracer, hit);
    const advance = (untilNanos: number): true | undefined => {
      const hits = engine.advance(untilNanos, 'forward');
      // A chip that has halted would race through years of emulated time.
      pacer.speed = this.speed === Infinity && machine.outlook === 'halted' ? 1 : this.speed;
      if (hits.length === 0) return undefined;
      this.finish([...hits, ...engine.stopAtInstruction('forward')]);
      return true;
    };
    // The request that set the chip running is answered first.
    queueMicrotask(() => {
      pacer.run(advance, signal).catch((error: unknown) => this.fail(error));
    });
  }

  private async search(find: (rewinder: Rewinder) => Promise<Hit[]>): Promise<void> {
    const signal = this.begin(this.engine.bookmark());
    try {
      const onProgress = (share: number): void => this.searched.emit(share);
      const hits = await find(new Rewinder(this.target, this.history, this.engine, signal, onProgress));
      if (!signal.aborted) this.finish(hits);
    } catch (error) {
      if (!signal.aborted) this.fail(error);
    }
  }

  private begin(undo?: () => void): AbortSignal {
    this.requireStopped();
    this.activity = { control: new AbortController(), undo };
    this.lastStop = undefined;
    this.resumed.emit();
    return this.activity.control.signal;
  }

  private abort(): void {
    const { activity } = this;
    this.activity = this.runningStep = undefined;
    activity?.control.abort();
    this.engine.disarm();
    activity?.undo?.();
  }

  private finish(hits: Hit[]): void {
    this.activity = undefined;
    this.engine.disarm();
    this.breakpoints.events.awaitsInterrupt = this.breakpoints.events.isStepping = false;
    if (this.runningStep && hits.includes(STEP)) this.stepExits.add(this.runningStep.exitNanos());
    this.runningStep = undefined;
    this.lastStop = mergeHits(hits);
    this.stopped.emit(this.lastStop);
  }

  /** A fault of our own ends the run, not the session. */
  private fail(error: unknown): void {
    this.abort();
    const text = `Probe51 has failed, which is no fault of your program. Please report it with this:\n${readableStack(error)}`;
    this.finish([{ reason: 'exception', exception: 'internal-error', description: 'Internal error', text }]);
  }
}

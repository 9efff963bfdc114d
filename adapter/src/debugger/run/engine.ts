import type { Machine, Trap } from '@probe51/emulator';
import type { Target } from '../../launch';
import { describeFault } from '../../runtime/places';
import type { History } from '../history';
import type { Hit, Hits, Listening } from './hits';
import { TaskWatch } from './task-watch';

/** Sees each instruction just before it executes, and returns true to stop there. */
export type Tracer = (pc: number) => boolean | void;

/** What the engine needs of the data breakpoints. */
export interface DataWatcher {
  watchImpliedAccesses(pc: number): boolean;
  reportHits(): void;
}

/** The hit of a tracer that has come to its goal. */
export const STEP: Hit = { reason: 'step' };

/** Moves the machine through time until something hits. It never waits, and knows nothing of the wall clock. */
export class Engine {
  /** For tracers. */
  readonly tasks: TaskWatch;
  private readonly machine: Machine;
  private readonly trap: Trap;
  private tracer: Tracer = () => false;
  private tracerHit = STEP;

  constructor(
    private readonly target: Target,
    private readonly history: History,
    private readonly data: DataWatcher,
    private readonly hits: Hits,
  ) {
    this.machine = target.machine;
    this.tasks = new TaskWatch(target);
    const listener = (pc: number): boolean => this.tracer(pc) === true && hits.stopBefore(this.tracerHit);
    this.trap = this.machine.traps.execute.create(listener, { brief: true });
  }

  trace(tracer: Tracer, hit = STEP): void {
    this.tracer = tracer;
    this.tracerHit = hit;
    this.trap.armAll();
  }

  /** Ends tracing and listening, so that what the user does to a stopped chip hits nothing. */
  disarm(): void {
    this.trap.disarmAll();
    this.tasks.end();
    this.hits.listening = 'off';
    this.hits.take();
  }

  /** Runs to the first hits, or to the first instruction boundary at or after a time. */
  advance(untilNanos: number, listening: Listening): Hit[] {
    const { history, data, hits } = this;
    const { cpu, scheduler } = this.machine;
    hits.listening = listening;
    while (hits.isEmpty && scheduler.nanos < untilNanos) {
      // No trap will announce the instruction that a trap has already stopped at.
      const isWatched = hits.isAtTrap && data.watchImpliedAccesses(cpu.pc);
      const reason = history.run(isWatched ? scheduler.nanos + 1 : untilNanos);
      data.reportHits();
      if (reason === 'fault') {
        hits.stopBefore({
          reason: 'exception',
          exception: 'fault',
          description: 'The firmware has crashed',
          text: describeFault(this.target),
        });
      }
      if (!hits.isAtTrap) history.checkpointIfDue();
      history.applyRecordedInputs();
    }
    return hits.take();
  }

  /**
   * Ends tracing, and stops the CPU by a trap at the instruction that is about to execute, if one is. It takes no emulated time.
   * The breakpoints there are asked now, so that resuming does not stop at the same place again.
   */
  stopAtInstruction(listening: Listening): Hit[] {
    const { cpu, scheduler, interrupts } = this.machine;
    this.disarm();
    if (this.hits.isAtTrap || cpu.isWaiting || interrupts.dueCycle <= scheduler.cycles) return [];
    this.tracer = () => true;
    this.tracerHit = STEP;
    this.trap.arm(cpu.pc);
    const hits = this.advance(scheduler.nanos + 1, listening);
    this.trap.disarm(cpu.pc);
    this.disarm();
    return hits.filter((hit) => hit !== STEP);
  }

  /** Returns the function that comes back to this very moment. */
  bookmark(): () => void {
    const checkpoint = this.history.capture();
    const wasAtTrap = this.hits.isAtTrap;
    return () => {
      this.history.restore(checkpoint);
      if (!wasAtTrap) return;
      this.machine.cpu.passTrapsHere();
      this.hits.markAtTrap();
    };
  }
}

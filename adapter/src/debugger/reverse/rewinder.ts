import { setImmediate } from 'node:timers/promises';
import { SP } from '@probe51/emulator';
import { Pacer, type Target } from '../../launch';
import { framesOf, type CallFrame } from '../../runtime/frames';
import { routinesOf } from '../../runtime/routines';
import type { History } from '../history';
import type { Engine } from '../run/engine';
import type { Hit, Listening } from '../run/hits';
import { TaskTrail } from './task-trail';

/** What is looked for is usually near, so the stretches that are searched start short and grow. */
const FIRST_STRETCH_NANOS = 100_000;
const STRETCH_GROWTH = 8;

const START_OF_HISTORY: Hit = {
  reason: 'entry',
  description: 'Reached the start of the history',
  text: 'Reached the start of the history: there is nothing earlier to go back to.',
};

/** One journey into the past. It replays stretches of the history, the latest first. Once aborted, its methods reject. */
export class Rewinder {
  private readonly pacer: Pacer;

  constructor(
    private readonly target: Target,
    private readonly history: History,
    private readonly engine: Engine,
    private readonly signal: AbortSignal,
    private readonly onProgress: (share: number) => void,
  ) {
    this.pacer = new Pacer(target.machine.scheduler, Infinity);
  }

  /** Goes forward to a time without leaving out any of the run, so that breakpoints count their hits on the way. */
  async passTo(nanos: number): Promise<void> {
    await this.replay(nanos, 'forward');
  }

  async toInstructionBefore(nanos: number): Promise<Hit[]> {
    return this.land(await this.findInstruction(nanos, () => true), [{ reason: 'goto' }]);
  }

  /** `frames` are a frame and its callers. */
  async toEntryOf(frames: readonly CallFrame[]): Promise<Hit[]> {
    const { cpu, memory } = this.target.machine;
    const { marks } = cpu.callStack;
    const [{ sp, from, interrupt, isRecovered }] = frames;
    const [origin, mark] = [this.now, marks[sp]];
    // A task switch loses a frame's mark, or leaves it that of another task. Then the frame is known by its callers.
    const routines = routinesOf(this.target);
    const entry = isRecovered || routines.switchers.length > 0 ? routines.enteredBy(frames[0])?.entry : undefined;
    if (entry !== undefined) {
      const isEntry = (pc: number): boolean => {
        const top = pc === entry ? cpu.callStack.frameAt(memory.cells[SP]) : undefined;
        if (top?.interrupt !== interrupt || top?.from !== from || (!interrupt && cpu.instructionAddress !== from))
          return false;
        return framesOf(this.target).every((frame, depth) => frame.from === frames[depth]?.from);
      };
      const trail = new TaskTrail(this.target, this, this.engine);
      const entered = isEntry(cpu.pc) ? origin : await trail.findInstruction(origin, isEntry);
      return this.land(entered, [{ reason: 'restart' }]);
    }
    const before = await this.findInstruction(origin, () => marks[sp] !== mark);
    if (before === undefined) return this.land(undefined, []);
    await this.seek(before);
    this.engine.trace(() => marks[sp] === mark);
    this.engine.advance(origin, 'off');
    return this.land(this.now, [{ reason: 'restart' }]);
  }

  /** Goes to the last moment at which a breakpoint would have stopped, or to the instruction that it blames. */
  async toLastHit(): Promise<Hit[]> {
    const origin = this.now;
    let last: { hits: Hit[]; nanos: number } | undefined;
    await this.searchBefore(origin, async (end) => {
      await this.replay(end, 'backward', (found) => {
        const hits = found.filter(({ culprit }) => culprit !== undefined || this.now < origin);
        if (hits.length > 0) last = { hits, nanos: this.now };
      });
      return last !== undefined;
    });
    if (!last) return this.land(undefined, []);
    const { hits, nanos } = last;
    const { culprit } = hits[0];
    if (culprit === undefined) return this.land(nanos, hits);
    return this.land(await this.findInstruction(nanos, (pc) => pc === culprit), hits);
  }

  /** When the last instruction began that `accepts` takes, of those before a time. */
  async findInstruction(before: number, accepts: (pc: number) => boolean): Promise<number | undefined> {
    let found: number | undefined;
    await this.searchBefore(before, async (end) => {
      this.engine.trace((pc) => {
        if (accepts(pc)) found = this.now;
      });
      await this.replay(end, 'off');
      return found !== undefined;
    });
    return found;
  }

  /** Puts the machine at the start of one stretch after another, until `scan`, which runs it to `end`, succeeds. */
  async searchBefore(before: number, scan: (end: number) => Promise<boolean>): Promise<void> {
    const { history } = this;
    for (let end = before, length = FIRST_STRETCH_NANOS; end > history.earliest; length *= STRETCH_GROWTH) {
      const start = Math.max(history.checkpointAt(end - 1).nanos, end - length);
      await this.seek(start);
      // What is found lies in this stretch, and the next step back is likely to as well.
      history.checkpoint();
      if (await scan(end)) return;
      end = start;
      this.onProgress((before - end) / (before - history.earliest));
    }
  }

  /** Ends the journey at a time, or else at the start of the history. */
  async land(nanos: number | undefined, hits: Hit[]): Promise<Hit[]> {
    await this.seek(nanos ?? this.history.earliest);
    this.engine.stopAtInstruction('off');
    return nanos === undefined ? [START_OF_HISTORY] : hits;
  }

  async seek(nanos: number): Promise<void> {
    this.signal.throwIfAborted();
    this.engine.disarm();
    this.history.restore(this.history.checkpointAt(nanos));
    await this.replay(nanos, 'off');
  }

  async replay(end: number, listening: Listening, onHits?: (hits: Hit[]) => void): Promise<void> {
    // Many short stretches in a row must not keep the client from being heard.
    await setImmediate();
    await this.pacer.run((untilNanos) => {
      const until = Math.min(untilNanos, end);
      while (this.now < until) {
        const hits = this.engine.advance(until, listening);
        if (hits[0]?.exception === 'fault') throw new Error('the replay has left the course of the run.');
        onHits?.(hits);
      }
      return this.now >= end || undefined;
    }, this.signal);
    this.signal.throwIfAborted();
  }

  private get now(): number {
    return this.target.machine.scheduler.nanos;
  }
}

import { setImmediate } from 'node:timers/promises';
import type { Frame } from '@probe51/emulator';
import type { SourcePlace } from '../../firmware';
import { Pacer, type Target } from '../../launch';
import { isSameLine } from '../places';
import type { Engine } from '../run/engine';
import type { Hit, Listening } from '../run/hits';
import { StackBaseline } from '../run/stack-baseline';
import type { Granularity } from '../run/steps';
import type { History } from './history';

/** What is looked for is usually near, so the stretches that are searched start short and grow. */
const FIRST_STRETCH_NANOS = 100_000;
const STRETCH_GROWTH = 8;

const START_OF_HISTORY: Hit = {
  reason: 'entry',
  description: 'Reached the start of the history',
  text: 'Reached the start of the history: there is nothing earlier to go back to.',
};

/** Instructions in a row that belong to one line in one frame. */
interface LineRun {
  readonly place: SourcePlace;
  readonly level: number;
  readonly nanos: number;
  /** Another run came before it in the same stretch, so `nanos` is its true start. */
  readonly isWhole: boolean;
}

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

  /** Like a step forward it passes over handlers; by line, it passes over calls too. */
  async stepBack(granularity: Granularity): Promise<Hit[]> {
    const stack = new StackBaseline(this.target.machine);
    const byLine = granularity === 'line' && this.target.program.lines.length > 0;
    const nanos = await (byLine
      ? this.findLineStart(stack)
      : this.findInstruction(this.now, () => !stack.isInterrupted));
    return this.land(nanos, [{ reason: 'step' }]);
  }

  async toInstructionBefore(nanos: number): Promise<Hit[]> {
    return this.land(await this.findInstruction(nanos, () => true), [{ reason: 'goto' }]);
  }

  async toEntryOf({ sp }: Frame): Promise<Hit[]> {
    const { marks } = this.target.machine.cpu.callStack;
    const [origin, mark] = [this.now, marks[sp]];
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

  private get now(): number {
    return this.target.machine.scheduler.nanos;
  }

  private async findInstruction(before: number, accepts: (pc: number) => boolean): Promise<number | undefined> {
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

  /** The start of the last line that has begun, in this frame or one of its callers. */
  private async findLineStart(stack: StackBaseline): Promise<number | undefined> {
    const { program, machine } = this.target;
    const line = program.lineAt(machine.cpu.pc);
    const openMacro = line?.calls?.at(-1);
    const isIn = (run: LineRun, place: SourcePlace, level: number): boolean =>
      run.level === level && isSameLine(run.place, place);
    let found: LineRun | undefined;
    await this.searchBefore(this.now, async (end) => {
      let run: LineRun | undefined;
      this.engine.trace((pc) => {
        const here = stack.isDeeper ? undefined : program.lineAt(pc);
        if (!here) return;
        const macro = here.calls?.at(-1);
        const place = macro && macro !== openMacro ? macro : here;
        const { level } = stack;
        if (!run || !isIn(run, place, level)) run = { place, level, nanos: this.now, isWhole: run !== undefined };
      });
      await this.replay(end, 'off');
      if (!run) return false;
      if (found && !isIn(found, run.place, run.level)) return true;
      found = run;
      return run.isWhole;
    });
    return found?.nanos;
  }

  /** Puts the machine at the start of one stretch after another, until `scan`, which runs it to `end`, succeeds. */
  private async searchBefore(before: number, scan: (end: number) => Promise<boolean>): Promise<void> {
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

  private async land(nanos: number | undefined, hits: Hit[]): Promise<Hit[]> {
    await this.seek(nanos ?? this.history.earliest);
    this.engine.arrive('off');
    return nanos === undefined ? [START_OF_HISTORY] : hits;
  }

  private async seek(nanos: number): Promise<void> {
    this.signal.throwIfAborted();
    this.engine.rest();
    this.history.restore(this.history.checkpointAt(nanos));
    await this.replay(nanos, 'off');
  }

  private async replay(end: number, listening: Listening, onHits?: (hits: Hit[]) => void): Promise<void> {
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
}

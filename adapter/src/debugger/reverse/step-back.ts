import { OPCODES, type ResetCause } from '@probe51/emulator';
import type { SourcePlace } from '../../firmware';
import type { Target } from '../../launch';
import { flashedProgram, type FlashedProgram } from '../../runtime/flashed-program';
import { isSameLine } from '../../runtime/places';
import { routinesOf } from '../../runtime/routines';
import { describeReset } from '../breakpoints/events';
import type { Engine } from '../run/engine';
import type { Hit } from '../run/hits';
import type { Granularity } from '../run/steps';
import type { Rewinder } from './rewinder';
import { stepScope, type StepScope } from './step-scope';
import { TaskTrail } from './task-trail';

/** Instructions in a row that belong to one line in one frame; or else one instruction. */
interface Run {
  readonly place?: SourcePlace;
  readonly level?: number;
  readonly nanos: number;
  /** `nanos` is known to be its true start. */
  readonly isWhole: boolean;
}

/** A reset, or else a kernel's return into the task. What ran just before it is not what led to the present. */
interface Break {
  readonly nanos: number;
  readonly reset?: ResetCause;
}

function isSameRun(run: Run, place: SourcePlace, level: number | undefined): boolean {
  return run.level === level && run.place !== undefined && isSameLine(run.place, place);
}

/** One step back. Like a step forward it passes over handlers and other tasks; by line, it passes over calls too. */
class StepBack {
  private readonly program: FlashedProgram;
  private readonly scope: StepScope;
  private readonly isByLine: boolean;
  private readonly openMacro: SourcePlace | undefined;
  private readonly trail: TaskTrail;
  /** Those of the trail's that are passed over. */
  private readonly resumptions: ReadonlySet<number>;
  private found: Run | undefined;

  constructor(
    private readonly target: Target,
    private readonly rewinder: Rewinder,
    private readonly engine: Engine,
    granularity: Granularity,
  ) {
    const { cpu, memory } = target.machine;
    const program = (this.program = flashedProgram(target));
    this.scope = stepScope(target);
    this.isByLine = granularity === 'line' && program.hasLinesFor(cpu.pc);
    this.openMacro = program.lineAt(cpu.pc)?.calls?.at(-1);
    this.trail = new TaskTrail(target, rewinder, engine);
    const isInKernel = routinesOf(target).switchers.some(({ pushes }) => pushes.has(cpu.pc));
    const isPassed = (address: number): boolean => this.isByLine || OPCODES[memory.code[address]]?.mnemonic === 'RETI';
    this.resumptions = new Set(isInKernel ? [] : [...this.trail.resumptions].filter(isPassed));
  }

  /** Goes to the last line or instruction that began before a time. */
  async from(origin: number): Promise<Hit[]> {
    const { rewinder } = this;
    const step: Hit[] = [{ reason: 'step' }];
    for (let before = origin; ;) {
      const met = await this.searchBefore(before);
      const { found } = this;
      if (!met || (found && met.reset)) return rewinder.land(found?.nanos, step);
      if (met.reset) {
        const description = `Just before the ${describeReset(met.reset)}`;
        const last = await rewinder.findInstruction(met.nanos, () => true);
        return rewinder.land(last, [{ reason: 'step', description, text: `${description}.` }]);
      }
      const suspended = await this.trail.findSuspension(met.nanos);
      // A task's first line has only the kernel before it.
      if (suspended === undefined) return rewinder.land(found?.nanos ?? met.nanos, step);
      before = suspended;
    }
  }

  /** Brings `found` forward to an earlier start, and gives the break that has kept it from being sure. */
  private async searchBefore(before: number): Promise<Break | undefined> {
    let met: Break | undefined;
    await this.rewinder.searchBefore(before, async (end) => {
      const { run, last } = await this.scan(end);
      const { found } = this;
      if (run && found && !(run.place && isSameRun(found, run.place, run.level))) return true;
      this.found = run ?? found;
      if (run?.isWhole) return true;
      met = last;
      return met !== undefined;
    });
    return met;
  }

  /** The last break of a stretch, and the last run after that. */
  private async scan(end: number): Promise<{ run?: Run; last?: Break }> {
    const { machine } = this.target;
    const { scheduler } = machine;
    let seen: { run?: Run; last?: Break } = {};
    const unlisten = machine.resets.listen((reset) => (seen = { last: { nanos: scheduler.nanos, reset } }));
    this.engine.trace((pc) => {
      if (!this.resumptions.has(pc)) seen.run = this.runAt(pc, seen.run);
      else seen = { last: { nanos: scheduler.nanos } };
    });
    await this.rewinder.replay(end, 'off').finally(unlisten);
    return seen;
  }

  private runAt(pc: number, run: Run | undefined): Run | undefined {
    const { scheduler } = this.target.machine;
    if (!this.isByLine) return this.scope.isInterrupted() ? run : { nanos: scheduler.nanos, isWhole: true };
    const level = this.scope.level();
    if (level === undefined) return run;
    if (this.program.isRewritten(pc)) return { nanos: scheduler.nanos, isWhole: true };
    const here = this.program.lineAt(pc);
    if (!here || here.isGlue) return run;
    const macro = here.calls?.at(-1);
    const place = macro && macro !== this.openMacro ? macro : here;
    if (run && isSameRun(run, place, level)) return run;
    return { place, level, nanos: scheduler.nanos, isWhole: run !== undefined };
  }
}

/** With `exitNanos` it goes back into the handler or kernel that a step has just left by the instruction of that time. */
export async function stepBack(
  target: Target,
  rewinder: Rewinder,
  engine: Engine,
  granularity: Granularity,
  exitNanos: number | undefined,
): Promise<Hit[]> {
  const { cpu, scheduler } = target.machine;
  if (exitNanos === undefined) return new StepBack(target, rewinder, engine, granularity).from(scheduler.nanos);
  await rewinder.seek(exitNanos);
  if (granularity === 'instruction' || !flashedProgram(target).lineAt(cpu.pc))
    return rewinder.land(exitNanos, [{ reason: 'step' }]);
  return new StepBack(target, rewinder, engine, granularity).from(exitNanos + 1);
}

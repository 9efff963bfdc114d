/** Where steps end. None ends in a handler that interrupts it, or in another task: only a breakpoint stops there. */
import { InputError, type Machine } from '@probe51/emulator';
import type { Line } from '../../firmware';
import type { Target } from '../../launch';
import { flashedProgram, type FlashedProgram } from '../../runtime/flashed-program';
import { framesOf, type CallFrame } from '../../runtime/frames';
import { isSameLine, placeAt } from '../../runtime/places';
import { routinesOf } from '../../runtime/routines';
import type { Tracer } from './engine';
import { StackBaseline } from './stack-baseline';
import { isReturnAt, type TaskWatch } from './task-watch';

export type StepKind = 'in' | 'over' | 'out';
export type Granularity = 'line' | 'instruction';

export interface Step {
  readonly tracer: Tracer;
  /** If it has left a handler or a kernel, which going back passes over: when the last instruction in there began. */
  exitNanos(): number | undefined;
}

/** Whether an instruction that is neither in a new handler nor in a call being passed over ends the step. */
type Goal = (pc: number, hasReturned: boolean) => boolean;

function lineGoal(machine: Machine, program: FlashedProgram, kind: StepKind, stack: StackBaseline): Goal {
  const place = placeAt(program, machine.cpu.pc);
  const line = program.lineAt(machine.cpu.pc);
  const isOverMacro = kind === 'over' && place !== line;
  const isFirstLine = (other: Line): boolean =>
    isOverMacro ? other.calls?.at(-1) === place : line !== undefined && isSameLine(other, line);
  return (pc, hasReturned) => {
    const here = program.lineAt(pc);
    if (here === undefined) return program.isRewritten(pc);
    if (here.isGlue) return false;
    return hasReturned || !isFirstLine(here) || (kind === 'in' && pc === here.start && stack.isDeeper);
  };
}

/** Hides from `tracer` all that runs from the task's entry into a kernel until the return from there. */
function withinTask(target: Target, tasks: TaskWatch, stack: StackBaseline, tracer: Tracer, left?: CallFrame): Tracer {
  const routines = routinesOf(target);
  let resume: (shift: number) => void;
  const waitIfSwitching = (frame: CallFrame | undefined): void => {
    if (!frame || !routines.switchesTasks(routines.enteredBy(frame))) return;
    resume = stack.suspend();
    tasks.begin(frame.sp);
  };
  waitIfSwitching(left);
  return (pc) => {
    if (tasks.isWaiting) {
      const shift = tasks.resumption(pc);
      if (shift === undefined) return false;
      resume(shift);
      return tracer(pc);
    }
    if (tracer(pc)) return true;
    if (!isReturnAt(target.machine, pc)) waitIfSwitching(stack.entered);
    return false;
  };
}

/** `isAtTrap` says that the tracer will not be shown the instruction at PC before it executes. */
export function planStep(
  target: Target,
  tasks: TaskWatch,
  kind: StepKind,
  granularity: Granularity,
  isAtTrap: boolean,
): Step {
  const { machine } = target;
  const { cpu, scheduler } = machine;
  const program = flashedProgram(target);
  const routines = routinesOf(target);
  const start = cpu.pc;
  const frames = framesOf(target);
  if (kind === 'out' && frames.length === 0)
    throw new InputError('There is nothing to step out of: this code has no caller.');

  const stack = new StackBaseline(machine, frames);
  const hasLine = (address: number): boolean => program.lineAt(address) !== undefined;
  const hasSourceCaller = frames.some(({ from }) => hasLine(from));
  const byInstruction =
    granularity === 'instruction' ||
    !program.hasLinesFor(start) ||
    (kind === 'out' && (frames[0].interrupt !== undefined || !hasSourceCaller));
  const isGoal: Goal = byInstruction ? () => true : lineGoal(machine, program, kind, stack);
  // Start-up code has no line to come back to, so a step from there goes to the first line that runs.
  const entersCalls = kind === 'in' || (!byInstruction && !hasLine(start) && !hasSourceCaller);

  const passedOver = frames.findIndex((frame) => frame.interrupt ?? routines.switchesTasks(routines.enteredBy(frame)));
  const isInside = (): boolean => passedOver >= 0 && stack.depth >= frames.length - passedOver;
  let lastInside = scheduler.nanos;
  let hasBegun = isAtTrap;
  let hasReturned = false;
  const tracer: Tracer = (pc) => {
    hasReturned = stack.dropEnded() || hasReturned;
    if (isInside()) lastInside = scheduler.nanos;
    if (kind === 'out' && !hasReturned) return false;
    if (entersCalls ? stack.isInterrupted : stack.isDeeper) return false;
    const isStart = !hasBegun && pc === start;
    hasBegun = true;
    return !isStart && isGoal(pc, hasReturned);
  };
  const left = kind === 'out' && !isReturnAt(machine, start) ? frames[0] : undefined;
  return {
    tracer: withinTask(target, tasks, stack, tracer, left),
    exitNanos: () => (passedOver < 0 || isInside() ? undefined : lastInside),
  };
}

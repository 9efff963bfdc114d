/** Where steps end. None ends in a handler that interrupts it: only a breakpoint stops there. */
import { InputError } from '@probe51/emulator';
import type { Line } from '../../firmware';
import type { Target } from '../../launch';
import { isSameLine, placeAt } from '../places';
import type { Tracer } from './engine';
import { StackBaseline } from './stack-baseline';

export type StepKind = 'in' | 'over' | 'out';
export type Granularity = 'line' | 'instruction';

/** Whether an instruction that is neither in a new handler nor in a call being passed over ends the step. */
type Goal = (pc: number, hasReturned: boolean) => boolean;

function lineGoal({ machine, program }: Target, kind: StepKind, stack: StackBaseline): Goal {
  const place = placeAt(program, machine.cpu.pc);
  const line = program.lineAt(machine.cpu.pc);
  const isOverMacro = kind === 'over' && place !== line;
  const isFirstLine = (other: Line): boolean =>
    isOverMacro ? other.calls?.at(-1) === place : line !== undefined && isSameLine(other, line);
  return (pc, hasReturned) => {
    const here = program.lineAt(pc);
    if (here === undefined) return false;
    return hasReturned || !isFirstLine(here) || (kind === 'in' && pc === here.start && stack.isDeeper);
  };
}

/** `isHeld` says that the tracer will not be shown the instruction at PC before it executes. */
export function planStep(target: Target, kind: StepKind, granularity: Granularity, isHeld: boolean): Tracer {
  const { machine, program } = target;
  const { pc: start, callStack } = machine.cpu;
  const { frames } = callStack;
  if (kind === 'out' && frames.length === 0)
    throw new InputError('There is nothing to step out of: this code has no caller.');

  const stack = new StackBaseline(machine);
  const hasLine = (address: number): boolean => program.lineAt(address) !== undefined;
  const hasSourceCaller = frames.some(({ from }) => hasLine(from));
  const byInstruction =
    granularity === 'instruction' ||
    program.lines.length === 0 ||
    (kind === 'out' && (frames[0].interrupt !== undefined || !hasSourceCaller));
  const isGoal: Goal = byInstruction ? () => true : lineGoal(target, kind, stack);
  // Start-up code has no line to come back to, so a step from there goes to the first line that runs.
  const entersCalls = kind === 'in' || (!byInstruction && !hasLine(start) && !hasSourceCaller);

  let hasBegun = isHeld;
  let hasReturned = false;
  return (pc) => {
    hasReturned = stack.dropEnded() || hasReturned;
    if (kind === 'out' && !hasReturned) return false;
    if (entersCalls ? stack.isInterrupted : stack.isDeeper) return false;
    const isStart = !hasBegun && pc === start;
    hasBegun = true;
    return !isStart && isGoal(pc, hasReturned);
  };
}

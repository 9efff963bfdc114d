/** Which instructions of the past a step back may end on: those of the present frame and its callers. */
import { SP } from '@probe51/emulator';
import type { Target } from '../../launch';
import { flashedProgram } from '../../runtime/flashed-program';
import { framesOf, holdsReturnAddress } from '../../runtime/frames';
import { routinesOf } from '../../runtime/routines';
import { StackBaseline } from '../run/stack-baseline';

/** Both are asked just before an instruction executes. */
export interface StepScope {
  /** A number that tells the frames apart; undefined in a call or handler that is passed over. */
  level(): number | undefined;
  isInterrupted(): boolean;
}

function scopeByMarks({ machine }: Target): StepScope {
  const stack = new StackBaseline(machine, []);
  return { level: () => (stack.isDeeper ? undefined : stack.level), isInterrupted: () => stack.isInterrupted };
}

/** Slower, but right where tasks are switched: there a stack loses its marks, and may move. */
function scopeByFrames(target: Target): StepScope {
  const { machine } = target;
  const { cpu, memory } = machine;
  const program = flashedProgram(target);
  const routines = routinesOf(target);
  const own = framesOf(target).reverse();
  const marks = new StackBaseline(machine, []);

  /** Most of the time is spent in a call that was observed, and that needs no unwinding. */
  const isInOtherCall = (): boolean => {
    const frame = cpu.callStack.frameAt(marks.level);
    if (!frame || own.some(({ from }) => from === frame.from) || !holdsReturnAddress(machine, frame)) return false;
    return routines.enteredBy(frame)?.pushes.has(cpu.pc) ?? false;
  };
  const findLevel = (): number | undefined => {
    if (isInOtherCall()) return undefined;
    const frames = framesOf(target).reverse();
    return frames.every(({ from }, index) => from === own[index]?.from) ? frames.length : undefined;
  };
  let last: { line: unknown; sp: number; level: number | undefined } | undefined;
  return {
    level: () => {
      const [line, sp] = [program.lineAt(cpu.pc), memory.cells[SP]];
      if (!last || last.line !== line || last.sp !== sp) last = { line, sp, level: findLevel() };
      return last.level;
    },
    isInterrupted: () =>
      framesOf(target).some(({ from, interrupt }) => interrupt && !own.some((frame) => frame.from === from)),
  };
}

/** Within a kernel the callers change under the code, so there all of its own instructions count, and no others. */
export function stepScope(target: Target): StepScope {
  const { cpu } = target.machine;
  const { switchers } = routinesOf(target);
  if (switchers.length === 0) return scopeByMarks(target);
  const scope = scopeByFrames(target);
  const kernel = switchers.find(({ pushes }) => pushes.has(cpu.pc));
  if (!kernel) return scope;
  return {
    level: () => (kernel.pushes.has(cpu.pc) ? Infinity : scope.level()),
    isInterrupted: () => !kernel.pushes.has(cpu.pc) && scope.isInterrupted(),
  };
}

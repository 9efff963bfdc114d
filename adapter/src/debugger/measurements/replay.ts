import type { Machine } from '@probe51/emulator';
import type { Program } from '../../firmware';
import { Pacer, type Target } from '../../launch';
import type { History } from '../history';
import { InstructionTrace, type Observer } from './instruction-trace';

/** Such as `Coverage`. */
export type ObserverClass<Result extends Observer> = new (machine: Machine, program: Program) => Result;

/**
 * Measures the run up to the present moment, by repeating it on a second chip. So debugging pays nothing for it, and
 * futures that were abandoned do not count. Resolves to undefined if it is aborted.
 */
export async function measureSoFar<Result extends Observer>(
  { target, history }: { target: Target; history: History },
  kind: ObserverClass<Result>,
  signal: AbortSignal,
  onProgress: (share: number) => void,
): Promise<Result | undefined> {
  const end = target.machine.scheduler.nanos;
  const { snapshot, inputs } = history.recording;
  const { machine } = target.createTwin();
  const { scheduler } = machine;
  machine.state.restore(snapshot);
  const start = scheduler.nanos;
  const result = new kind(machine, target.program);
  const trace = new InstructionTrace(machine, [result]);
  let next = 0;
  const advance = (untilNanos: number): true | undefined => {
    for (; inputs[next]?.nanos <= scheduler.nanos; next++) machine.apply(inputs[next].input);
    if (scheduler.nanos >= end) return true;
    onProgress((scheduler.nanos - start) / (end - start));
    const reason = machine.run(Math.min(untilNanos, end, inputs[next]?.nanos ?? Infinity));
    // The user may have moved a crashed program on.
    return reason === 'fault' && inputs[next]?.nanos !== scheduler.nanos ? true : undefined;
  };
  if (!(await new Pacer(scheduler, Infinity).run(advance, signal))) return undefined;
  trace.catchUp();
  return result;
}

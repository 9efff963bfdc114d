/** Values that no longer are where the frame can reach them. */
import type { Type } from '../../../firmware';
import { positionOf } from '../frames';
import { decodeScalar, type Context, type Value } from '../value';
import type { CodeFlow } from './code-flow';
import { historySearchOf, type Sampler } from './history-search';

/** A value that only the past can tell. */
export interface Wanted {
  readonly sampler: Sampler;
  readonly flow: CodeFlow;
  /** What is shown if the past does not tell either. */
  readonly otherwise: Value;
  readonly stale?: boolean;
}

export const NOT_KEPT = 'the compiler does not keep it here';

export function placelessValue(type: Type, bytes: readonly number[], readOnly: string): Value {
  return { type, number: decodeScalar({ type }, bytes), readOnly };
}

/** All are of one frame, and are looked for together. */
export function valuesFromPast(context: Context, wanted: readonly Wanted[]): Value[] {
  const { machine, program, depth } = context;
  const position = positionOf(context);
  const { flow } = wanted[0];
  const pushed = flow.steps.get(position.address)?.depth;
  const historySearch = historySearchOf(machine);
  if (!historySearch || pushed === undefined) return wanted.map(({ otherwise }) => otherwise);
  const activation = {
    flow,
    base: position.sp - pushed,
    wasCalled: program.functionAt(position.address)?.name !== 'main',
    interrupted: depth > 0 && !position.isInCall ? position : undefined,
  };
  const logs = historySearch.search(
    activation,
    wanted.map(({ sampler }) => sampler),
  );
  const why =
    depth > 0 && position.isInCall
      ? 'it comes from the history, since the call under way has taken its place'
      : 'it comes from the history, since the program no longer keeps it anywhere';
  return wanted.map(({ sampler, otherwise, stale }, index) => {
    const { sample, previous } = logs[index];
    // The innermost frame has arrived at an instruction that it has not begun.
    const isWatched = depth === 0 && sampler.addresses.has(position.address);
    const bytes = (isWatched ? sampler.observe(machine, position, previous) : undefined) ?? sample;
    return bytes === undefined || bytes === 'lost'
      ? otherwise
      : { ...placelessValue(otherwise.type, bytes, why), stale };
  });
}

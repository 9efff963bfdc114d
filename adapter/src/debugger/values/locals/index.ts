/** The values of local variables. Where their place is not proven they are unavailable or marked, never guessed. */
import type { Local, Program } from '../../../firmware';
import { positionOf } from '../frames';
import type { Context, Value } from '../value';
import { markedIfUntyped } from '../variables';
import { analysisOf } from './analysis';
import { valuesFromPast, type Wanted } from './from-past';
import { inferValue, valueAtHome } from './inferred';
import { TrackedLocal } from './tracked';

export { findLocalsInHistory } from './history-search';

/** The locals that can be named at an address. One in an inner block hides its namesake. */
export function localsAt(program: Program, address: number): Local[] {
  const locals = program.functionAt(address)?.locals ?? [];
  const visible = locals.filter(({ scope }) => !scope || (address >= scope.start && address < scope.end));
  return [...new Map(visible.map((local) => [local.name, local])).values()];
}

const trackedLocals = new WeakMap<Local, TrackedLocal>();

function isWanted(found: Value | Wanted): found is Wanted {
  return 'sampler' in found;
}

function find(context: Context, local: Local): Value | Wanted {
  const { address } = positionOf(context);
  const owner = context.program.functionAt(address)!;
  const analysis = analysisOf(context, owner);
  const { symbol, location } = local;
  const tracking = symbol === undefined ? undefined : analysis.tracking;
  if (!tracking) return inferValue(context, local, analysis);
  const isFollowed = tracking.followed.has(symbol!);
  if (isFollowed || tracking.isArriving(symbol!, address)) {
    const others = owner.locals.filter((other) => other !== local && tracking.followed.has(other.symbol!));
    if (!trackedLocals.has(local)) trackedLocals.set(local, new TrackedLocal(tracking, local, others));
    const found = trackedLocals.get(local)!.find(context);
    if (isFollowed || !isWanted(found)) return found;
  }
  const hasHome = location.kind !== 'registers' && location.kind !== 'unknown';
  return hasHome ? valueAtHome(context, local, tracking.flow) : inferValue(context, local, analysis);
}

export function localValues(context: Context, locals: readonly Local[]): Value[] {
  const found = locals.map((local) => find(context, local));
  const wanted = found.filter(isWanted);
  const recalled = wanted.length > 0 ? valuesFromPast(context, wanted) : [];
  return found.map((each, index) =>
    markedIfUntyped(locals[index], isWanted(each) ? recalled[wanted.indexOf(each)] : each),
  );
}

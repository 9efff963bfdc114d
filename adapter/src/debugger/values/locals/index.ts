/** The values of local variables. Where their place is not proven they are unavailable or marked, never guessed. */
import type { Local, Program } from '../../../firmware';
import { bitAt } from '../chip-values';
import { positionOf, type Position } from '../frames';
import { isScalar } from '../types';
import type { Context, Value } from '../value';
import { fixedValue, withDoubtsOf } from '../variables';
import { analysisOf, offsetOnStack, type FunctionAnalysis } from './analysis';
import { BIT, isStackSlot, type Slot } from './code-flow';
import { carry } from './copies';
import { HOPELESS } from './live-range';

/** The locals that can be named at an address. One in an inner block hides its namesake. */
export function localsAt(program: Program, address: number): Local[] {
  const locals = program.functionAt(address)?.locals ?? [];
  const visible = locals.filter(({ scope }) => !scope || (address >= scope.start && address < scope.end));
  return [...new Map(visible.map((local) => [local.name, local])).values()];
}

/** The cell of a slot; undefined for one on the stack while the depth of the stack is not known. */
function cellOfSlot(slot: Slot, { flow }: FunctionAnalysis, { address, sp }: Position): number | undefined {
  if (!isStackSlot(slot)) return slot;
  const depth = flow.steps.get(address)?.depth;
  return depth === undefined || offsetOnStack(slot) > depth ? undefined : (sp - depth + offsetOnStack(slot)) & 0xff;
}

function valueIn(slots: readonly Slot[], { type }: Local, analysis: FunctionAnalysis, position: Position): Value {
  if (slots[0] >= BIT) return bitAt(slots[0] - BIT);
  const cells = slots.map((slot) => cellOfSlot(slot, analysis, position));
  if (cells.includes(undefined)) return { type, unavailable: 'the function has no stack frame here' };
  return isScalar(type)
    ? { type, cells: cells as number[] }
    : { type, address: { space: 'idata', address: cells[0]! } };
}

export function localValue(context: Context, local: Local): Value {
  return withDoubtsOf(local, findValue(context, local));
}

function findValue(context: Context, local: Local): Value {
  const { type, location } = local;
  const position = positionOf(context);
  const analysis = analysisOf(context, context.program.functionAt(position.address)!);
  const { flow } = analysis;
  const unavailable = (why: string): Value => ({ type, unavailable: why });
  if (local.untyped && location.kind === 'unknown') return unavailable('the debug information has no type for it');
  const { home, pinned, holdings } = analysis.whereabouts(local);
  const step = flow.steps.get(position.address);
  const holding = holdings?.get(position.address);

  const isInMemory = home !== undefined && location.kind !== 'registers';
  const atHome = (): Value =>
    location.kind === 'stack' ? valueIn(home!, local, analysis, position) : fixedValue(context, local);
  // A parameter that arrives in registers is not in its home until the first line has stored it.
  const isArriving = isScalar(type) && analysis.isOnEntryLine(position.address) && holding?.holders !== undefined;
  if (isInMemory && (pinned || !isScalar(type)) && !isArriving) return atHome();
  if (!holding || !step) {
    const canShow = isInMemory || (home !== undefined && context.depth === 0);
    if (!canShow) return unavailable('it was kept in registers');
    return { ...(isInMemory ? atHome() : valueIn(home, local, analysis, position)), stale: true };
  }
  if (!holding.holders) return unavailable('it has no value yet');

  // Code that has run since an outer frame stopped may have used any register.
  const slots = holding.holders.map((holders, index) => {
    const kept = position.isInCall ? carry(flow, step, holders, home?.[index]) : holders;
    const safe = context.depth === 0 ? kept : kept.filter((slot) => !flow.isScratch(slot));
    return safe.find((slot) => slot === home?.[index]) ?? safe.at(0);
  });
  if (holding.doubts >= HOPELESS || slots.includes(undefined)) {
    // Keil stores longs and pointers through library routines, whose writes cannot be followed.
    const isLikelyAtHome = isInMemory && context.program.tool === 'keil';
    return isLikelyAtHome ? { ...atHome(), stale: true } : unavailable('the compiler does not keep it here');
  }
  const isOtherBank = context.machine.cpu.register(0) !== 8 * flow.source.bank;
  if (isOtherBank && slots.some((slot) => flow.isRegister(slot!)))
    return unavailable('another register bank is in use');
  const value = valueIn(slots as Slot[], local, analysis, position);
  const hasCopies = holding.holders.some((holders) =>
    holders.some((slot) => slot !== holders[0] && flow.isLive(slot, position.address)),
  );
  return {
    ...value,
    stale: holding.doubts > 0 || holding.changing,
    readOnly:
      hasCopies && holding.holders.some((holders) => holders.length > 1)
        ? 'the compiler keeps several copies of it here'
        : undefined,
  };
}

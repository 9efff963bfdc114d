/** The value of a local in a function that came without intermediate code. Where its place is not proven, it is marked. */
import type { Local } from '../../../firmware';
import { positionOf } from '../frames';
import { isScalar } from '../types';
import type { Context, Value } from '../value';
import { fixedValue } from '../variables';
import type { FunctionAnalysis } from './analysis';
import type { CodeFlow } from './code-flow';
import { carry, type Holding } from './copies';
import { cellsOfFrame, cellsOfRunning, peekCell, valueInCells } from './frame-cells';
import { NOT_KEPT, type Wanted } from './from-past';
import { HOPELESS } from './live-range';
import type { Lookout } from './recall';
import type { Slot } from './slots';

/** For a local that has a place in memory. */
export function valueAtHome(context: Context, local: Local, flow: CodeFlow): Value {
  const { type, location } = local;
  if (location.kind !== 'stack') return fixedValue(context, local);
  const cells = flow.slotsAt(location, type.size)?.map(cellsOfFrame(context, flow));
  return cells && !cells.includes(undefined)
    ? valueInCells(type, cells as number[])
    : { type, unavailable: 'the function has no stack frame here' };
}

const lookouts = new WeakMap<Holding, Map<number, Lookout>>();

/** For the value as it was when the interrupt came. */
function lookoutAt(address: number, holding: Holding, flow: CodeFlow): Lookout {
  const known = lookouts.get(holding) ?? lookouts.set(holding, new Map()).get(holding)!;
  const observe: Lookout['observe'] = (machine, position) => {
    const cells = holding.holders!.map(([slot]) => cellsOfRunning(machine, flow, position)(slot));
    return cells.includes(undefined) ? 'lost' : cells.map((cell) => peekCell(machine, cell!));
  };
  return known.get(address) ?? known.set(address, { addresses: new Set([address]), observe }).get(address)!;
}

export function inferValue(context: Context, local: Local, analysis: FunctionAnalysis): Value | Wanted {
  const { type, location } = local;
  const position = positionOf(context);
  const { flow } = analysis;
  const unavailable = (why: string): Value => ({ type, unavailable: why });
  if (local.untyped && location.kind === 'unknown') return unavailable('the debug information has no type for it');
  const { home, pinned, holdings } = analysis.whereabouts(local);
  const step = flow.steps.get(position.address);
  const holding = holdings?.get(position.address);
  const cellOf = cellsOfFrame(context, flow);
  const valueIn = (slots: readonly (Slot | undefined)[]): Value | undefined => {
    const cells = slots.map((slot) => (slot === undefined ? undefined : cellOf(slot)));
    return cells.includes(undefined) ? undefined : valueInCells(type, cells as number[]);
  };

  const isInMemory = home !== undefined && location.kind !== 'registers';
  // A parameter that arrives in registers is not in its home until the first line has stored it.
  const isArriving = isScalar(type) && analysis.isOnEntryLine(position.address) && holding?.holders !== undefined;
  if (isInMemory && (pinned || !isScalar(type)) && !isArriving) return valueAtHome(context, local, flow);
  if (!holding || !step) {
    const likeliest = isInMemory ? valueAtHome(context, local, flow) : home && valueIn(home);
    return likeliest ? { ...likeliest, stale: true } : unavailable('it was kept in registers');
  }
  const { holders } = holding;
  if (!holders) return unavailable('it has no value yet');

  const stale = holding.doubts > 0 || holding.changing;
  const slots = holders.map((all, index) => {
    const kept = (position.isInCall ? carry(flow, step, all, home?.[index]) : all).filter(
      (slot) => cellOf(slot) !== undefined,
    );
    return kept.find((slot) => slot === home?.[index]) ?? kept.at(0);
  });
  const value = holding.doubts < HOPELESS ? valueIn(slots) : undefined;
  if (!value) {
    // Keil stores longs and pointers through library routines, whose writes cannot be followed.
    if (isInMemory && context.program.tool === 'keil') return { ...valueAtHome(context, local, flow), stale: true };
    // A register that a caller did not bother to save is too often one that the debug information names wrongly.
    const wasInSight =
      context.depth > 0 &&
      !position.isInCall &&
      holding.doubts < HOPELESS &&
      isScalar(type) &&
      holders.every(({ length }) => length > 0);
    const otherwise = unavailable(NOT_KEPT);
    return wasInSight ? { lookout: lookoutAt(position.address, holding, flow), flow, otherwise, stale } : otherwise;
  }
  const hasCopies = holders.some((all) => all.some((slot) => slot !== all[0] && flow.isLive(slot, position.address)));
  return { ...value, stale, readOnly: hasCopies ? 'the compiler keeps several copies of it here' : undefined };
}

/** The value of a local in a function that came without intermediate code. Where its place is not proven, it is marked. */
import type { Local } from '../../../firmware';
import { positionOf } from '../frames';
import { isScalar } from '../types';
import type { Context, Value } from '../value';
import { fixedValue } from '../variables';
import type { FunctionAnalysis } from './analysis';
import type { CodeFlow } from './code-flow';
import { slotsAfter, type Placement } from './copies';
import { cellsOfFrame, cellsOfRunning, peekCell, valueInCells } from './frame-cells';
import { NOT_KEPT, type Wanted } from './from-past';
import type { Sampler } from './history-search';
import { TOO_UNCERTAIN } from './live-range';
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

const samplers = new WeakMap<Placement, Map<number, Sampler>>();

/** For the value as it was when the interrupt came. */
function samplerAt(address: number, placement: Placement, flow: CodeFlow): Sampler {
  const known = samplers.get(placement) ?? samplers.set(placement, new Map()).get(placement)!;
  const observe: Sampler['observe'] = (machine, position) => {
    const cells = placement.byteSlots!.map(([slot]) => cellsOfRunning(machine, flow, position)(slot));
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
  const { home, staysInHome, placements } = analysis.placesOf(local);
  const step = flow.steps.get(position.address);
  const placement = placements?.get(position.address);
  const cellOf = cellsOfFrame(context, flow);
  const valueIn = (slots: readonly (Slot | undefined)[]): Value | undefined => {
    const cells = slots.map((slot) => (slot === undefined ? undefined : cellOf(slot)));
    return cells.includes(undefined) ? undefined : valueInCells(type, cells as number[]);
  };

  const isInMemory = home !== undefined && location.kind !== 'registers';
  // A parameter that arrives in registers is not in its home until the first line has stored it.
  const isArriving = isScalar(type) && analysis.isOnEntryLine(position.address) && placement?.byteSlots !== undefined;
  if (isInMemory && (staysInHome || !isScalar(type)) && !isArriving) return valueAtHome(context, local, flow);
  if (!placement || !step) {
    const likeliest = isInMemory ? valueAtHome(context, local, flow) : home && valueIn(home);
    return likeliest ? { ...likeliest, stale: true } : unavailable('it was kept in registers');
  }
  const { byteSlots } = placement;
  if (!byteSlots) return unavailable('it has no value yet');

  const stale = placement.uncertainty > 0 || placement.changing;
  const slots = byteSlots.map((all, index) => {
    const kept = (position.isInCall ? slotsAfter(flow, step, all, home?.[index]) : all).filter(
      (slot) => cellOf(slot) !== undefined,
    );
    return kept.find((slot) => slot === home?.[index]) ?? kept.at(0);
  });
  const value = placement.uncertainty < TOO_UNCERTAIN ? valueIn(slots) : undefined;
  if (!value) {
    // Keil stores longs and pointers through library routines, whose writes cannot be followed.
    if (isInMemory && context.program.tool === 'keil') return { ...valueAtHome(context, local, flow), stale: true };
    // A register that a caller did not bother to save is too often one that the debug information names wrongly.
    const wasInSight =
      context.depth > 0 &&
      !position.isInCall &&
      placement.uncertainty < TOO_UNCERTAIN &&
      isScalar(type) &&
      byteSlots.every(({ length }) => length > 0);
    const otherwise = unavailable(NOT_KEPT);
    return wasInSight ? { sampler: samplerAt(position.address, placement, flow), flow, otherwise, stale } : otherwise;
  }
  const hasCopies = byteSlots.some((all) => all.some((slot) => slot !== all[0] && flow.isLive(slot, position.address)));
  return { ...value, stale, readOnly: hasCopies ? 'the compiler keeps several copies of it here' : undefined };
}

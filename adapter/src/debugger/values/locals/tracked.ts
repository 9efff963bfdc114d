/** The value of a local in a function whose intermediate code has been followed. */
import type { Machine } from '@probe51/emulator';
import type { Local } from '../../../firmware';
import { positionOf, type Position } from '../frames';
import { writeCells } from '../memory';
import type { Context, Value } from '../value';
import { cellsOfFrame, cellsOfRunning, peekCell, valueInCells, type CellFinder } from './frame-cells';
import { NOT_KEPT, placelessValue, type Wanted } from './from-past';
import type { Sampler } from './history-search';
import { BIT, type Slot } from './slots';
import type { Edge, Tracking } from './tracking';
import type { Knowledge } from './tracking/knowledge';
import { isConstant, type Term } from './tracking/terms';

export class TrackedLocal {
  private readonly symbol: string;
  private readonly home: readonly Slot[];
  private readonly ownPlaces: readonly (readonly Slot[])[];
  private readonly sights = new Map<number, boolean>();
  private readonly samplers = new Map<string, Sampler>();

  constructor(
    private readonly tracking: Tracking,
    private readonly local: Local,
    private readonly others: readonly Local[],
  ) {
    this.symbol = local.symbol!;
    this.home = tracking.homeOf(local);
    this.ownPlaces = tracking.placesOf(local);
  }

  find(context: Context): Value | Wanted {
    const {
      tracking,
      local: { type },
    } = this;
    const { flow, contents } = tracking;
    const position = positionOf(context);
    const { address, isInCall } = position;
    const known = tracking.at(address, isInCall);
    const otherwise: Value = { type, unavailable: NOT_KEPT };
    if (!known || tracking.isMisread(address)) return otherwise;
    if (!known.names.has(this.symbol)) return { type, unavailable: 'it has no value yet' };
    const inFrame = cellsOfFrame(context, flow, (slot) => contents.isBitRegister(slot));
    const cellOf: CellFinder = (slot) =>
      !isInCall || contents.outlastsCall(slot, flow.steps.get(address)!) ? inFrame(slot) : undefined;
    const value = this.stored(known, address, cellOf);
    if (value) return value;
    const bytes = this.read(context.machine, known, address, cellOf);
    // The past is not watched where the value should be at hand, as it is not in a foreign register bank.
    if (!bytes && context.depth === 0 && this.isInSight(address)) return otherwise;
    if (!bytes) return { sampler: this.sampler(context.depth > 0 ? position : undefined), flow, otherwise };
    const isFixed = known.names.get(this.symbol)!.every(isConstant);
    return placelessValue(
      type,
      bytes,
      isFixed ? 'the compiler has made it a constant here' : 'the compiler does not store all of it here',
    );
  }

  /** The slots with one of its bytes, its own first. A constant lies in many that have nothing to do with it. */
  private holdersOf(known: Knowledge, term: Term, index: number, address: number): Slot[] {
    const { flow } = this.tracking;
    const rank = (slot: Slot): number => (slot === this.home[index] ? 0 : flow.isNeeded(slot, address) ? 1 : 2);
    const isOwn = (slot: Slot): boolean =>
      slot === this.home[index] || (this.ownPlaces[index].includes(slot) && rank(slot) === 1);
    // A truth value may be in a bit as well as in a byte.
    const fits = (slot: Slot): boolean => slot >= BIT === (this.local.type.kind === 'bit');
    const holders = known.holdersOf(term).filter((slot) => fits(slot) && (!isConstant(term) || isOwn(slot)));
    return holders.sort((a, b) => rank(a) - rank(b));
  }

  /** If each of its bytes is in a cell of its own. */
  private stored(known: Knowledge, address: number, cellOf: CellFinder): Value | undefined {
    const { tracking, local, home } = this;
    const terms = known.names.get(this.symbol)!;
    const sharers = this.others.filter((other) =>
      known.names.get(other.symbol!)?.some((term) => !isConstant(term) && terms.includes(term)),
    );
    const foreign = sharers.flatMap((other) => tracking.homeOf(other));
    const all = terms.map((term, index) =>
      this.holdersOf(known, term, index, address).filter((slot) => cellOf(slot) !== undefined),
    );
    const cells = all.map(([slot]) => cellOf(slot));
    if (
      terms.length !== local.type.size ||
      all.some(({ length }) => length === 0) ||
      new Set(cells).size < cells.length
    )
      return undefined;
    const value = valueInCells(local.type, cells as number[]);
    const own = all.map((slots) => slots.filter((slot) => !foreign.includes(slot)));
    const isApart = own.every(
      (slots, index) =>
        slots[0] === home[index] && slots.slice(1).every((slot) => !tracking.flow.isNeeded(slot, address)),
    );
    if (sharers.length > 0)
      return isApart
        ? value
        : { ...value, readOnly: `the compiler keeps it in one place with ${sharers[0].name} here` };
    if (value.bits || all.every(({ length }) => length === 1)) return value;
    const copies = all.flatMap((slots, index) => slots.map((slot) => [cellOf(slot)!, BigInt(8 * index)] as const));
    return {
      ...value,
      set: (number) =>
        writeCells(
          copies.map(([cell]) => cell),
          copies.map(([, shift]) => Number(BigInt.asUintN(8, number >> shift))),
        ),
    };
  }

  /** Its bytes, from wherever they are or can be worked out. Without a machine, it only tells whether they can. */
  private read(
    machine: Machine | undefined,
    known: Knowledge,
    address: number,
    cellOf: CellFinder,
  ): number[] | undefined {
    const peek = (slots: readonly Slot[]): number | undefined => {
      const cell = slots.map(cellOf).find((found) => found !== undefined);
      return cell === undefined ? undefined : machine ? peekCell(machine, cell) : 1;
    };
    const bytes = known.names
      .get(this.symbol)
      ?.map(
        (term, index) =>
          peek(this.holdersOf(known, term, index, address)) ??
          this.tracking.terms.valueOf(term, (part) => peek(known.holdersOf(part))),
      );
    return bytes?.length === this.local.type.size && !bytes.includes(undefined) ? (bytes as number[]) : undefined;
  }

  /** Whether it could be read if the frame stood at an address and were the innermost. */
  private isInSight(address: number): boolean {
    const { tracking, sights } = this;
    const cellOf: CellFinder = (slot) => (tracking.flow.exists(slot, address) ? slot : undefined);
    if (!sights.has(address))
      sights.set(address, this.read(undefined, tracking.at(address)!, address, cellOf) !== undefined);
    return sights.get(address)!;
  }

  /** `outer` is where the frame stands, if it is not the innermost. */
  private sampler(outer: Position | undefined): Sampler {
    const key = `${outer?.address} ${outer?.isInCall}`;
    return this.samplers.get(key) ?? this.samplers.set(key, this.createSampler(outer)).get(key)!;
  }

  /** It watches where the value is last seen before its slots are reused, and where it is assigned out of sight. */
  private createSampler(outer: Position | undefined): Sampler {
    const { tracking, symbol } = this;
    const { flow } = tracking;
    const differs = (before: Knowledge, after: Knowledge): boolean =>
      before.names.get(symbol)?.join() !== after.names.get(symbol)?.join();
    const addresses = new Set([flow.source.start, ...(outer ? [outer.address] : [])]);
    const assignments = new Map<number, Edge[]>();
    const { edges } = tracking;
    for (const edge of edges.filter(({ to }) => !this.isInSight(to.address))) {
      const { from, to } = edge;
      if (this.isInSight(from.address)) addresses.add(from.address);
      if (!differs(from.known!, edge.known)) continue;
      assignments.set(
        to.address,
        edges.filter((other) => other.to.address === to.address),
      );
      for (const address of [from.address, ...flow.steps.get(from.address)!.next]) addresses.add(address);
    }
    return {
      addresses,
      observe: (machine, position, previous) => {
        const { address } = position;
        const read = (known: Knowledge): number[] | 'lost' =>
          this.read(machine, known, address, cellsOfRunning(machine, flow, position)) ?? 'lost';
        const known = tracking.at(address, address === outer?.address && outer.isInCall);
        if (!known) return 'lost';
        if (this.isInSight(address) || address === flow.source.start || differs(tracking.at(address)!, known))
          return read(known);
        const ways =
          assignments.get(address)?.filter(({ from }) => previous === undefined || from.address === previous) ?? [];
        if (!ways.some((edge) => differs(edge.from.known!, edge.known))) return undefined;
        return ways.length === 1 ? read(ways[0].known) : 'lost';
      },
    };
  }
}

/**
 * Follows a function's variables through its machine code, with the help of the compiler's intermediate code.
 *
 * The unoptimised operations say what each variable is at each line, as a term. The optimised ones compute the same
 * terms, and say in which slots. All three are walked together, along every way, until nothing changes.
 */
import type { FunctionSymbol, IntermediateCode, Local } from '../../../../firmware';
import { CodeFlow, type Step } from '../code-flow';
import type { Slot } from '../slots';
import { Graph } from './graph';
import { Knowledge } from './knowledge';
import { Lockstep, RETURNED, compiledName, type Walk } from './lockstep';
import { followedSymbols, isParameterInMemory, withLoopsUnreversed, withoutLibraryCalls } from './preparation';
import { Regions, type Region } from './regions';
import type { Cursor } from './routes';
import { RETURN_REGISTERS, SlotContents } from './slot-contents';
import { Terms } from './terms';

/** An instruction, with one place in the source. */
interface Node {
  readonly address: number;
  readonly cursor: Cursor;
  /** It is the first instruction of its region to be executed. */
  readonly isEntry: boolean;
  readonly incoming: Set<Edge>;
  outgoing?: Edge[];
  known?: Knowledge;
  /** The terms that were made for the loop that starts here. */
  merged: Set<number>;
  /** Something has changed before it, so what the loop's earlier rounds gave no longer counts. */
  isOutdated: boolean;
}

export interface Edge {
  readonly from: Pick<Node, 'address' | 'known'>;
  readonly to: Pick<Node, 'address'>;
  known: Knowledge;
}

/** In instructions visited, for each of the function's. Deeply nested loops are what takes many. */
const MOST_ROUNDS = 150;

export class Tracking {
  readonly flow: CodeFlow;
  readonly terms = new Terms();
  readonly contents: SlotContents;
  readonly followed: ReadonlySet<string>;
  /** False if the analysis was given up. */
  readonly isComplete: boolean;
  private readonly compiled: Graph;
  private readonly regions: Regions;
  private readonly lockstep: Lockstep;
  private readonly nodes = new Map<number, Node[]>();
  private readonly misread = new Set<Region | undefined>();
  private readonly summaries = new Map<string, Knowledge | undefined>();

  constructor(
    code: Uint8Array,
    private readonly symbol: FunctionSymbol,
    intermediate: IntermediateCode,
    isDeclaredStatic: (local: Local) => boolean,
  ) {
    const { start, end, bank = 0, locals } = symbol;
    const source = new Graph(withLoopsUnreversed(intermediate.source));
    this.compiled = new Graph(withoutLibraryCalls(intermediate));
    this.regions = new Regions(this.compiled, code, symbol);
    const casesOf = (address: number): number[] => this.regions.casesOf(address);
    this.flow = new CodeFlow({ code, start, end, bank, casesOf, isKeil: false });
    this.followed = followedSymbols(intermediate.source, locals, isDeclaredStatic);
    this.lockstep = new Lockstep(source, this.compiled, this.followed, this.terms);
    const operands = this.compiled.operations.flatMap(({ result, operands }) =>
      result ? [result, ...operands] : operands,
    );
    const parameters = locals.filter((local) => this.followed.has(local.symbol!) && isParameterInMemory(local.symbol!));
    this.contents = new SlotContents(
      this.flow,
      this.terms,
      operands.filter((operand) => this.lockstep.isFollowed(operand)),
      parameters.flatMap((local) => this.homeOf(local)),
    );
    this.isComplete = this.solve(this.atEntry(source, parameters));
  }

  /** Before the instruction at an address; `isBegun` once the line's operations up to it have taken effect. */
  at(address: number, isBegun = false): Knowledge | undefined {
    const key = `${address} ${isBegun}`;
    if (!this.summaries.has(key)) {
      const all = (this.nodes.get(address) ?? []).map((node) => (isBegun ? this.begun(node).known : node.known!));
      this.summaries.set(key, all.length > 0 ? all.reduce((sum, known) => sum.join(known, this.terms)) : undefined);
    }
    return this.summaries.get(key);
  }

  isMisread(address: number): boolean {
    return this.misread.has(this.regions.at(address));
  }

  get edges(): Edge[] {
    return [...this.nodes.values()].flat().flatMap(({ outgoing }) => outgoing ?? []);
  }

  /** The slots that the compiler has set aside for a variable itself, in memory. */
  homeOf({ location, type }: Local): readonly Slot[] {
    return (location.kind !== 'registers' && this.flow.slotsAt(location, type.size)) || [];
  }

  /** For each of its bytes, the slots of the temporaries that stand for it. */
  placesOf({ symbol, type }: Local): Slot[][] {
    const results = this.compiled.operations.flatMap(({ result }) =>
      result && result.standsFor === symbol ? [this.contents.slotsOf(result)] : [],
    );
    return Array.from({ length: type.size }, (_, index) => results.flatMap((slots) => slots[index] ?? []));
  }

  /** Whether a parameter that comes in registers may not have reached its home yet. */
  isArriving(symbol: string, address: number): boolean {
    const index = this.compiled.operations.findIndex(
      ({ kind, result }) => kind === 'parameter' && result!.name === symbol,
    );
    const region = this.regions.at(address);
    const before = region && this.regions.at(region.start - 1);
    return index >= 0 && region !== undefined && (before?.owner ?? -1) < index;
  }

  private atEntry(source: Graph, inMemory: readonly Local[]): Knowledge {
    const known = new Knowledge();
    const receive = (symbol: string, size: number, slots: readonly Slot[]): void => {
      const bytes = this.terms.fresh(size);
      known.assign(symbol, bytes);
      for (const [index, slot] of slots.slice(0, size).entries()) known.slots.set(slot, bytes[index]);
    };
    for (const local of inMemory) {
      receive(local.symbol!, local.type.size, this.homeOf(local));
      known.assign(compiledName(local.symbol!), known.names.get(local.symbol!));
    }
    const received = source.operations.flatMap(({ kind, result }) => (kind === 'parameter' ? [result!] : []));
    for (const [position, { name, type }] of received.entries())
      receive(name!, type?.size ?? 1, position === 0 && type?.kind !== 'bit' ? RETURN_REGISTERS : []);
    return known;
  }

  private nodeAt(address: number, cursor: Cursor, isEntry: boolean): Node {
    const nodes = this.nodes.get(address) ?? this.nodes.set(address, []).get(address)!;
    const found = nodes.find((node) => node.isEntry === isEntry && node.cursor.join() === cursor.join());
    if (!found) nodes.push({ address, cursor, isEntry, incoming: new Set(), merged: new Set(), isOutdated: true });
    return found ?? nodes.at(-1)!;
  }

  /** Takes the instructions in their order, so that a loop comes to rest before the code after it is looked at. */
  private solve(known: Knowledge): boolean {
    const pending: Node[] = [];
    const schedule = (node: Node): void => {
      if (!pending.includes(node))
        pending.splice(pending.findLastIndex(({ address }) => address >= node.address) + 1, 0, node);
    };
    const { start } = this.symbol;
    if (!this.regions.at(start)) return false;
    for (const walk of this.cross({ known, cursor: [0] }, undefined, start)) {
      const to = this.nodeAt(start, walk.cursor, true);
      to.incoming.add({ from: { address: -1 }, to, known: walk.known });
      schedule(to);
    }
    for (let budget = MOST_ROUNDS * this.flow.steps.size; pending.length > 0; budget--) {
      if (budget === 0) return false;
      const node = pending.pop()!;
      const isFirst = node.isOutdated;
      if (!this.gather(node)) continue;
      // Those that lead back here tell their news again, whether or not this node has any for them.
      for (const { from } of isFirst ? node.incoming : [])
        if (from.address > node.address) this.resend(from as Node, schedule);
      this.advance(node).forEach(([to, known], index) => {
        const edge = ((node.outgoing ??= [])[index] ??= { from: node, to, known });
        edge.known = known;
        to.incoming.add(edge);
        to.isOutdated ||= to.address > node.address;
        schedule(to);
      });
    }
    return true;
  }

  private resend(node: Node, schedule: (node: Node) => void): void {
    node.isOutdated = true;
    schedule(node);
  }

  /** Joins what arrives at a node. Returns false if that tells nothing new. */
  private gather(node: Node): boolean {
    const { terms } = this;
    const forward = [...node.incoming].filter(({ from }) => from.address < node.address);
    const backward = [...node.incoming].filter(({ from }) => from.address >= node.address);
    const { known: old, isOutdated } = node;
    node.isOutdated = false;
    if (isOutdated && (forward.length > 0 || !old)) {
      node.merged = new Set();
      node.known = (forward.length > 0 ? forward : backward)
        .map(({ known }) => known)
        .reduce((sum, known) => sum.join(known, terms));
      return true;
    }
    node.known = backward.reduce((sum, { known }) => sum.join(known, terms, node.merged), old!);
    return isOutdated || node.known !== old;
  }

  private begun({ address, cursor, isEntry, known }: Node): Walk {
    const walk = { known: known!.copy(), cursor };
    if (!isEntry) return walk;
    const { first, owner } = this.regions.at(address)!;
    for (let index = first; index < owner; index++) this.execute(walk, index);
    this.lockstep.approach(walk, owner);
    return walk;
  }

  private advance(node: Node): [Node, Knowledge][] {
    const step = this.flow.steps.get(node.address);
    if (!step) return [];
    const region = this.regions.at(node.address)!;
    const walk = this.begun(node);
    this.noteAssembly(walk, region, step);
    this.contents.execute(walk.known, step);
    return [...new Set(step.next)].flatMap((next): [Node, Knowledge][] => {
      const repeats = next === region.start && this.regions.waysBetween(region, region).length > 0;
      if (this.regions.at(next) === region && !repeats) return [[this.nodeAt(next, walk.cursor, false), walk.known]];
      return this.cross(walk, region, next).map(({ cursor, known }) => [this.nodeAt(next, cursor, true), known]);
    });
  }

  /** Inline assembly that writes where a variable is kept may mean to change it. */
  private noteAssembly({ known }: Walk, { first, owner }: Region, { moves, decoded }: Step): void {
    if (!this.compiled.operations.slice(first, owner + 1).some(({ kind }) => kind === 'assembly')) return;
    for (const { to } of decoded.instruction.mnemonic === 'POP' ? [] : moves) {
      const term = known.slots.get(to);
      if (term === undefined || !(this.contents.isHome(to) || this.flow.isRegister(to))) continue;
      for (const [name, bytes] of known.names)
        if (bytes.includes(term)) known.assign(name, this.terms.fresh(bytes.length));
    }
  }

  /** Ends one region and enters another, by each way that the operations have between them. */
  private cross(arriving: Walk, from: Region | undefined, address: number): Walk[] {
    const to = this.regions.at(address)!;
    const { operations } = this.compiled;
    const ways = this.regions.waysBetween(from, to);
    const own = Array.from({ length: to.owner + 1 - to.first }, (_, offset) => to.first + offset);
    const slotsOf = (indexes: readonly number[]): Slot[] =>
      indexes.flatMap((index) => (operations[index].result ? this.contents.slotsOf(operations[index].result) : []));
    return (ways.length > 0 ? ways : [undefined]).map((way) => {
      const walk = { known: arriving.known.copy(), cursor: arriving.cursor };
      if (!way) this.lose(walk, from);
      else if (from) this.execute(walk, from.owner, way[0] ?? to.first);
      walk.known.assign(RETURNED, undefined);
      this.contents.settle(
        walk.known,
        { from, to, address, claimed: slotsOf([...(way ?? []), ...own]) },
        !from?.isBlurred,
      );
      for (const [place, index] of way?.entries() ?? []) this.execute(walk, index, way![place + 1] ?? to.first);
      if (way?.length) this.contents.settle(walk.known, { from, to, address, claimed: slotsOf(own) }, false);
      const { line } = operations[to.owner];
      this.lockstep.approach(walk, to.first, line, from !== undefined && operations[from.owner].line === line);
      return walk;
    });
  }

  /** If a region has a way out that its operation has not, some of its instructions are another's. */
  private lose(walk: Walk, region: Region | undefined): void {
    this.lockstep.lose(walk);
    this.misread.add(region);
  }

  private execute(walk: Walk, index: number, next?: number): void {
    const operation = this.compiled.operations[index];
    const value = this.lockstep.execute(walk, index, next);
    if (value && this.lockstep.isFollowed(operation.result!)) this.contents.expect(walk.known, operation, value);
  }
}

import type { Line, Local, Range, Variable } from '../symbols';
import { UNSIGNED_CHAR, type Location, type Type } from '../types';
import type { Cdb, CdbSymbol } from './cdb';
import { typeInSource, type TypeNames } from './declarations';
import type { FunctionDumps } from './i-code';
import { variablesIn, type Symbols } from './i-code/operations';
import { parseType } from './i-code/types';
import type { Allocation, ListedLine, Listing } from './rst';

export interface FunctionFacts {
  readonly name: string;
  readonly module: string;
  readonly cdb: Cdb;
  readonly dumps: FunctionDumps | undefined;
  readonly symbols: readonly CdbSymbol[];
  /** With their levels and blocks, rising by address. */
  readonly marks: readonly ListedLine[];
  readonly lines: readonly Line[];
  readonly listing: Listing | undefined;
}

/** The rows of each source, by its path. */
type Sources = ReadonlyMap<string, readonly string[]>;
type Block = Pick<CdbSymbol, 'level' | 'block'>;

const UNKNOWN: Location = { kind: 'unknown' };
/** In a symbol, the level of a block is multiplied by this. */
const LEVEL_UNIT = 0x10000;

/** From the first line of a block to its last, with the deeper blocks at its ends. */
function rangeOfBlock(marks: readonly ListedLine[], { block, level }: Block): Range | undefined {
  let first = marks.findIndex((mark) => mark.block === block);
  let last = marks.findLastIndex((mark) => mark.block === block);
  if (level <= 1 || first < 0) return undefined;
  const isInside = (mark?: ListedLine): boolean =>
    mark?.block !== undefined && mark.block > block && mark.level! > level;
  while (isInside(marks[first - 1])) first--;
  while (isInside(marks[last + 1])) last++;
  return { start: marks[first].start, end: Math.min(marks[last].limit, marks[last + 1]?.start ?? Infinity) };
}

export function spaceOfArea(area: string): 'idata' | 'xdata' | 'pdata' | 'bit' {
  if (/\bBIT\b|^BSEG/i.test(area)) return 'bit';
  if (/\bPAG\b/i.test(area)) return 'pdata';
  return /\bXDATA\b|^XI?SEG/i.test(area) ? 'xdata' : 'idata';
}

function stored(label: string, listing: Listing | undefined): Location | undefined {
  const { area, address } = listing?.storage.get(label) ?? {};
  if (area === undefined || address === undefined) return undefined;
  const space = spaceOfArea(area);
  return space === 'bit' ? { kind: 'bit', address } : { kind: 'static', space, address };
}

function labelOf({ place }: Allocation): string {
  return /^with name '(\w+)'/.exec(place)?.[1] ?? '';
}

function allocated(allocation: Allocation, type: Type, listing: Listing): Location {
  const { place } = allocation;
  const registers = place.startsWith('to registers')
    ? [...place.matchAll(/\br([0-7])\b/g)].map(([, n]) => Number(n))
    : [];
  if (registers.length > 0 && registers.length === type.size) return { kind: 'registers', registers };
  const label = labelOf(allocation);
  return listing.storage.get(label)?.size === type.size ? stored(label, listing)! : UNKNOWN;
}

/** A variable of the function, as its i-code has it. A parameter that is passed in memory names no block. */
interface Dumped {
  readonly name: string;
  readonly symbol: string;
  readonly printedType: string;
  readonly block?: Block;
}

function dumpedVariables({ name: owner, dumps, listing }: FunctionFacts): Dumped[] {
  if (!dumps) return [];
  const allocations = listing?.allocations.get(owner) ?? [];
  const inBlock = new RegExp(String.raw`^_${owner}_(\w+)_(\d+)_(\d+)$`);
  return [...variablesIn(dumps.source)].flatMap(([symbol, printedType]): Dumped[] => {
    const [, name, level, block] = inBlock.exec(symbol) ?? [];
    if (name)
      return [
        {
          name,
          symbol,
          printedType,
          block: { level: Math.floor(Number(level) / LEVEL_UNIT) || Number(level), block: Number(block) },
        },
      ];
    const parameter = allocations.find(
      (known) => labelOf(known) === symbol || (known.name === symbol && known.place.includes('stack')),
    );
    return parameter ? [{ name: parameter.name, symbol, printedType }] : [];
  });
}

/** The locals that the listing names and the .cdb does not. Their types come from the i-code, or else the source. */
function unlisted(facts: FunctionFacts, dumped: readonly Dumped[], sources: Sources, names: TypeNames): Local[] {
  const { name, module, cdb, symbols, marks, lines, listing } = facts;
  const missing = listing?.allocations
    .get(name)
    ?.filter((local) => !/^(sloc\d|__)/.test(local.name) && !symbols.some((known) => known.name === local.name));
  if (!listing || !missing?.length) return [];
  const own = lines.filter(({ file }) => file === lines[0].file).map(({ line }) => line);
  const source = sources.get(lines[0]?.file) ?? [];
  const text = source.slice(Math.max(0, Math.min(...own) - 1), Math.max(...own)).join('\n');
  return missing.map((allocation): Local => {
    // Namesakes are listed in the order of their blocks.
    const namesakes = missing.filter((other) => other.name === allocation.name);
    const candidates = dumped
      .filter((other) => other.name === allocation.name)
      .sort((a, b) => (a.block?.block ?? 0) - (b.block?.block ?? 0));
    const found = candidates.length === namesakes.length ? candidates[namesakes.indexOf(allocation)] : undefined;
    const printed = found && parseType(found.printedType, (struct) => cdb.findStruct(module, struct)).type;
    const type = printed ?? typeInSource(text, allocation.name, names);
    const location = type ? allocated(allocation, type, listing) : UNKNOWN;
    const scope = found?.block && rangeOfBlock(marks, found.block);
    return {
      name: allocation.name,
      type: type ?? UNSIGNED_CHAR,
      untyped: !type,
      location,
      scope,
      symbol: found?.symbol,
    };
  });
}

export function localsOf(facts: FunctionFacts, sources: Sources, names: TypeNames): Local[] {
  const { symbols, marks } = facts;
  const dumped = dumpedVariables(facts);
  const listed = symbols
    .toSorted((a, b) => a.level - b.level || a.block - b.block)
    .map((declared): Local => {
      const { name, type, location, level, block } = declared;
      const found = dumped.find(
        (other) => other.name === name && (other.block ? other.block.block === block : level <= 1),
      );
      return { name, type, location, scope: rangeOfBlock(marks, declared), symbol: found?.symbol };
    });
  return [...listed, ...unlisted(facts, dumped, sources, names)];
}

/** Where the compiler has spilt temporaries, if that is not in the module's own storage. */
function spillLocation({ name, module, cdb, listing }: FunctionFacts, spill: string): Location {
  const place = listing?.allocations.get(name)?.find((allocation) => allocation.name === spill)?.place ?? '';
  const [, offset] = /^to stack - _bp ([-+]\d+)/.exec(place) ?? [];
  if (offset) return { kind: 'stack', offset: Number(offset) };
  // The build of Keil C moves it, to share RAM between functions.
  const address = cdb.addresses.get(`L${module}.${name}$${spill}$0_1$0`);
  return address === undefined ? UNKNOWN : { kind: 'static', space: 'idata', address };
}

export function symbolsOf(facts: FunctionFacts, locals: readonly Local[], globals: readonly Variable[]): Symbols {
  const { module, cdb, listing } = facts;
  const locate = (symbol: string): Location => {
    if (symbol.startsWith('iTemp')) return UNKNOWN;
    const bits = /^b[0-7]$/.test(symbol) ? listing?.storage.get('bits') : undefined;
    if (bits) return { kind: 'bit', address: 8 * (bits.address - 0x20) + Number(symbol[1]) };
    const own = locals.find((local) => local.symbol === symbol)?.location;
    if (own && own.kind !== 'registers' && own.kind !== 'unknown') return own;
    const [spill] = /(?<=_)sloc\d+(?=_\d+_\d+$)/.exec(symbol) ?? [];
    const storage = stored(symbol, listing) ?? (spill === undefined ? undefined : spillLocation(facts, spill));
    if (storage) return storage;
    const label = listing?.labels.find(({ name }) => name === symbol);
    if (label) return { kind: 'static', space: 'code', address: label.address };
    return globals.find((global) => `_${global.name}` === symbol && global.module === undefined)?.location ?? UNKNOWN;
  };
  const known = new Map<string, Location>();
  return {
    findStruct: (name) => cdb.findStruct(module, name),
    locate: (symbol) => known.get(symbol) ?? known.set(symbol, locate(symbol)).get(symbol)!,
  };
}

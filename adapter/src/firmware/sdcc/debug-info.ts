/** Puts together what SDCC's .cdb file and listings say. Either may be missing. */
import { OPCODES } from '@probe51/emulator';
import { readCSources } from '../../files/c-sources';
import { isFile } from '../../files/folders';
import { fileNameOf } from '../../files/paths';
import { spanLines, startingIn } from '../lines';
import type { SourceFinder } from '../source-finder';
import type { DebugInfo, FunctionSymbol, Variable } from '../symbols';
import { BIT_TYPE, UNSIGNED_CHAR, arrayOf, type Type } from '../types';
import type { Cdb, CdbFunction, CdbSymbol } from './cdb';
import { parseDumps, type FunctionDumps } from './i-code';
import { mendLines } from './lines';
import { localsOf, spaceOfArea, symbolsOf } from './locals';
import type { ListedLine, Listing } from './rst';

export interface SdccOutput {
  readonly code: Uint8Array;
  readonly cdb: Cdb;
  /** By path. */
  readonly listings: ReadonlyMap<string, Listing>;
  /** By the names of each listing's functions. */
  readonly dumps: ReadonlyMap<Listing, ReadonlyMap<string, FunctionDumps>>;
  readonly finder: SourceFinder;
}

function endOf({ last }: CdbFunction, code: Uint8Array, next = 0x10000): number {
  return Math.min(next, last + (OPCODES[code[last]]?.length ?? 1));
}

function assemblySource(stem: string, finder: SourceFinder): string {
  return (
    ['asm', 's', 'a51'].map((extension) => finder.find(`${stem}.${extension}`)).find(Boolean) ??
    finder.locate(`${stem}.asm`)
  );
}

function listedLines({ listings, finder }: SdccOutput): ListedLine[] {
  return [...listings].flatMap(([path, { isCompiled, lines }]) => {
    const own = isCompiled || lines.length === 0 ? '' : assemblySource(fileNameOf(path).replace(/\.rst$/i, ''), finder);
    return lines.map((line) => ({ ...line, file: own || finder.locate(line.file) }));
  });
}

/** For the modules that have no listing. */
function cdbLines(
  { cdb, code, finder }: SdccOutput,
  ends: ReadonlyMap<CdbFunction, number>,
  listed: Uint8Array,
): ListedLine[] {
  const limits = new Uint32Array(0x10000);
  for (const [{ start }, end] of ends) limits.fill(end, start, end);
  // The compiler spells a name such as my-file.c with an underscore.
  const locate = (file: string): string =>
    finder.find(file) ?? finder.find(file.replaceAll('_', '-')) ?? finder.locate(file);
  const compiled = cdb.lines
    .filter(({ address }) => !listed[address])
    .toSorted((a, b) => a.line - b.line)
    .flatMap(({ address, file, ...mark }) => {
      const limit = limits[address];
      return limit === 0 ? [] : [{ ...mark, file: locate(file), start: address, limit }];
    });
  const spelt = (name: string): string => name.replace(/\W/g, '_');
  const written = cdb.assemblyLines
    .filter(({ module, address }) => !listed[address] && !cdb.modules.includes(spelt(module)))
    .map(({ module, line, address }) => ({
      file: assemblySource(module, finder),
      line,
      start: address,
      limit: address + (OPCODES[code[address]]?.length ?? 1),
    }));
  return [...compiled, ...written];
}

function assemblyVariables({ storage }: Listing): Variable[] {
  return [...storage].map(([name, { area, address, size }]) => {
    const space = spaceOfArea(area);
    if (space === 'bit') return { name, type: BIT_TYPE, location: { kind: 'bit', address } };
    return {
      name,
      type: size > 1 ? arrayOf(UNSIGNED_CHAR, size) : UNSIGNED_CHAR,
      location: { kind: 'static', space, address },
    };
  });
}

/** Every module that includes a header repeats its declarations; the one with the whole type is kept. */
function globalsOf(cdb: Cdb): Variable[] {
  const globals = new Map<string, Variable>();
  for (const { name, module, visibility, type, location } of cdb.symbols) {
    if (visibility === 'local' || location.kind === 'unknown') continue;
    const owner = visibility === 'file' ? module : undefined;
    const key = `${owner}$${name}`;
    if (type.size > (globals.get(key)?.type.size ?? -1)) globals.set(key, { name, type, location, module: owner });
  }
  return [...globals.values()];
}

function structsOf(cdb: Cdb): Map<string, Type> {
  const structs = new Map<string, Type>();
  for (let { type } of cdb.symbols) {
    while (type.kind === 'pointer' || type.kind === 'array')
      type = type.kind === 'pointer' ? type.target : type.element;
    if (type.kind === 'struct' && type.members.length > 0) structs.set(type.name, type);
  }
  return structs;
}

export async function sdccDebugInfo(output: SdccOutput): Promise<DebugInfo> {
  const { cdb, code } = output;
  const listings = [...output.listings.values()];
  const instructions = ([] as number[]).concat(...listings.map((listing) => listing.instructions));
  const listed = new Uint8Array(0x10000);
  instructions.forEach((address) => (listed[address] = 1));
  const sorted = cdb.functions.toSorted((a, b) => a.start - b.start);
  const ends = new Map(sorted.map((found, index) => [found, endOf(found, code, sorted[index + 1]?.start)]));
  const marks = [...listedLines(output), ...cdbLines(output, ends, listed)].sort((a, b) => a.start - b.start);
  const lines = spanLines(marks);

  const { texts } = await readCSources([...new Set(lines.map(({ file }) => file))].filter(isFile));
  const sources = new Map([...texts].map(([file, text]) => [file, text.split('\n')]));
  // Plain char became unsigned in the version that began to number its levels as 1_0.
  const isCharSigned = ![...cdb.addresses.keys()].some((key) => /\$\d+_\d+\$/.test(key));
  const names = { text: [...texts.values()].join('\n'), structs: structsOf(cdb), isCharSigned };
  const locals = new Map<string, CdbSymbol[]>();
  for (const symbol of cdb.symbols.filter(({ visibility }) => visibility === 'local')) {
    const key = `${symbol.module} ${symbol.functionName}`;
    (locals.get(key) ?? locals.set(key, []).get(key)!).push(symbol);
  }
  const globals = globalsOf(cdb);
  const functions = [...ends].map(([{ name, module, start, interrupt, bank }, end]): FunctionSymbol => {
    // SDCC spells 延时.c and 按键.c alike, as underscores.
    const namesakes = listings.filter((candidate) => candidate.module === module);
    const listing = namesakes.find(({ labels }) => labels.some(({ address }) => address === start)) ?? namesakes.at(0);
    const dumps = listing && output.dumps.get(listing)?.get(name);
    const facts = {
      name,
      module,
      cdb,
      dumps,
      symbols: locals.get(`${module} ${name}`) ?? [],
      marks: startingIn(marks, start, end),
      lines: startingIn(lines, start, end),
      listing,
    };
    const own = localsOf(facts, sources, names);
    const readIntermediateCode = dumps && (() => parseDumps(dumps, symbolsOf(facts, own, globals)));
    return { name, module, start, end, interrupt, bank, locals: own, readIntermediateCode };
  });

  const starts = new Set(functions.map(({ start }) => start));
  const labels = listings.flatMap(({ labels, isCompiled }) =>
    labels.map(({ name, address }) => ({ name: isCompiled ? name.replace(/^_/, '') : name, address })),
  );
  return {
    tool: 'sdcc',
    lines: mendLines(lines, code, listed, sources),
    functions,
    variables: [...globals, ...listings.filter(({ isCompiled }) => !isCompiled).flatMap(assemblyVariables)],
    labels: labels.filter(({ address }) => !starts.has(address)),
    instructions: instructions.concat(cdb.instructions.filter((address) => !listed[address])),
    stackStart: listings.map(({ storage }) => storage.get('__start__stack')?.address).find(Boolean),
  };
}

/** Reads what SDCC left beside an image. */
import { basename, dirname } from 'node:path';
import { findByAnyReading } from '@probe51/assembler/code-pages';
import { filesUnder, findFrom, isFile } from '../../files/folders';
import { refuseBeyond } from '../../files/limits';
import { fileNameOf, stemOf } from '../../files/paths';
import type { SourceFinder } from '../source-finder';
import type { DebugInfo } from '../symbols';
import { readToolOutput } from '../../files/text';
import { parseCdb, type Cdb } from './cdb';
import { sdccDebugInfo } from './debug-info';
import { readDumps, type FunctionDumps } from './i-code';
import { parseMap } from './map';
import { parseListing, type Listing } from './rst';

const [RET, RETI] = [0x22, 0x32];
const MOST_LISTINGS = 500;

export interface OutputPaths {
  readonly imagePath: string;
  readonly cdbPath?: string;
  readonly linkFile?: string;
  readonly mapPath?: string;
  /** The listing that has the image's name. */
  readonly ownListing?: string;
}

/** A .cdb has no bytes to compare, but it says where functions end. */
function endsFit({ functions }: Cdb, code: Uint8Array): boolean {
  return 2 * functions.filter(({ last }) => code[last] === RET || code[last] === RETI).length >= functions.length;
}

/** A build without `--debug` writes new listings, and leaves the .cdb of an earlier one beside them. */
function agrees({ functions, symbols }: Cdb, { module, labels, storage }: Listing): boolean {
  const listed = new Map(labels.map(({ name, address }) => [name, address]));
  for (const [name, { address }] of storage) listed.set(name, address);
  const isAt = (name: string, address: number): boolean => (listed.get(`_${name}`) ?? address) === address;
  return (
    functions.every((found) => found.module !== module || isAt(found.name, found.start)) &&
    symbols.every(
      ({ name, visibility, location, module: owner }) =>
        owner !== module || visibility === 'local' || location.kind !== 'static' || isAt(name, location.address),
    )
  );
}

function objectsIn(linkFile: string): string[] {
  const rows = readToolOutput(linkFile).split('\n');
  return rows.map((row) => row.trim()).filter((row) => /\.rel$/i.test(row));
}

/** The listings that the link file names; without one, those beside the image. */
function listingPaths(folder: string, objects: readonly string[] | undefined, isJustBuilt: boolean): string[] {
  const nearby = filesUnder(folder, objects ? 2 : 0).filter((file) => /\.rst$/i.test(file));
  if (!objects) return nearby.slice(0, MOST_LISTINGS);
  return objects.flatMap((object) => {
    const name = object.replace(/\.rel$/i, '.rst');
    // Its folder may hold a listing of that name from another source, or from an attempt that did not fit the RAM.
    const written = isJustBuilt ? findByAnyReading(name, (reading) => [reading].find(isFile)) : undefined;
    return (
      written ??
      findFrom(folder, name) ??
      findByAnyReading(name, (reading) => nearby.find((file) => basename(file) === fileNameOf(reading))) ??
      findFrom(dirname(folder), name) ??
      []
    );
  });
}

/** The C sources that were linked, and whose listing is missing or of another build. */
function sourcesWithoutListing(
  objects: readonly string[],
  listings: readonly string[],
  finder: SourceFinder,
): string[] {
  const listed = new Set(listings.map(stemOf));
  return objects
    .filter((object) => !findByAnyReading(object, (reading) => listed.has(stemOf(reading)) || undefined))
    .flatMap((object) => finder.find(object.replace(/\.rel$/i, '.c')) ?? []);
}

/** `stale` if they are of another build than `code`. */
export async function readOutputs(
  { imagePath, cdbPath, linkFile, mapPath, ownListing }: OutputPaths,
  code: Uint8Array,
  finder: SourceFinder,
  isJustBuilt: boolean,
): Promise<DebugInfo | 'stale' | undefined> {
  const listings = new Map<string, Listing>();
  const dumps = new Map<Listing, Map<string, FunctionDumps>>();
  const objects = linkFile === undefined ? undefined : objectsIn(linkFile);
  for (const path of listingPaths(dirname(imagePath), objects, isJustBuilt)) {
    const text = readToolOutput(path);
    const listing = parseListing(text, code);
    if (isJustBuilt && listing.isCompiled) dumps.set(listing, await readDumps(path, text));
    if (listing.instructions.length === 0 && !linkFile) continue;
    if (listing.fits) listings.set(path, listing);
    else if (path === ownListing) return 'stale';
  }
  const listed = [...listings.values()].flatMap(({ addresses }) => [...addresses]);
  const modules = [...listings.values()].filter(({ isCompiled }) => isCompiled).map(({ module }) => module);
  const found = parseCdb(cdbPath ? readToolOutput(cdbPath) : '', listed, modules);
  refuseBeyond('functions', found.functions.length, cdbPath ?? imagePath);
  const isStale = [...listings.values()].some((listing) => !agrees(found, listing));
  const cdb = isStale ? parseCdb('') : found;
  if (listings.size === 0 && !endsFit(cdb, code)) return 'stale';
  if (listings.size === 0 && !cdbPath) return undefined;
  const debug = await sdccDebugInfo({ code, cdb, listings, dumps, finder });
  const named = new Set([...debug.labels.map(({ address }) => address), ...debug.functions.map(({ start }) => start)]);
  const library = mapPath ? parseMap(readToolOutput(mapPath)).filter(({ address }) => !named.has(address)) : [];
  const quotes = [...listings.values()].flatMap((listing) =>
    listing.quotes.map((quote) => ({ ...quote, file: finder.find(quote.file) ?? quote.file })),
  );
  const unlisted = cdb.lines.length > 0 ? [] : sourcesWithoutListing(objects ?? [], [...listings.keys()], finder);
  return {
    ...debug,
    quotes,
    unlisted,
    staleFile: isStale ? cdbPath : undefined,
    labels: [...debug.labels, ...library],
  };
}

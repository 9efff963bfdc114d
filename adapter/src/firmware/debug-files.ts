/** Finds the debug information of an image: under its own name, under the one that it had before, or where it is said to be. */
import { dirname, extname, join } from 'node:path';
import { InputError } from '@probe51/emulator';
import { readInput, unlessBad } from '../files/errors';
import { Folders, holdsUnrelatedProjects } from '../files/folders';
import { stemOf } from '../files/paths';
import { readText } from '../files/text';
import { Image } from './image';
import { parseIntelHex } from './intel-hex';
import { isObjectFile, readKeilMap, readKeilObject, readKeilOutputs } from './keil';
import { readSdccOutputs } from './sdcc';
import type { SourceFinder } from './source-finder';
import type { DebugInfo } from './symbols';

/** `stale` if there is debug information, but of another build. */
export type Found = DebugInfo | 'stale' | undefined;

const MOST_TRIED = 30;
const BUILD_FOLDER = /^(build|obj(ects?)?|out(put)?|bin|debug|release|dist)$/i;

export async function debugBeside(path: string, image: Image, finder: SourceFinder): Promise<Found> {
  return (await readSdccOutputs(path, image.code, finder)) ?? (await readKeilOutputs(path, image, finder));
}

/** Only a linker's output that has the very same bytes counts. */
async function debugOfSameBytes(other: string, image: Image, finder: SourceFinder): Promise<Found> {
  if (/\.cdb$/i.test(other)) {
    const linked = new Folders().findFile(dirname(other), `${stemOf(other)}.ihx`);
    if (linked && !image.contains(Image.of(parseIntelHex(await readText(linked), linked, () => {})))) return undefined;
    const debug = await readSdccOutputs(other, image.code, finder);
    // Without the linker's image, the bytes in the listings have to tell.
    return linked || (typeof debug === 'object' && debug.quotes?.length) ? debug : undefined;
  }
  const bytes = readInput(other);
  const object = isObjectFile(bytes) ? await readKeilObject(other, bytes, finder) : undefined;
  return object && image.contains(object.image) ? object.debug : undefined;
}

/** Makefiles pack `main.ihx` as `firmware.hex`, and people rename what they hand out. */
export async function debugUnderOtherName(
  path: string,
  image: Image,
  newFinder: () => SourceFinder,
): Promise<[DebugInfo, SourceFinder] | undefined> {
  const folders = new Folders();
  const home = dirname(path);
  const parents = [
    home,
    ...(BUILD_FOLDER.test(stemOf(home)) && !holdsUnrelatedProjects(dirname(home)) ? [dirname(home)] : []),
  ];
  const places = parents.flatMap((parent) => [
    parent,
    ...folders.subfolders(parent).filter((folder) => BUILD_FOLDER.test(stemOf(folder))),
  ]);
  const others = [...new Set(places)].flatMap((folder) => folders.filesUnder(folder, 0, /\.(cdb|abs|omf)$|^[^.]+$/i));
  for (const other of others.filter((file) => file !== path).slice(0, MOST_TRIED)) {
    const finder = newFinder();
    const debug = await unlessBad(() => debugOfSameBytes(other, image, finder));
    if (typeof debug === 'object') return [debug, finder];
  }
  return undefined;
}

/** The file that the user has named. */
export async function debugFrom(symbols: string, image: Image, finder: SourceFinder): Promise<DebugInfo> {
  const bytes = readInput(symbols);
  let found: Found;
  if (isObjectFile(bytes) && !new Folders().findFile(dirname(symbols), `${stemOf(symbols)}.cdb`)) {
    const object = await readKeilObject(symbols, bytes, finder);
    found = image.contains(object.image) ? object.debug : 'stale';
  } else {
    found =
      (await readKeilMap(symbols, image, finder)) ??
      (await readSdccOutputs(
        join(dirname(symbols), `${stemOf(symbols)}${extname(symbols) || '.ihx'}`),
        image.code,
        finder,
      ));
  }
  if (typeof found === 'object') return found;
  throw new InputError(
    found === 'stale'
      ? 'this debug information is of another build than the image. Name the file of the same build.'
      : "this is no debug information. Name SDCC's .cdb file, or Keil's linked object or its .M51 map.",
    symbols,
  );
}

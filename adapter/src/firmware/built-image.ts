/** Reads an image that some tool has built, with whatever debug information and sources lie beside it. */
import { basename, dirname, extname, resolve } from 'node:path';
import { InputError, hexDigits } from '@probe51/emulator';
import { readCSources } from '../files/c-sources';
import { isFile } from '../files/folders';
import { distinctPaths } from '../files/paths';
import { textOf } from '../files/text';
import { projectOfImage } from '../project/of-image';
import type { Completed, Project } from '../project/project';
import { Surroundings } from '../project/surroundings';
import type { Build, ChipChoice } from './build';
import type { Change } from './changes';
import { recogniseChip } from './chip-choice';
import { debugBeside, debugFrom, debugUnderOtherName, type Found } from './debug-files';
import { Image, type Segment } from './image';
import { parseIntelHex } from './intel-hex';
import { isObjectFile, readKeilObject } from './keil';
import { readSdccOutputs } from './sdcc';
import { SourceFinder } from './source-finder';
import { readSourcesBeside } from './sources-beside';
import { NO_DEBUG_INFO } from './symbols';
import { looksLikeIntelHex } from './wrong-kind';

const MOST_NAMED = 10;

export interface ImageOptions {
  /** The chip that the user has named. */
  readonly named?: ChipChoice;
  /** From the start of a path in the debug information to the folder where those files are now. */
  readonly sourceMap?: Readonly<Record<string, string>>;
  /** A file of debug information. */
  readonly symbols?: string;
  /** It was built just now, so no source can have changed. */
  readonly isFresh?: boolean;
}

export interface BuiltImage extends Build {
  readonly changes: readonly Change[];
  /** The project that makes it, or that lies beside it. */
  readonly project?: Project;
}

async function readSegments(path: string, bytes: Buffer, onOverlap: (address: number) => void): Promise<Segment[]> {
  const extension = extname(path).toLowerCase();
  if (extension === '.bin') {
    const image = new Image();
    image.put(0, bytes, path);
    return image.segments;
  }
  const text = await textOf(bytes);
  if (['.hex', '.ihx'].includes(extension) || looksLikeIntelHex(text)) return parseIntelHex(text, path, onOverlap);
  throw new InputError(
    'this is no firmware that Probe51 knows. Name a source (.asm, .a51, .s, .c), a project file, an image (.hex, .ihx, ' +
      ".bin) or the object file from Keil's linker.",
    path,
  );
}

function warningsOn(path: string, found: Found, finder: SourceFinder, overlaps: readonly number[]): string[] {
  const warnings: string[] = [];
  if (overlaps.length > 0) {
    warnings.push(
      `${basename(path)} gives address ${hexDigits(overlaps[0], 4)}h two different values${overlaps.length > 1 ? `, and ${overlaps.length - 1} more` : ''}. ` +
        'The later one counts here; a programmer may do otherwise. Move the code that overlaps, and build again.',
    );
  }
  if (found === 'stale') {
    warnings.push(
      `The debug information beside ${basename(path)} is from another build, and is not used. Build again.`,
    );
  } else if (found?.staleFile !== undefined) {
    warnings.push(`${basename(found.staleFile)} is from another build, and is not used. Build again with --debug.`);
  }
  if (typeof found === 'object' && found.unlisted?.length) {
    const names = found.unlisted.slice(0, MOST_NAMED).map((source) => basename(source));
    warnings.push(
      `These sources have no lines, since no listing (.rst) of this build was found for them: ${names.join(', ')}. ` +
        'Build again with --debug.',
    );
  }
  if (finder.missing.size > 0) {
    const names =
      [...finder.missing].slice(0, MOST_NAMED).join(', ') + (finder.missing.size > MOST_NAMED ? ' and others' : '');
    warnings.push(
      `These sources were not found: ${names}. Say where they are with --source-map, or "sourceMap" in launch.json.`,
    );
  }
  return warnings;
}

/** `of` is the project that makes the image, where that is known already. */
export async function readBuiltImage(
  path: string,
  bytes: Buffer,
  options: ImageOptions,
  of?: Completed,
): Promise<BuiltImage> {
  const around = new Surroundings();
  const { project, isOwn } = of ? { project: of.project, isOwn: true } : await projectOfImage(path, around);
  const own = isOwn ? project : undefined;
  const newFinder = (): SourceFinder => new SourceFinder(path, options.sourceMap, own);
  let finder = newFinder();
  const overlaps: number[] = [];
  const object = isObjectFile(bytes) ? await readKeilObject(path, bytes, finder) : undefined;
  const segments = object?.image.segments ?? (await readSegments(path, bytes, (address) => overlaps.push(address)));
  const image = Image.of(segments);

  let found: Found;
  if (options.symbols !== undefined) found = await debugFrom(resolve(options.symbols), image, (finder = newFinder()));
  else if (object) found = (await readSdccOutputs(path, image.code, finder)) ?? object.debug;
  else found = await debugBeside(path, image, finder);
  if (typeof found !== 'object')
    [found, finder] = (await debugUnderOtherName(path, image, newFinder)) ?? [found, finder];
  const debug = typeof found === 'object' ? found : NO_DEBUG_INFO;
  const warnings = warningsOn(path, found, finder, object?.overlaps ?? overlaps);

  const sources = distinctPaths([...new Set(debug.lines.map(({ file }) => file))]).filter(isFile);
  const { includes, texts } = await readCSources(sources, own?.includeFolders ?? [dirname(path)]);
  const files = of?.files ?? [...texts.keys()];
  const clues = { headers: [...(debug.headers ?? []), ...includes], variables: debug.variables };
  const choice = options.named ?? recogniseChip(clues, project);
  if (sources.length === 0) {
    const beside = await readSourcesBeside(path, image, own, around);
    const better = options.named ?? (beside.choice && !beside.choice.isGuess ? beside.choice : choice);
    return { segments, debug, warnings, ...beside, choice: better, changes: [], project };
  }
  const { changedSources, describeChange } = await import('./changes');
  const changes = options.isFresh ? [] : await changedSources(path, image.code, debug, files);
  for (const change of changes)
    warnings.push(`${describeChange(change, path)}, so its lines may not match. Build again.`);
  return { segments, debug, choice, warnings, files, changes, project };
}

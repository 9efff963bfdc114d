/** What the sources beside an image without debug information can still tell. */
import { basename, dirname } from 'node:path';
import { readCSources } from '../files/c-sources';
import { unlessBad } from '../files/errors';
import { holdsUnrelatedProjects } from '../files/folders';
import { ANY_SOURCE, C_SOURCE, stemOf } from '../files/paths';
import { completeAssembly } from '../project/assembly-program';
import { looseProject, standsAlone } from '../project/loose';
import type { Project } from '../project/project';
import type { Surroundings } from '../project/surroundings';
import type { Build } from './build';
import { recogniseChip } from './chip-choice';
import { Image } from './image';

const MOST_TRIED = 12;

/** The image's namesake, or else the only program in its folder. The rest may at most turn out to have its bytes. */
async function candidates(path: string, around: Surroundings): Promise<{ likely: string[]; others: string[] }> {
  const home = dirname(path);
  const sources = around.filesUnder(home, 0, ANY_SOURCE).filter((source) => !/startup/i.test(stemOf(source)));
  const namesakes = around
    .foldersUpFrom(home)
    .slice(0, sources.length > 0 ? 1 : 2)
    .flatMap((folder) => around.filesUnder(folder, 0, ANY_SOURCE))
    .filter((source) => stemOf(source).toLowerCase() === stemOf(path).toLowerCase());
  // SDCC leaves an .asm beside its C.
  if (namesakes.length > 0)
    return { likely: [namesakes.find((source) => C_SOURCE.test(source)) ?? namesakes[0]], others: [] };
  const programs: string[] = [];
  for (const source of holdsUnrelatedProjects(home) ? [] : sources.slice(0, MOST_TRIED)) {
    if (await standsAlone(source, around)) programs.push(source);
  }
  return programs.length === 1 && sources.length <= MOST_TRIED
    ? { likely: programs, others: [] }
    : { likely: [], others: programs };
}

/** The chip, and the lines too if an assembly source gives the same bytes. `project` is the one that makes the image. */
export async function readSourcesBeside(
  path: string,
  image: Image,
  project: Project | undefined,
  around: Surroundings,
): Promise<Partial<Pick<Build, 'debug' | 'choice' | 'files' | 'notes' | 'needsLpc900'>>> {
  const { likely, others } = project ? { likely: [project.sources[0]], others: [] } : await candidates(path, around);
  for (const source of [...likely, ...others]) {
    const isLikely = likely.includes(source);
    const own = project ?? (await looseProject(source, around));
    if (C_SOURCE.test(source)) {
      const read = isLikely ? await unlessBad(() => readCSources([source], own.includeFolders)) : undefined;
      if (read)
        return { choice: recogniseChip({ headers: read.includes, variables: [] }, own), files: [...read.texts.keys()] };
      continue;
    }
    const { buildAssembly } = await import('./assembly');
    const built = await unlessBad(async () => buildAssembly((await completeAssembly(own, around)).project));
    if (!built) continue;
    const { debug, choice, files, needsLpc900 } = built;
    const assembled = Image.of(built.segments);
    if (image.contains(assembled) && image.isPaddedCopyOf(assembled)) {
      return {
        debug,
        choice,
        files,
        needsLpc900,
        notes: [`Lines: ${basename(source)} (it assembles to the same bytes).`],
      };
    }
    const note = `${basename(source)} does not assemble to the bytes of ${basename(path)}, so its lines are not used.`;
    if (isLikely) return { choice, files, needsLpc900, notes: [note] };
  }
  return {};
}

/** Decides how a project becomes an image: as it was built already, with Keil's tools, with SDCC, or by our assembler. */
import { basename, dirname, relative } from 'node:path';
import type { DialectName } from '@probe51/assembler';
import { InputError } from '@probe51/emulator';
import { BuildError, readInput } from '../files/errors';
import { isFile } from '../files/folders';
import { C_SOURCE } from '../files/paths';
import { withModulesFor, type OpenProject } from '../project/open';
import type { Project } from '../project/project';
import { UVISION_FILE } from '../project/readers';
import type { Build } from './build';
import type { ImageOptions } from './built-image';
import type { ProjectImage } from './project-image';
import { refuseWrongKind } from './wrong-kind';

export type BuildMode = 'auto' | 'never' | 'keil' | 'sdcc';

export interface BuildOptions extends ImageOptions {
  readonly build?: BuildMode;
  readonly dialect?: DialectName;
  readonly keilPath?: string;
  readonly sdccPath?: string;
}

async function imageOf(open: OpenProject, options: BuildOptions): Promise<ProjectImage | undefined> {
  if (!open.project.outputs.some(isFile)) return undefined;
  return (await import('./project-image')).projectImage(open, options);
}

function taken({ path, build }: ProjectImage, project: Project, why: string): Build {
  const note = `Image: ${relative(dirname(project.path), path)} (${why}).`;
  return { ...build, notes: [note, ...(build.notes ?? [])] };
}

async function withKeil(program: string, open: OpenProject, options: BuildOptions): Promise<Build> {
  const { project, files } = open;
  const problems = await (await import('./keil/uvision')).buildWithUvision(program, project, files);
  const image = await imageOf(open, { ...options, isFresh: true });
  if (image) return { ...taken(image, project, 'built by µVision just now'), problems };
  const cure = 'In the Output options of the target, choose "Create Executable" and "Debug Information".';
  throw new InputError(`µVision has built it, but left no ${basename(project.outputs[0])}. ${cure}`, project.path);
}

async function findKeil({ project, isAltered }: OpenProject, options: BuildOptions): Promise<string | undefined> {
  const isAsked = options.build === 'keil';
  const refuse = (problem: string): undefined => {
    if (isAsked) throw new InputError(`${problem}, or leave out the build option "keil".`, project.path);
  };
  if (isAltered) return refuse('µVision takes no further sources, defines or arguments. Put them in the project');
  if (!UVISION_FILE.test(project.path))
    return refuse('Keil builds only a µVision project, and none lists this. Add it to one');
  const program = (await import('./keil/uvision')).findUvision(options.keilPath, project);
  return (
    program ?? refuse('µVision was not found. Name its UV4.exe in the setting probe51.keilPath or with --keil-path')
  );
}

/** Only the linker knows what code under an `#if` needs, or what a project file has missed. */
async function withSdcc(open: OpenProject, options: BuildOptions): Promise<Build> {
  try {
    return await (await import('./fitting')).buildToFit(open.project, options.named, options.sdccPath);
  } catch (error) {
    const missed = error instanceof BuildError ? error.message.match(/\w+(?= is used but never defined)/g) : null;
    const larger = missed && (await withModulesFor(missed, open));
    if (!larger) throw error;
    const built = await withSdcc(larger, options);
    return { ...built, notes: [...larger.notes, ...(built.notes ?? [])] };
  }
}

async function buildAnew(open: OpenProject, options: BuildOptions): Promise<Build> {
  const { project } = open;
  const [main] = project.sources;
  const isC = C_SOURCE.test(main);
  const { build = 'auto' } = options;
  const keil = build === 'keil' || (build === 'auto' && isC) ? await findKeil(open, options) : undefined;
  if (keil) return withKeil(keil, open, options);
  refuseWrongKind(main, readInput(main), 'source');
  if (isC) return withSdcc(open, options);
  return (await import('./assembly')).buildAssembly(project, options.named?.chip, options.dialect);
}

export async function buildProject(open: OpenProject, options: BuildOptions): Promise<Build> {
  const { project, isAltered } = open;
  const { build: mode = 'auto' } = options;
  if (mode === 'never') {
    const image = await imageOf({ ...open, project: withUsualOutputs(project) }, options);
    if (image)
      return taken(image, project, `as it is, since nothing is to be built${image.doubt ? `; ${image.doubt}` : ''}`);
    const what = `there is no ${basename(withUsualOutputs(project).outputs.at(-1)!)} to run`;
    throw new InputError(`${what}. Build it, or leave out the build option "never".`, project.path);
  }
  const mayTakeImage = mode === 'auto' && project.toolchain === 'keil' && !isAltered;
  // Our assembler gives Keil's bytes, and more names.
  const first = mayTakeImage && C_SOURCE.test(project.sources[0]) ? await imageOf(open, options) : undefined;
  if (first?.isObject && !first.doubt) return taken(first, project, "Keil's own build, which fits the sources");
  try {
    const built = await buildAnew(open, options);
    const passedOver = first?.doubt && first.isObject ? [`Keil's image is not used: ${first.doubt}.`] : [];
    return { ...built, notes: [...passedOver, ...(built.notes ?? [])] };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const image = first ?? (await imageOf({ ...open, project: withUsualOutputs(project) }, options));
    if (!image) throw error;
    if (mayTakeImage && !image.doubt && image.build.debug.tool === 'keil') {
      return taken(image, project, "Keil's own build, which fits the sources; they cannot be built here");
    }
    throw BuildError.offering(error, image.path, image.doubt);
  }
}

/** Without a project file, tools put the image beside the source. */
function withUsualOutputs(project: Project): Project {
  const [main] = project.sources;
  const usual = ['', '.ihx', '.hex'].map((extension) => main.replace(/\.\w+$/, extension));
  return project.outputs.length > 0 ? project : { ...project, outputs: usual };
}

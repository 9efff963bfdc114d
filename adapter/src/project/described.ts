/** The programs that project files describe. */
import { dirname, relative } from 'node:path';
import { readingsOf } from '@probe51/assembler/code-pages';
import { unlessBad } from '../files/errors';
import { ASSEMBLY_SOURCE, C_SOURCE, hasPath } from '../files/paths';
import { assemblyPrograms } from './assembly-program';
import type { Project } from './project';
import { PROJECT_FILE, homeOf, rankOfKind, readProjectFile } from './readers';
import type { Surroundings } from './surroundings';

/** A project file may lie this deep beside the sources, as in `project/keil/`. */
const LEVELS_DOWN = 2;
const MOST_FOLDERS = 2000;
const MOST_PIECES = 2000;
const LIKELY_BUILD_FILE = /\.(rel|ihx|mk)\b|sdcc|^-?include\s/im;

export interface Described {
  readonly project: Project;
  /** The sources that its file lists, whether or not they are built. */
  readonly listed: readonly string[];
  /** The target lists other programs too, as when a student has added each exercise to one project. */
  readonly isOneOfSeveral: boolean;
}

/** The lists of sources, each with its main one first. */
async function programsOf(project: Project, around: Surroundings): Promise<string[][]> {
  const { sources } = project;
  if (!sources.some((source) => C_SOURCE.test(source))) {
    return assemblyPrograms({ ...project, sources: sources.filter((source) => ASSEMBLY_SOURCE.test(source)) }, around);
  }
  const kinds = new Map<string, string | undefined>();
  for (const source of sources) kinds.set(source, await around.mainIn(source));
  const [sure, maybe] = ['yes', 'maybe'].map((kind) => sources.filter((source) => kinds.get(source) === kind));
  // Without any, main is in a file that is included, or that is missing.
  const mains = sure.length > 0 ? sure : [maybe[0] ?? sources.find((source) => C_SOURCE.test(source))];
  return mains.map((main) => [main, ...sources.filter((source) => !mains.includes(source))]);
}

export async function describedBy(targets: readonly Project[], around: Surroundings): Promise<Described[]> {
  const described: Described[] = [];
  for (const target of targets) {
    const programs = await programsOf(target, around);
    const isOneOfSeveral = programs.length > 1;
    for (const sources of programs) {
      const project = { ...target, sources, isPartial: target.isPartial ?? isOneOfSeveral };
      const others = programs.map(([main]) => main).filter((main) => main !== sources[0]);
      described.push({ project, listed: target.sources.filter((source) => !others.includes(source)), isOneOfSeveral });
    }
  }
  return described;
}

export function projectFilesIn(folder: string, around: Surroundings): string[] {
  return [folder, around.find(folder, '.eide') ?? []]
    .flat()
    .flatMap((place) => around.filesUnder(place, 0, PROJECT_FILE))
    .sort((a, b) => rankOfKind(a) - rankOfKind(b));
}

/** The folders below one, nearest first, but for the branch `except`. */
export function foldersBelow(folder: string, around: Surroundings, except?: string): string[] {
  const found: string[] = [];
  for (let level = 0, folders = [folder]; level < LEVELS_DOWN; level++) {
    folders = folders.flatMap((parent) => around.subfolders(parent)).filter((other) => other !== except);
    folders = folders.slice(0, MOST_FOLDERS - found.length);
    found.push(...folders);
  }
  return found;
}

/** Reading every project of a large collection takes too long. One that lies aside must at least name the way here. */
async function mayReach(projectFile: string, file: string, around: Surroundings): Promise<boolean> {
  const way = relative(homeOf(projectFile), dirname(file)).replaceAll('\\', '/').toLowerCase();
  const written = await around.text(projectFile);
  // All but XML may have been read in another code page than its paths are in.
  const isInDoubt = /[^ -~]/.test(way) && !/\.uvprojx?$/i.test(projectFile);
  const readings = isInDoubt ? written.split(/[\n<>]/, MOST_PIECES).flatMap((piece) => readingsOf(piece).slice(1)) : [];
  const text = [written, ...readings].join('\n').replaceAll('\\', '/').toLowerCase();
  const start = /^(\.\.\/)*[^/]*/.exec(way)![0];
  return text.includes(way) || (!/\.uv/i.test(projectFile) && text.includes(start));
}

/** Damaged files, and those for other processors, are passed over. */
export async function targetsOf(projectFile: string, around: Surroundings): Promise<Project[]> {
  if (/makefile[^/\\]*$/i.test(projectFile) && !LIKELY_BUILD_FILE.test(await around.text(projectFile))) return [];
  return (await unlessBad(() => readProjectFile(projectFile, around))) ?? [];
}

/** What a project file says of the board, for sources and images that it does not list. A damaged one may still say it. */
export async function deviceAndClockIn(
  projectFile: string,
  around: Surroundings,
): Promise<Pick<Project, 'device' | 'clock' | 'statedIn'> | undefined> {
  const target = (await targetsOf(projectFile, around)).find(({ device }) => device !== undefined);
  const device = target?.device ?? /<Device>([^<]+)</.exec(await around.text(projectFile))?.[1];
  const isKnown =
    target !== undefined || (device !== undefined && !/<ToolsetName>ARM/.test(await around.text(projectFile)));
  return isKnown ? { device, clock: target?.clock, statedIn: projectFile } : undefined;
}

/** The project files that may list a file, in groups from the nearest outwards. */
export async function* projectFilesAround(file: string, around: Surroundings): AsyncGenerator<string[]> {
  const folders = around.foldersUpFrom(dirname(file));
  for (const [level, folder] of folders.entries()) {
    yield projectFilesIn(folder, around);
    const aside: string[] = [];
    for (const other of foldersBelow(folder, around, folders[level - 1])) {
      for (const path of projectFilesIn(other, around)) if (await mayReach(path, file, around)) aside.push(path);
    }
    yield aside;
  }
}

/** Of the project files that describe one program, only the best is kept: whole before broken, else the first. */
export function bestForEachProgram(described: readonly Described[]): Described[] {
  const faults = ({ project }: Described): number => project.missing?.length ?? 0;
  return described.filter(({ project }) => {
    const rivals = described.filter((other) => hasPath([project.sources[0]], other.project.sources[0]));
    return rivals.toSorted((a, b) => faults(a) - faults(b))[0].project.path === project.path;
  });
}

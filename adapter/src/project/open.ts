/** From what the user has named, and their options, to the one project that is built. */
import { basename, dirname, relative, resolve } from 'node:path';
import { InputError, nearest } from '@probe51/emulator';
import { isFolder } from '../files/folders';
import { ANY_SOURCE, C_SOURCE, distinctPaths, hasPath, pathKey } from '../files/paths';
import { complete, findPrograms, type Candidate } from './find';
import { looseProject } from './loose';
import type { Completed, Project } from './project';
import { Surroundings } from './surroundings';

const MOST_NAMED = 8;

export interface ProjectOptions {
  readonly target?: string;
  /** Further sources of the same program. */
  readonly sources?: readonly string[];
  readonly includePaths?: readonly string[];
  readonly defines?: Readonly<Record<string, string>>;
  readonly sdccArgs?: readonly string[];
}

export interface OpenProject extends Completed {
  /** What was found or chosen, for the user to see. */
  readonly notes: readonly string[];
  /** The options ask for another build than the project's own. */
  readonly isAltered: boolean;
}

function listOf(names: readonly string[]): string {
  const more = names.length - MOST_NAMED;
  return names.slice(0, MOST_NAMED).join(', ') + (more > 0 ? ` and ${more} more` : '');
}

function withTarget(candidates: readonly Candidate[], target: string, path: string): Candidate[] {
  const fitting = candidates.filter((candidate) => candidate.target?.toLowerCase() === target.trim().toLowerCase());
  if (fitting.length > 0) return fitting;
  const names = [...new Set(candidates.flatMap((candidate) => candidate.target ?? []))];
  if (names.length === 0) {
    throw new InputError(`no project file with targets describes it. Leave out the target "${target}".`, path);
  }
  const near = nearest(target, names);
  const cure = near ? `Did you mean "${near}"?` : `Name one of ${listOf(names.map((name) => `"${name}"`))}.`;
  throw new InputError(`there is no target "${target.slice(0, 60)}" for it. ${cure}`, candidates[0].project.path);
}

/** The first of a project file's targets is its default. Between programs, only the user can choose. */
async function choose(candidates: readonly Candidate[], path: string, around: Surroundings): Promise<Project> {
  const isDefault = ({ project, target }: Candidate): boolean =>
    candidates.find((first) => first.project.path === project.path)!.target === target;
  const programs = distinctPaths(candidates.filter(isDefault).map(({ program }) => program));
  if (programs.length === 1) return candidates[0].project;
  if (programs.length === 0) {
    const what = isFolder(path) ? 'this is a folder, with no 8051 program in it' : 'no program near it uses it';
    throw new InputError(`${what}. Name the main source, the project file or the image.`, path);
  }
  // A routine that several programs include can still be assembled and called by itself.
  if (ANY_SOURCE.test(path) && !C_SOURCE.test(path)) return looseProject(path, around);
  const names = programs.map((program) => relative(isFolder(path) ? path : dirname(path), program));
  const what = ANY_SOURCE.test(path) || /\.(h|inc)$/i.test(path) ? 'it is part of' : 'it has';
  throw new InputError(`${what} ${programs.length} programs: ${listOf(names)}. Name the one to run.`, path);
}

function withOptions(project: Project, path: string, options: ProjectOptions): Project {
  const { includePaths = [], defines, sdccArgs = [] } = options;
  const given = options.sources?.map((source) => resolve(source)) ?? [];
  // Whoever lists the sources beside a main one means those, and not the project's.
  const replaces = given.length > 0 && hasPath([project.sources[0]], path);
  const [main] = project.sources;
  const fromMain = (folder: string): string => resolve(dirname(main), folder);
  // The paths in the user's arguments count from the main source, so the build runs there.
  const base = replaces || sdccArgs.length > 0 ? { path: main, statedIn: project.statedIn ?? project.path } : {};
  const argumentFolders = sdccArgs.flatMap((arg, index) =>
    arg.startsWith('-I') ? [fromMain(arg.slice(2) || (sdccArgs[index + 1] ?? ''))] : [],
  );
  const ownArgs = project.sdccArgs.filter(
    (arg, index) => !sdccArgs.includes(/^-/.test(arg) ? arg : project.sdccArgs[index - 1]),
  );
  return {
    ...project,
    ...base,
    sources: distinctPaths([...(replaces ? [main] : project.sources), ...given]),
    isPartial: replaces || project.isPartial,
    includeFolders: [...includePaths.map((folder) => resolve(folder)), ...argumentFolders, ...project.includeFolders],
    defines: { ...project.defines, ...defines },
    memoryModel: sdccArgs.some((arg) => arg.startsWith('--model-')) ? undefined : project.memoryModel,
    sdccArgs: [...ownArgs, ...sdccArgs],
  };
}

function describe(found: Project, built: Project, candidates: readonly Candidate[], path: string): string[] {
  const notes: string[] = [];
  const [main] = found.sources;
  const short = (file: string): string => relative(dirname(found.path), file) || '.';
  if (found.path !== main) {
    const others = candidates.flatMap(({ target }) => (target === undefined || target === found.target ? [] : target));
    const target =
      others.length > 0 ? `, target "${found.target}" (--target or "target" chooses ${listOf(others)})` : '';
    notes.push(`Project: ${basename(found.path)}${target}.`);
  } else if (pathKey(main) !== pathKey(path)) {
    notes.push(`Program: ${basename(main)}, ${isFolder(path) ? 'the only one here' : `which uses ${basename(path)}`}.`);
  }
  if (found.missing?.length) notes.push(`It lists files that are not there: ${listOf(found.missing)}.`);
  return [...notes, ...addedNotes(found, built, short)];
}

function addedNotes(found: Project, built: Project, short: (file: string) => string): string[] {
  const modules = built.sources.filter((source) => !hasPath(found.sources, source)).map(short);
  const folders = built.includeFolders.filter((folder) => !hasPath(found.includeFolders, folder)).map(short);
  return [
    ...(modules.length > 0 ? [`Modules found nearby: ${listOf(modules)}.`] : []),
    ...(folders.length > 0 ? [`Includes found in: ${listOf(folders)}.`] : []),
  ];
}

/** With the modules nearby that define names which the linker has missed. Undefined if there are none. */
export async function withModulesFor(names: readonly string[], open: OpenProject): Promise<OpenProject | undefined> {
  const { project: listed } = open;
  const { project, files } = await complete({ ...listed, isPartial: true }, new Surroundings(), names);
  const notes = addedNotes(listed, project, (file) => relative(dirname(listed.path), file));
  return project.sources.length > listed.sources.length ? { ...open, project, files, notes } : undefined;
}

export async function openProject(path: string, options: ProjectOptions): Promise<OpenProject> {
  const around = new Surroundings();
  const { target, sources = [], defines = {}, sdccArgs = [] } = options;
  const all = await findPrograms(path, around);
  const chosen = await choose(target === undefined ? all : withTarget(all, target, path), path, around);
  // A source that comes with its own list is the main one, whoever else uses it.
  const isOwnList = sources.length > 0 && ANY_SOURCE.test(path) && !hasPath([chosen.sources[0]], path);
  const found = isOwnList ? await looseProject(path, around) : chosen;
  const asked = withOptions(found, path, options);
  const { project, files } = await complete(asked, around);
  const notes = describe({ ...asked, path: found.path }, project, all, path);
  return { project, files, notes, isAltered: sources.length + sdccArgs.length + Object.keys(defines).length > 0 };
}

/** From any file of a project to the programs that it belongs to. */
import { basename, dirname, join, resolve } from 'node:path';
import { InputError } from '@probe51/emulator';
import { unlessBad } from '../files/errors';
import { isFolder } from '../files/folders';
import { ANY_SOURCE, C_SOURCE, hasPath, pathKey } from '../files/paths';
import { completeAssembly } from './assembly-program';
import { completeC, type Needs } from './c-program';
import {
  describedBy,
  foldersBelow,
  projectFilesAround,
  projectFilesIn,
  targetsOf,
  bestForEachProgram,
  type Described,
} from './described';
import { looseProject, mainsUsing, standsAlone } from './loose';
import type { Completed, Project } from './project';
import { PROJECT_FILE, homeOf, readProjectFile } from './readers';
import { Surroundings } from './surroundings';

const MOST_PROGRAMS = 200;

/** A program, and the `program` and `target` that name it and no other. */
export interface Candidate {
  readonly project: Project;
  readonly program: string;
  readonly target?: string;
}

export function complete(project: Project, around: Surroundings, needs?: Needs): Promise<Completed> {
  return C_SOURCE.test(project.sources[0]) ? completeC(project, around, needs) : completeAssembly(project, around);
}

function candidatesOf(described: readonly Described[]): Candidate[] {
  return bestForEachProgram(described).map(({ project, isOneOfSeveral }) => ({
    project,
    program: isOneOfSeveral ? project.sources[0] : project.path,
    target: project.target,
  }));
}

async function looseCandidates(mains: readonly string[], around: Surroundings): Promise<Candidate[]> {
  const candidates: Candidate[] = [];
  for (const main of mains) {
    const described = await programsListing(main, around);
    candidates.push(
      ...(described.length > 0 ? described : [{ project: await looseProject(main, around), program: main }]),
    );
  }
  return candidates;
}

async function programsOfProjectFile(path: string, around: Surroundings): Promise<Candidate[]> {
  const targets = await readProjectFile(path, around);
  if (targets.length === 0) {
    throw new InputError(
      'it describes no build for an 8051 that Probe51 can read. Name the main source instead.',
      path,
    );
  }
  const described = await describedBy(targets, around);
  if (described.length > 0) return candidatesOf(described);
  const missing = targets.flatMap((target) => target.missing ?? []);
  throw new InputError(
    missing.length > 0
      ? `it lists ${missing[0]}, which is not there. Put it back, or name the main source instead.`
      : 'it lists no source. Add the sources to the project, or name the main source instead.',
    path,
  );
}

/** The programs of the nearest project files that build a file. */
async function programsListing(file: string, around: Surroundings): Promise<Candidate[]> {
  const isProgram =
    (await around.mainIn(file)) === 'yes' || (!C_SOURCE.test(file) && (await standsAlone(file, around)));
  for await (const projectFiles of projectFilesAround(file, around)) {
    const owners: Described[] = [];
    for (const projectFile of projectFiles) {
      for (const described of await describedBy(await targetsOf(projectFile, around), around)) {
        const { project, listed } = described;
        if (hasPath(listed, file) || (!isProgram && (await builds(project, file, around)))) owners.push(described);
      }
    }
    if (owners.length > 0) return candidatesOf(owners);
  }
  return [];
}

async function builds(project: Project, file: string, around: Surroundings): Promise<boolean> {
  const completed = await unlessBad(() => complete(project, around, 'conditional'));
  return hasPath(completed?.files ?? [], file);
}

/** Those of the folder's own project files or sources, or else all that lie a little below it. */
async function programsIn(root: string, around: Surroundings, looksBelow: boolean): Promise<Candidate[]> {
  const found: Candidate[] = [];
  for (const folder of [root, ...(looksBelow ? foldersBelow(root, around) : [])]) {
    const targets: Project[] = [];
    for (const path of projectFilesIn(folder, around)) targets.push(...(await targetsOf(path, around)));
    found.push(...candidatesOf(await describedBy(targets, around)));
    if (folder === root && found.length > 0) break;
    const built = new Set(found.flatMap(({ project }) => project.sources).map(pathKey));
    for (const source of around.filesUnder(folder, 0, ANY_SOURCE)) {
      if (built.has(pathKey(source)) || !(await standsAlone(source, around))) continue;
      found.push({ project: await looseProject(source, around), program: source });
    }
    if (found.length >= MOST_PROGRAMS) break;
  }
  // A project file may come after the sources that it lists.
  const described = found.filter(({ project }) => PROJECT_FILE.test(basename(project.path)));
  const listed = described.flatMap(({ project }) => project.sources);
  return found.filter((candidate) => described.includes(candidate) || !hasPath(listed, candidate.program));
}

/**
 * The programs that a source, a header, a project file or a folder stands for; the targets of one project file have the
 * default one first. Throws an `InputError` for a project file that is named, but of no use.
 */
export async function findPrograms(file: string, around = new Surroundings()): Promise<Candidate[]> {
  const path = resolve(file);
  if (isFolder(path)) return programsIn(homeOf(join(path, 'eide.json')), around, true);
  if (PROJECT_FILE.test(basename(path))) return programsOfProjectFile(path, around);
  const listing = await programsListing(path, around);
  if (listing.length > 0) return listing;
  if (await standsAlone(path, around)) return [{ project: await looseProject(path, around), program: path }];
  const users = await looseCandidates(await mainsUsing(path, around), around);
  if (users.length > 0) return users;
  if (ANY_SOURCE.test(path)) return [{ project: await looseProject(path, around), program: path }];
  for (const folder of around.foldersUpFrom(dirname(path)).slice(0, 2)) {
    const programs = await programsIn(folder, around, false);
    if (programs.length > 0) return programs;
  }
  return [];
}

/** The programs that have no project file. */
import { basename, dirname } from 'node:path';
import { publicNames } from '@probe51/assembler/links';
import { ASSEMBLY_SOURCE, C_SOURCE, hasPath, isWithin } from '../files/paths';
import { unlessBad } from '../files/errors';
import { completeAssembly, isKeilStartUp, linksWith, originOf } from './assembly-program';
import { completeC } from './c-program';
import { deviceAndClockIn, projectFilesIn } from './described';
import { SOURCE_OR_HEADER } from './kinds';
import { Nearby } from './nearby';
import { projectOfSources, type Project } from './project';
import type { Surroundings } from './surroundings';

/** How many sources are read, and how many programs are put together, in search of those that use a file. */
const MOST_READ = 1000;
const MOST_TRIED = 60;

/** A project file in the same folder is for the same board, although it does not list this source. */
export async function looseProject(main: string, around: Surroundings): Promise<Project> {
  const project = { ...projectOfSources([main]), isPartial: true };
  for (const path of projectFilesIn(dirname(main), around)) {
    const stated = await deviceAndClockIn(path, around);
    if (stated) return { ...project, ...stated };
  }
  return project;
}

/** Whether a source is a program by itself. */
export async function standsAlone(path: string, around: Surroundings): Promise<boolean> {
  if (C_SOURCE.test(path)) return (await around.mainIn(path)) !== undefined;
  const text = ASSEMBLY_SOURCE.test(path) ? await around.text(path) : '';
  return originOf(text) === 'zero' && !isKeilStartUp(text);
}

async function uses(main: string, file: string, around: Surroundings): Promise<boolean> {
  const project = { ...projectOfSources([main]), isPartial: true };
  const isBeside = dirname(main) === dirname(file);
  if (C_SOURCE.test(main)) {
    if (isKeilStartUp(await around.text(file))) return isBeside;
    return hasPath((await unlessBad(() => completeC(project, around, 'conditional')))?.files ?? [], file);
  }
  if (isBeside && linksWith(await around.text(main), await around.text(file))) return true;
  return hasPath((await completeAssembly(project, around)).files, file);
}

/** Putting programs together is slow, and in vain where nothing names the file or anything in it. */
async function isMentioned(file: string, others: readonly string[], around: Surroundings): Promise<boolean> {
  if (ASSEMBLY_SOURCE.test(file)) return true;
  const { functions, variables } = await around.outline(file);
  if (functions.some(({ interrupt, name }) => interrupt !== undefined || /^(put|get)char$/.test(name))) return true;
  const defined = C_SOURCE.test(file) ? [...functions.map(({ name }) => name), ...variables] : [];
  const words = [basename(file), ...defined].map((word) => word.toLowerCase());
  for (const other of others) {
    const text = (await around.text(other)).toLowerCase();
    if (words.some((word) => text.includes(word))) return true;
  }
  return false;
}

/** Assembly that offers no name, as an exercise does not, is no part of a C program. */
async function mayServeC(file: string, around: Surroundings): Promise<boolean> {
  if (!ASSEMBLY_SOURCE.test(file)) return true;
  const text = await around.text(file);
  return isKeilStartUp(text) || publicNames(text).length > 0;
}

async function mayUse(source: string, file: string, around: Surroundings): Promise<boolean> {
  if (C_SOURCE.test(source)) return (await around.mainIn(source)) !== undefined;
  const text = ASSEMBLY_SOURCE.test(source) && !C_SOURCE.test(file) ? await around.text(source) : '';
  return /include|exte?rn|\.globl/i.test(text) && !text.includes('File Created by SDCC');
}

/** The main sources of the nearest programs that include a file, or link with it. */
export async function mainsUsing(file: string, around: Surroundings): Promise<string[]> {
  const read: string[] = [];
  const servesC = await mayServeC(file, around);
  let tried = 0;
  for (const ring of new Nearby(dirname(file), around).rings()) {
    const files: string[] = [];
    for (const { folder, depth } of ring) {
      if (read.length + files.length < MOST_READ)
        files.push(...around.filesUnder(folder, depth, SOURCE_OR_HEADER).slice(0, MOST_READ));
    }
    const others = files.filter((other) => other !== file && (servesC || !C_SOURCE.test(other)));
    read.push(...others);
    const users: string[] = [];
    for (const source of (await isMentioned(file, read, around)) ? others : []) {
      if (!(await mayUse(source, file, around)) || (C_SOURCE.test(source) && ++tried > MOST_TRIED)) continue;
      if (await uses(source, file, around)) users.push(source);
    }
    const programs: string[] = [];
    for (const user of users) if (await standsAlone(user, around)) programs.push(user);
    if (users.length > 0) return programs.length > 0 ? programs : users;
    // A source that could be a program is no part of one that lies far away.
    if (ASSEMBLY_SOURCE.test(file) && !ring.every(({ folder }) => isWithin(dirname(file), folder))) break;
  }
  return [];
}

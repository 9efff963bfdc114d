/** Builds sources that are written in SDCC's C. */
import { dirname, sep } from 'node:path';
import { readText } from '../../files/text';
import type { Build, ChipChoice } from '../build';
import type { ChipClues } from '../chip-choice';
import type { Variable } from '../symbols';
import { UNSIGNED_CHAR } from '../types';
import { compileWithDumps } from './i-code';
import { isC, isObjectOrLibrary, type BuildJob } from './job';
import { link } from './link';
import { SourceCopies } from './source-copies';

export interface CompileOptions {
  /** Asked before linking, which needs the chip's memory sizes. */
  readonly chooseChip: (clues: ChipClues) => ChipChoice;
  /** SDCC's program or folder, where the user has named it. */
  readonly sdccPath?: string;
}

async function compile(job: BuildJob, source: string): Promise<string> {
  const copy = job.copies.for(source);
  const object = job.objectPathFor(copy);
  const args = [...job.args, ...job.copies.includeArguments(source)];
  await compileWithDumps(job, ['-mmcs51', '--debug', ...args, '-c', copy, '-o', dirname(object) + sep]);
  return object;
}

/** The SFRs that a compiled source declares, which are known before it is linked. */
async function declaredSfrs(object: string): Promise<Variable[]> {
  const [beforeBits] = (await readText(object.replace(/\.rel$/, '.asm'))).split('special function bits');
  return [...beforeBits.matchAll(/^_(\w+)\s*=\s*0x00([89a-f][0-9a-f])$/gim)].map(([, name, digits]) => ({
    name,
    type: UNSIGNED_CHAR,
    location: { kind: 'static', space: 'direct', address: parseInt(digits, 16) },
  }));
}

export async function buildSdccC(job: BuildJob, { chooseChip }: CompileOptions): Promise<Build> {
  const { sources } = job.project;
  const texts = sources.filter((source) => !isObjectOrLibrary(source));
  if (SourceCopies.areNeeded(texts, job.files)) await job.copies.write(texts, job.files);
  const objects: string[] = [];
  for (const source of sources) objects.push(await (isC(source) ? compile(job, source) : job.objectOf(source)));
  const variables = isC(sources[0]) ? await declaredSfrs(objects[0]) : [];
  const choice = chooseChip({ headers: job.headerNames, variables });
  const { segments, debug, notices } = await link(job, objects, choice.chip, { args: job.args });
  return { segments, debug, choice, warnings: notices, problems: job.problems, files: job.paths };
}

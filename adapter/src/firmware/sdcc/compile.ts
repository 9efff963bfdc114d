/** Builds C sources with SDCC, in a temporary folder. */
import { mkdtempSync } from 'node:fs';
import { basename, dirname, join, sep } from 'node:path';
import { isFile } from '../../files/folders';
import { fileNameOf } from '../../files/paths';
import { readText } from '../../files/text';
import type { Project } from '../../project/project';
import type { Build, ChipChoice } from '../build';
import type { ChipClues } from '../chip-choice';
import { buildInItsDialect } from '../keil-c/dialect';
import { UNSIGNED_CHAR, type DebugInfo, type Variable } from '../symbols';
import { compileWithDumps } from './i-code';
import { findSdcc } from './installation';
import { BuildJob, isC, isObjectOrLibrary } from './job';
import { link } from './link';
import { SourceCopies } from './source-copies';
import { inTemporaryFolder } from './temporary-folder';
import { Toolchain } from './toolchain';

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

async function buildSdccC(job: BuildJob, { chooseChip }: CompileOptions): Promise<Build> {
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

/** Code without its lines runs all the same, so only a warning tells why no breakpoint holds there. */
function lostLines({ lines }: DebugInfo, main: string): string[] {
  const lost = [...new Set(lines.map(({ file }) => file))].filter((file) => !isFile(file)).map(fileNameOf);
  if (lines.length > 0 && lost.length === 0) return [];
  return [
    `SDCC's listings do not lead to the lines of ${lost.join(', ') || basename(main)}, so breakpoints and steps cannot ` +
      'stop there. Check any #line that names it, and give the file and its folders names of English letters and digits.',
  ];
}

/** Builds SDCC's C as it is, and Keil's through a translation. */
export async function buildC(project: Project, options: CompileOptions): Promise<Build> {
  const [main] = project.sources;
  const installation = findSdcc(main, options.sdccPath);
  const build = await inTemporaryFolder(async (folder) => {
    const toolchain = new Toolchain(installation, { working: dirname(project.path), temporary: folder }, main);
    const systemFolders = await toolchain.headerFolders();
    const job = new BuildJob(project, toolchain, folder);
    const asSdcc = (): Promise<Build> => job.explaining(() => buildSdccC(job, options));
    const asKeil = async (): Promise<Build> => {
      const { buildKeilC } = await import('../keil-c/build');
      const own = new BuildJob(project, toolchain, mkdtempSync(join(folder, 'keil-')));
      return own.explaining(() => buildKeilC(own, systemFolders, options));
    };
    if (project.toolchain === 'keil') return asKeil();
    await job.readFiles(systemFolders);
    return project.toolchain ? asSdcc() : buildInItsDialect([...job.files.values()], asSdcc, asKeil);
  });
  return { ...build, warnings: [...build.warnings, ...lostLines(build.debug, main)] };
}

import { dirname, join, resolve } from 'node:path';
import { InputError } from '@probe51/emulator';
import { isNumberedLabel } from './core/names';
import type { Job } from './core/pass-state';
import { DIALECTS } from './dialects';
import { LIMITS } from './limits';
import { diagnosticsOf } from './passes/diagnostics';
import { buildImage } from './passes/image';
import { Pass } from './passes/pass';
import { DISK, Sources, type SourceFile } from './source/files';
import { isForeign } from './source/foreign';
import { publicNames } from './source/links';
import { recogniseDialect } from './source/recognise';
import type { Definition } from './symbols';
import type { AssembleOptions, Assembly, AssemblySymbol } from './types';

/** An assembly together with its last pass, from which the listing and the language server learn the rest. */
export interface Analysis {
  readonly assembly: Assembly;
  readonly pass: Pass;
  /** The source is plainly not for an 8051. */
  readonly foreign: boolean;
}

export const SOURCE_NAME = /\.(asm|a51|s|src)$/i;

function definitionsOf(pass: Pass): Definition[] {
  return pass.modules.flatMap(({ names }) => [...names.table.current.values()]);
}

function settle(job: Job): Pass {
  let pass = new Pass(job);
  let work = 0;
  while (!pass.stopped && !pass.isSettled()) {
    work += pass.charactersRead;
    if (pass.number === LIMITS.passes || work > 3 * LIMITS.characters) {
      const at = pass.movingSymbol()?.token ?? { file: job.modules[0].path, line: 1, start: 0, end: 0 };
      const cure = 'Define what ORG, DS, IF and EQU depend on before they use it.';
      pass.error(at, `Addresses still change after ${pass.number} passes. ${cure}`);
      return pass;
    }
    pass = new Pass(job, pass);
  }
  // With no other error, a name can only lack a value by depending on itself.
  if (!pass.missesNames && !pass.reports.some(({ severity }) => severity === 'error')) {
    for (const { known, token, name } of definitionsOf(pass)) {
      if (!known && token) pass.error(token, `${name} has no value, because its definition goes round in a circle.`);
    }
  }
  return pass;
}

/** For each EXTRN name that is missing, the first source beside the main one that makes it public. */
function modulesFor({ unresolved, job, files }: Pass): SourceFile[] {
  const folder = dirname(job.modules[0].path);
  const wanted = new Set([...unresolved].map((name) => name.toUpperCase()));
  const found: SourceFile[] = [];
  for (const name of wanted.size > 0 ? job.sources.list(folder) : []) {
    const path = join(folder, name);
    const file = SOURCE_NAME.test(name) && !files.has(path) && job.sources.findIfReadable(name, folder);
    if (!file) continue;
    const offered = publicNames(file.text).filter((key) => wanted.delete(key));
    if (offered.length > 0) found.push(file);
  }
  return found;
}

function symbolsOf(pass: Pass): AssemblySymbol[] {
  return definitionsOf(pass).flatMap(({ kind, name, token, value, known, space, size, register, usedAs }) => {
    if (!token || !known || kind === 'segment') return [];
    const isLabel = kind === 'label';
    const isLocal = token.scope !== undefined || isNumberedLabel(token);
    const { file, line, start, end } = token;
    return { file, line, start, end, name, value, space, isLabel, size, register, usedAs, isLocal };
  });
}

export function analyse(
  path: string,
  options: AssembleOptions = {},
  toleratesMissing?: Job['toleratesMissing'],
): Analysis {
  const sources = new Sources(options.reader ?? DISK);
  const modules = [...new Set([path, ...(options.modules ?? [])].map((name) => resolve(name)))].map((name) => {
    const file = sources.get(name);
    if (!file) throw new InputError('there is no such file. Check the path.', name);
    return file;
  });
  const job: Job = {
    sources,
    modules,
    dialect: DIALECTS[options.dialect ?? recogniseDialect(modules[0], sources)],
    options: { ...options, includeFolders: options.includeFolders?.map((folder) => resolve(folder)) },
    fixedChip: options.chip && { chip: options.chip, basis: 'option', reason: 'that chip was asked for' },
    projectChip: options.projectChip,
    toleratesMissing,
    lexed: new Map(),
  };
  let pass = settle(job);
  while (!options.modules?.length && !pass.stopped) {
    const more = modulesFor(pass);
    if (more.length === 0) break;
    modules.push(...more);
    pass = settle(job);
  }
  const segments = pass.stopped ? [] : buildImage(pass);
  const fault = pass.reports.find(({ severity }) => severity === 'error');
  const foreign = fault !== undefined && isForeign(modules[0].text);
  if (foreign) {
    pass.reports.length = pass.undecided.length = 0;
    pass.error(fault.span, 'This does not look like 8051 assembly. Is the file for another processor?');
  }
  const assembly: Assembly = {
    segments,
    lines: pass.emissions,
    symbols: symbolsOf(pass),
    diagnostics: diagnosticsOf(pass),
    chip: pass.choice.chip,
    chipBasis: pass.choice.basis,
    chipReason: pass.choice.reason,
    dialect: job.dialect.name,
    files: [...pass.files],
  };
  return { assembly, pass, foreign };
}

/** Faults in the source come back as diagnostics. Throws an InputError only if a named file cannot be read. */
export function assembleFile(path: string, options?: AssembleOptions): Assembly {
  return analyse(path, options).assembly;
}

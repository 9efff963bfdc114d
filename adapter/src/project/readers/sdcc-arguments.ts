/** Takes from a command line of SDCC what decides the program. Nothing else of it is ever passed on. */
import { parse } from 'shell-quote';
import type { Project } from '../project';
import { definesOf } from './documents';
import type { ProjectFolder } from './project-folder';

const PLACEMENT = /^--((code|xram|iram|data|idata|stack|xstack)-(loc|size)|max-allocs-per-node|disable-warning)$/;
const SWITCH = new RegExp(
  '^(--(std-[a-z0-9]+|opt-code-(size|speed)|stack-auto|xstack|no-xinit-opt|f(un)?signed-char|(int-long|float)-reent|' +
    'fomit-frame-pointer|no(overlay|invariant|gcse|induction|loopreverse|labelopt)|no-peep|peep-(return|asm)|' +
    'all-callee-saves|acall-ajmp|parms-in-bank1|less-pedantic|fdollars-in-identifiers)|-Wl,?-b ?\\w+=\\w+|-U\\w+)$',
);
const MEMORY_MODELS = ['small', 'medium', 'large'] as const;

/** The commands of a line for the shell, as their words. Its variables stand for nothing. */
export function splitCommands(line: string): string[][] {
  const commands: string[][] = [[]];
  try {
    // Makefiles from Windows have backslashes in their paths.
    for (const entry of parse(line.replace(/\\(?=[\w.\x80-\uffff])/g, '/'))) {
      if (typeof entry === 'string') commands.at(-1)!.push(entry);
      else if ('pattern' in entry) commands.at(-1)!.push(entry.pattern);
      else commands.push([]);
    }
  } catch {
    return [];
  }
  return commands;
}

export function readSdccArguments(
  words: readonly string[],
  folder: ProjectFolder,
): Pick<Project, 'includeFolders' | 'defines' | 'memoryModel' | 'sdccArgs'> {
  const valuesOf = (flag: string): string[] =>
    words.flatMap((word, index) => (word.startsWith(flag) ? [word.slice(2) || (words[index + 1] ?? '')] : []));
  const kept = new Map<string, string[]>();
  for (const [index, word] of words.entries()) {
    const [flag, value = words[index + 1] ?? ''] = word.split('=');
    if (SWITCH.test(word)) kept.set(word, [word]);
    else if (PLACEMENT.test(flag) && /^(0x[\da-f]+|\d+)$/i.test(value)) kept.set(flag, [flag, value]);
  }
  return {
    includeFolders: folder.folders(valuesOf('-I')),
    defines: definesOf(valuesOf('-D')),
    memoryModel: MEMORY_MODELS.findLast((model) => words.includes(`--model-${model}`)),
    sdccArgs: [...kept.values()].flat(),
  };
}

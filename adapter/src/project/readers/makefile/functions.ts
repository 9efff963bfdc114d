/** GNU make's functions on text and file names. One that is not known gives nothing, and none runs anything. */
import { relative } from 'node:path';
import type { ProjectFolder } from '../project-folder';
import { splitCommands } from '../sdcc-arguments';
import { expandWildcard, fitsWildcard } from '../wildcards';

const LEVELS_DOWN = 8;

export function wordsOf(text = ''): string[] {
  return text.split(/\s+/).filter(Boolean);
}

/** What the pattern's `%` stands for in a word; undefined if the word does not fit. */
export function stemBy(pattern: string, word: string): string | undefined {
  const at = pattern.indexOf('%');
  if (at < 0) return pattern === word ? '' : undefined;
  const [before, after] = [pattern.slice(0, at), pattern.slice(at + 1)];
  const fits = word.length >= pattern.length - 1 && word.startsWith(before) && word.endsWith(after);
  return fits ? word.slice(before.length, word.length - after.length) : undefined;
}

export function replaceByPattern(from: string, to: string, text: string): string {
  const replace = (word: string): string => {
    const stem = stemBy(from.trim(), word);
    return stem === undefined ? word : to.trim().replace('%', () => stem);
  };
  return wordsOf(text).map(replace).join(' ');
}

/** Makefiles often list their sources with `find` or `ls`, so those are understood. */
function imitateShell(line: string, folder: ProjectFolder): string[] {
  const [[command, ...args] = []] = splitCommands(line);
  if (command === 'pwd') return ['.'];
  if (command === 'ls') return args.flatMap((pattern) => expandWildcard(pattern, folder));
  if (command !== 'find') return [];
  const firstOption = args.findIndex((arg) => arg.startsWith('-'));
  const roots = args.slice(0, Math.max(0, firstOption));
  const names = args.filter((_, index) => /^-i?name$/.test(args[index - 1]));
  const depth = Number(args.find((_, index) => args[index - 1] === '-maxdepth') ?? LEVELS_DOWN);
  return roots
    .flatMap((root) => folder.around.filesUnder(folder.resolve(root), Math.min(depth, LEVELS_DOWN) - 1))
    .map((path) => relative(folder.path, path).replaceAll('\\', '/'))
    .filter((path) => names.some((name) => fitsWildcard(name, path.replace(/^.*\//, ''))));
}

type MakeFunction = (args: readonly string[], folder: ProjectFolder) => string | readonly string[];

const onEachWord =
  (change: (word: string) => string): MakeFunction =>
  ([text]) =>
    wordsOf(text).map(change);

const filtering =
  (keeps: boolean): MakeFunction =>
  ([patterns, text]) => {
    const fitting = wordsOf(patterns);
    return wordsOf(text).filter((word) => fitting.some((pattern) => stemBy(pattern, word) !== undefined) === keeps);
  };

const FUNCTIONS: Readonly<Record<string, MakeFunction>> = {
  subst: ([from, to = '', text = '']) => (from === '' ? text : text.replaceAll(from, () => to)),
  patsubst: ([from, to = '', text = '']) => replaceByPattern(from, to, text),
  strip: ([text]) => wordsOf(text),
  findstring: ([wanted, text = '']) => (text.includes(wanted) ? wanted : ''),
  filter: filtering(true),
  'filter-out': filtering(false),
  sort: ([text]) => [...new Set(wordsOf(text))].sort(),
  word: ([number, text]) => wordsOf(text)[Number(number) - 1] ?? '',
  firstword: ([text]) => wordsOf(text).slice(0, 1),
  lastword: ([text]) => wordsOf(text).slice(-1),
  or: (args) => args.find((arg) => arg.trim()) ?? '',
  dir: onEachWord((word) => word.slice(0, word.lastIndexOf('/') + 1) || './'),
  notdir: onEachWord((word) => word.slice(word.lastIndexOf('/') + 1)),
  basename: onEachWord((word) => word.replace(/\.[^./]*$/, '')),
  suffix: onEachWord((word) => /\.[^./]*$/.exec(word)?.[0] ?? ''),
  addprefix: ([prefix, text]) => wordsOf(text).map((word) => prefix.trim() + word),
  addsuffix: ([suffix, text]) => wordsOf(text).map((word) => word + suffix.trim()),
  // Paths stay relative, since make cannot take the spaces that the project's own may have.
  abspath: onEachWord((word) => word.replace(/\/$/, '')),
  realpath: onEachWord((word) => word.replace(/\/$/, '')),
  wildcard: ([patterns], folder) => wordsOf(patterns).flatMap((pattern) => expandWildcard(pattern, folder)),
  shell: (args, folder) => imitateShell(args.join(), folder),
};

export function applyFunction(name: string, args: readonly string[], folder: ProjectFolder): string {
  return Object.hasOwn(FUNCTIONS, name) ? [FUNCTIONS[name](args, folder)].flat().join(' ') : '';
}

/**
 * Copies of a project's files, for where SDCC cannot take them as they are. It reads no UTF-16, fails on a name such as
 * `main (1).c`, mixes up two modules of one name, and needs plain paths.
 */
import { copyFileSync, mkdirSync, writeFileSync } from 'node:fs';
import { basename, dirname, extname, join, parse, relative, resolve, sep } from 'node:path';
import { findByAnyReading, utf16Order } from '@probe51/assembler/code-pages';
import { readInput, type BuildProblem } from '../../files/errors';
import { filesUnder, isFile, isFolder } from '../../files/folders';
import { isWithin, pathKey } from '../../files/paths';
import { textOf } from '../../files/text';
import { isPlainPath } from './plain-paths';
import type { Include, SourceFile } from './source-files';

/** What is copied of a folder that SDCC is to search. */
const SEARCHED_FILE = /\.(h|c|inc|def|asm|s|lib|rel)$/i;
const LEVELS_DOWN = 3;
const MOST_COPIED = 2000;

const isUtf16 = (bytes: Buffer): boolean => utf16Order(bytes) !== undefined;
const withSlashes = (path: string): string => path.replaceAll('\\', '/');

/** A name ends up in labels, where the assembler refuses punctuation. */
function plainName(path: string): string {
  return basename(path).replace(/[^\w. -]/g, '_');
}

/** As SDCC spells it in debug information. */
function moduleName(path: string): string {
  return basename(path, extname(path)).replace(/\W/g, '_').toLowerCase();
}

/** Only the names in `#include` change, so lines keep their numbers and strings their bytes. A stray backslash after
 * one is dropped, since Keil does not let it swallow the next line. */
async function redirected({ bytes, includes }: SourceFile, target: (include: Include) => string): Promise<Buffer> {
  const narrow = isUtf16(bytes) ? Buffer.from(await textOf(bytes)) : bytes;
  const rows = narrow
    .toString('latin1')
    .replace(/^\xef\xbb\xbf/, '')
    .split('\x1a')[0]
    .split(/\r\n?|\n/);
  for (const include of includes) {
    const index = include.line - 1;
    if (!include.path || index >= rows.length) continue;
    rows[index] = rows[index].replace(
      /(#\s*include\s*)["<][^">]+[">](\s*\\$)?/,
      (_, start: string) => start + Buffer.from(target(include)).toString('latin1'),
    );
  }
  return Buffer.from(`${rows.join('\n')}\n`, 'latin1');
}

export class SourceCopies {
  private readonly copies = new Map<string, string>();
  private readonly originals = new Map<string, string>();
  private readonly argumentCopies = new Map<string, string>();

  constructor(
    /** The build's temporary one. */
    private readonly folder: string,
    /** Where the tools run. */
    private readonly workingFolder: string,
  ) {}

  /** `sources` are given to the tools, and `files` are the C among them with its headers. */
  static areNeeded(sources: readonly string[], files: ReadonlyMap<string, SourceFile>): boolean {
    return (
      new Set(sources.map(moduleName)).size < sources.length ||
      sources.some((path) => !isPlainPath(path) || plainName(path) !== basename(path)) ||
      sources.some((path) => isUtf16(files.get(path)?.bytes ?? readInput(path))) ||
      [...files.values()].some(
        ({ path, bytes, includes }) =>
          !isPlainPath(path) || isUtf16(bytes) || includes.some(({ needsHelp }) => needsHelp),
      )
    );
  }

  /** Each copy gets a folder of its own, so that no include finds it by chance. */
  async write(sources: readonly string[], files: ReadonlyMap<string, SourceFile>): Promise<void> {
    const modules = new Set<string>();
    for (const path of new Set([...sources, ...files.keys()])) {
      const { name: stem, ext } = parse(plainName(path));
      let name = stem + ext.toLowerCase();
      if (sources.includes(path)) {
        for (let count = 2; modules.has(moduleName(name)); count++) name = `${stem}_${count}${ext.toLowerCase()}`;
        modules.add(moduleName(name));
      }
      const copy = join(this.folder, 'copies', `${this.copies.size}`, name);
      this.copies.set(path, copy);
      this.originals.set(pathKey(copy), path);
    }
    for (const [path, copy] of this.copies) {
      const file = files.get(path) ?? { path, bytes: readInput(path), text: '', includes: [] };
      mkdirSync(dirname(copy), { recursive: true });
      writeFileSync(copy, await redirected(file, (include) => this.nameOf(include, copy)));
    }
  }

  /** Never a whole path, since that of the temporary folder or of SDCC itself may not be plain. */
  private nameOf({ path = '', isSystem, name, needsHelp }: Include, includer: string): string {
    if (isSystem && !needsHelp) return `<${name}>`;
    if (!isSystem || isWithin(this.folder, path))
      return `"${withSlashes(relative(dirname(includer), this.for(path)))}"`;
    const depth = withSlashes(name).split('/').filter(Boolean).length;
    return `<${path.split(sep).slice(-depth).join('/')}>`;
  }

  /** An argument for a tool. If it names a file or a folder that the tool may be unable to open, that is replaced. */
  plainArgument(arg: string): string {
    if (process.platform !== 'win32' || isPlainPath(arg)) return arg;
    const [, option = '', written] = /^(-[IL]|--[\w-]+=)?([^-].*)$/.exec(arg) ?? [];
    if (!written) return arg;
    const path = resolve(this.workingFolder, written);
    const isInclude = option === '-I';
    if (isWithin(this.folder, path) || !(isInclude || isFile(path) || isFolder(path))) return arg;
    const fromHere = relative(this.workingFolder, path) || '.';
    return option + (isPlainPath(fromHere) ? fromHere : this.copyOfArgument(path));
  }

  private copyOfArgument(path: string): string {
    let copy = this.argumentCopies.get(path);
    if (copy !== undefined) return copy;
    const home = join(this.folder, 'arguments', `${this.argumentCopies.size}`);
    mkdirSync(home, { recursive: true });
    this.argumentCopies.set(path, (copy = isFile(path) ? join(home, plainName(path)) : home));
    for (const file of isFile(path) ? [path] : filesUnder(path, LEVELS_DOWN, SEARCHED_FILE).slice(0, MOST_COPIED)) {
      const target = join(copy, relative(path, file));
      mkdirSync(dirname(target), { recursive: true });
      if (isFile(file)) copyFileSync(file, target);
      this.originals.set(pathKey(target), file);
    }
    return copy;
  }

  private originalOf(path: string): string | undefined {
    return findByAnyReading(path, (reading) => this.originals.get(pathKey(reading)));
  }

  isCopy(path: string): boolean {
    return this.originalOf(path) !== undefined;
  }

  /** What to give the tools in place of `source`. */
  for(source: string): string {
    return this.copies.get(source) ?? source;
  }

  /** What was not copied, as when a macro names a header, is still found where it is. */
  includeArguments(source: string): string[] {
    return this.copies.has(source) ? [`-I${dirname(source)}`] : [];
  }

  /** A message that may name copies in its text too. */
  restoreProblem<Problem extends BuildProblem>(problem: Problem): Problem {
    const message = problem.message.replace(/(?<= at )\S.*?(?=:\d+$)/, (file) => basename(this.restore({ file }).file));
    return { ...this.restore(problem), message };
  }

  /** The same place, in the user's own file. */
  restore<Place extends { readonly file?: string }>(place: Place): Place {
    const original = place.file && this.originalOf(place.file);
    return original ? { ...place, file: original } : place;
  }
}

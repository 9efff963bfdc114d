/**
 * Copies of a project's files, for where SDCC cannot take them as they are. It reads no UTF-16, fails on a name such as
 * `main (1).c`, mixes up two modules of one name, and on Windows opens no path outside the system's code page.
 */
import { mkdirSync, writeFileSync } from 'node:fs';
import { basename, dirname, extname, join, parse, relative } from 'node:path';
import { readInput, type BuildProblem } from '../../files/errors';
import { pathKey } from '../../files/paths';
import { textOf } from '../../files/text';
import type { Include, SourceFile } from './source-files';

export function isPlainPath(path: string): boolean {
  return /^[\w ./\\:()+,@~=[\]-]*$/.test(path);
}

function isWide(bytes: Buffer): boolean {
  return bytes.subarray(0, 400).filter((byte) => byte === 0).length > 2;
}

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
  const narrow = isWide(bytes) ? Buffer.from(await textOf(bytes)) : bytes;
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

  /** `sources` are given to the tools, and `files` are the C among them with its headers. */
  static areNeeded(sources: readonly string[], files: ReadonlyMap<string, SourceFile>): boolean {
    return (
      new Set(sources.map(moduleName)).size < sources.length ||
      sources.some((path) => !isPlainPath(path) || plainName(path) !== basename(path)) ||
      sources.some((path) => isWide(files.get(path)?.bytes ?? readInput(path))) ||
      [...files.values()].some(
        ({ path, bytes, includes }) =>
          !isPlainPath(path) || isWide(bytes) || includes.some(({ needsHelp }) => needsHelp),
      )
    );
  }

  /** Each copy gets a folder of its own below `folder`, so that no include finds it by chance. */
  async write(sources: readonly string[], files: ReadonlyMap<string, SourceFile>, folder: string): Promise<void> {
    const modules = new Set<string>();
    for (const path of new Set([...sources, ...files.keys()])) {
      const { name: stem, ext } = parse(plainName(path));
      let name = stem + ext.toLowerCase();
      if (sources.includes(path)) {
        for (let count = 2; modules.has(moduleName(name)); count++) name = `${stem}_${count}${ext.toLowerCase()}`;
        modules.add(moduleName(name));
      }
      const copy = join(folder, `${this.copies.size}`, name);
      this.copies.set(path, copy);
      this.originals.set(pathKey(copy), path);
    }
    const target = ({ path = '', isSystem, name, needsHelp }: Include): string => {
      if (isSystem && !needsHelp) return `<${name}>`;
      return `"${(isSystem ? path : join('..', relative(folder, this.for(path)))).replaceAll('\\', '/')}"`;
    };
    for (const [path, copy] of this.copies) {
      const file = files.get(path) ?? { path, bytes: readInput(path), text: '', includes: [] };
      mkdirSync(dirname(copy), { recursive: true });
      writeFileSync(copy, await redirected(file, target));
    }
  }

  isCopy(path: string): boolean {
    return this.originals.has(pathKey(path));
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
    const original = place.file && this.originals.get(pathKey(place.file));
    return original ? { ...place, file: original } : place;
  }
}

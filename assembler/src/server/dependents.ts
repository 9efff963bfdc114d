/** Finds the sources that include a file, or link with it. */
import { readdirSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { externalNames, includedNames, publicNames } from '../source/links';

export const ASSEMBLY_FILE = /\.(asm|a51|s|src|inc|mcu)$/i;
/** A workspace may be a whole home folder. */
const MOST_ENTRIES = 20_000;

interface Links {
  /** File names without their folders, in lower case. */
  readonly includes: ReadonlySet<string>;
  readonly externals: readonly string[];
  readonly publics: readonly string[];
}

function listFolder(folder: string): { files: string[]; folders: string[]; count: number } {
  try {
    const entries = readdirSync(folder, { withFileTypes: true });
    const folders = entries.filter((entry) => entry.isDirectory() && !/^(\.|node_modules$)/.test(entry.name));
    const files = entries.filter((entry) => !entry.isDirectory());
    const pathOf = ({ name }: { name: string }): string => join(folder, name);
    return { files: files.map(pathOf), folders: folders.map(pathOf), count: entries.length };
  } catch {
    return { files: [], folders: [], count: 0 };
  }
}

function filesBelow(roots: readonly string[]): string[] {
  const found: string[] = [];
  const queue = [...roots];
  for (let seen = 0, index = 0; index < queue.length && seen < MOST_ENTRIES; index++) {
    const { files, folders, count } = listFolder(queue[index]);
    for (const file of files) found.push(file);
    for (const folder of folders) queue.push(folder);
    seen += count;
  }
  return found;
}

/** The files that may belong with those of one folder. */
interface Listed {
  readonly assembly: readonly string[];
  /** By their names in lower case. An include file may have any ending. */
  readonly others: ReadonlyMap<string, readonly string[]>;
}

function sortOut(paths: readonly string[]): Listed {
  const others = new Map<string, string[]>();
  for (const path of paths.filter((candidate) => !ASSEMBLY_FILE.test(candidate))) {
    const name = basename(path).toLowerCase();
    (others.get(name) ?? others.set(name, []).get(name)!).push(path);
  }
  return { assembly: paths.filter((path) => ASSEMBLY_FILE.test(path)), others };
}

export class Dependents {
  folders: readonly string[] = [];
  private readonly links = new Map<string, Links>();
  private readonly neighbours = new Map<string, Listed>();
  private inWorkspace: string[] | undefined;

  constructor(
    private readonly textOf: (path: string) => string,
    private readonly openPaths: () => string[],
  ) {}

  /** One file's text has changed or, without a path, anything may have. */
  forget(path?: string): void {
    if (path !== undefined) return void this.links.delete(path);
    this.links.clear();
    this.neighbours.clear();
    this.inWorkspace = undefined;
  }

  /** The programs that `path` may be part of, likeliest first. Only assembling them can tell for sure. */
  programsWith(path: string): string[] {
    const candidates = this.candidatesFor(path);
    const reached = new Set([path]);
    const included = new Set<string>();
    for (const file of reached) {
      const name = basename(file).toLowerCase();
      const publics = new Set(this.linksOf(file).publics);
      for (const other of candidates.filter((candidate) => candidate !== file)) {
        const { includes, externals } = this.linksOf(other);
        if (includes.has(name)) included.add(file);
        const links = dirname(other) === dirname(file) && externals.some((external) => publics.has(external));
        if (links || includes.has(name)) reached.add(other);
      }
    }
    reached.delete(path);
    return [...reached].sort((a, b) => Number(included.has(a)) - Number(included.has(b)));
  }

  private candidatesFor(path: string): string[] {
    const folder = dirname(path);
    let listed = this.neighbours.get(folder);
    if (!listed) {
      this.inWorkspace ??= filesBelow(this.folders);
      listed = sortOut([...listFolder(folder).files, ...listFolder(dirname(folder)).files, ...this.inWorkspace]);
      this.neighbours.set(folder, listed);
    }
    const candidates = new Set([...this.openPaths(), ...listed.assembly]);
    for (const file of candidates) {
      for (const name of this.linksOf(file).includes)
        listed.others.get(name)?.forEach((other) => candidates.add(other));
    }
    return [...candidates];
  }

  private linksOf(path: string): Links {
    let links = this.links.get(path);
    if (!links) {
      const text = this.textOf(path);
      const includes = new Set(includedNames(text).map((name) => name.replace(/^.*[/\\]/, '').toLowerCase()));
      this.links.set(path, (links = { includes, externals: externalNames(text), publics: publicNames(text) }));
    }
    return links;
  }
}

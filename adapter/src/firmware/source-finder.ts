import { dirname, isAbsolute, relative, resolve, sep } from 'node:path';
import { findByAnyReading, legible } from '@probe51/assembler/code-pages';
import { filesUnder, findFrom, holdsUnrelatedProjects, isFile } from '../files/folders';
import { refuseBeyond } from '../files/limits';
import { fileNameOf, foldedName } from '../files/paths';
import type { Project } from '../project/project';

/** An image usually lies a folder or two below the project, as in `Objects/` or `build/release/`. */
const LEVELS_UP = 2;
const LEVELS_DOWN = 5;

const partsOf = (path: string): string[] => foldedName(path).split(/[/\\]+/);

function commonTail(a: readonly string[], b: readonly string[]): number {
  let count = 0;
  while (count < Math.min(a.length, b.length) && a.at(-1 - count) === b.at(-1 - count)) count++;
  return count;
}

/** Finds the sources that debug information names, although it was written on another machine. */
export class SourceFinder {
  private readonly found = new Map<string, string | undefined>();
  private readonly roots: string[];
  /** By `foldedName`. */
  private nearby: Map<string, string[]> | undefined;

  constructor(
    private readonly image: string,
    private readonly sourceMap: Readonly<Record<string, string>> = {},
    /** The one that makes the image. */
    private readonly project?: Project,
  ) {
    // PlatformIO builds in .pio/build/NAME, one deeper than others do.
    const home = dirname(image).replace(/[/\\]\.pio(?=[/\\]build[/\\])/, '');
    const above = Array.from({ length: LEVELS_UP }, (_, level) => resolve(home, '../'.repeat(level + 1)));
    this.roots = [dirname(image), ...above];
  }

  /** The names that `locate` was asked for in vain. */
  readonly missing = new Set<string>();

  /** `written` may be in any code page, or have a character for each byte. */
  find(written: string): string | undefined {
    if (!this.found.has(written)) {
      refuseBeyond('sources', this.found.size, this.image);
      const likely = legible(written);
      const isMapped = Object.keys(this.sourceMap).length > 0;
      const path =
        (isMapped ? findByAnyReading(likely, (reading) => this.mapped(reading)) : undefined) ??
        findByAnyReading(likely, (reading) => this.inProject(reading) ?? this.asWritten(reading)) ??
        findByAnyReading(likely, (reading) => this.search(reading));
      this.found.set(written, path);
    }
    return this.found.get(written);
  }

  /** For a file with code: its path, or else the name as written. */
  locate(written: string): string {
    const path = this.find(written);
    if (path !== undefined) return path;
    const name = legible(written);
    this.missing.add(name);
    return name;
  }

  private mapped(written: string): string | undefined {
    const parts = written.split(/[/\\]+/);
    for (const [from, to] of Object.entries(this.sourceMap).sort(([a], [b]) => b.length - a.length)) {
      const prefix = /^\.?$/.test(from) ? [] : partsOf(from.replace(/[/\\]+$/, ''));
      const matches = prefix.every((part, index) => part === foldedName(parts[index] ?? ''));
      // Keil's and SDCC's line tables often hold bare names, which any mapped folder may have.
      const rest = matches ? parts.slice(prefix.length) : parts.length === 1 ? parts : undefined;
      const path = rest && findFrom(resolve(to), rest.join('/'));
      if (path) return path;
    }
    return undefined;
  }

  /** Its tools ran in its folder, and it says which of two files of one name is meant. */
  private inProject(written: string): string | undefined {
    const { project } = this;
    if (!project || (isAbsolute(written) && isFile(written))) return undefined;
    const name = fileNameOf(written);
    const listed = project.sources.filter((source) => foldedName(fileNameOf(source)) === foldedName(name));
    if (listed.length === 1) return listed[0];
    const inFolders = new Set(project.includeFolders.flatMap((folder) => findFrom(folder, name) ?? []));
    const isOnlyOne = listed.length === 0 && inFolders.size === 1;
    return findFrom(dirname(project.path), written) ?? (isOnlyOne ? [...inFolders][0] : undefined);
  }

  private asWritten(written: string): string | undefined {
    if (isAbsolute(written)) return isFile(written) ? resolve(written) : undefined;
    for (const root of this.roots) {
      const path = findFrom(root, written);
      if (path) return path;
    }
    return undefined;
  }

  private listNearby(): Map<string, string[]> {
    const byName = new Map<string, string[]>();
    const projectFolders = this.roots.filter((root) => !holdsUnrelatedProjects(root));
    for (const path of new Set(projectFolders.flatMap((root) => filesUnder(root, LEVELS_DOWN)))) {
      const name = foldedName(fileNameOf(path));
      (byName.get(name) ?? byName.set(name, []).get(name)!).push(path);
    }
    return byName;
  }

  /** The most matching folders win, then the nearest. A tie is no find: the wrong source is worse than none. */
  private search(written: string): string | undefined {
    this.nearby ??= this.listNearby();
    const levelsUp = (path: string): number =>
      relative(this.roots[0], dirname(path))
        .split(sep)
        .filter((part) => part === '..').length;
    const [best, second] = (this.nearby.get(foldedName(fileNameOf(written))) ?? [])
      .map((path) => ({ path, score: commonTail(partsOf(path), partsOf(written)) * (LEVELS_UP + 1) - levelsUp(path) }))
      .sort((a, b) => b.score - a.score);
    return best && best.score !== second?.score ? best.path : undefined;
  }
}

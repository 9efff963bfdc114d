import { isAbsolute, join, resolve } from 'node:path';
import { findByAnyReading } from '@probe51/assembler/code-pages';
import { isFile, isFolder } from '../../files/folders';
import { refuseBeyond } from '../../files/limits';
import { ANY_SOURCE, distinctPaths } from '../../files/paths';
import type { Project } from '../project';
import type { Surroundings } from '../surroundings';

const LEVELS_DOWN = 8;
/** Of a path from another computer, the last few parts are tried. */
const LONGEST_TAIL = 6;

/** Finds what a project file names, although it was written on another computer and for another system. */
export class ProjectFolder {
  constructor(
    readonly path: string,
    readonly around: Surroundings,
  ) {}

  /** Where a path leads, whether or not anything is there. */
  resolve(written: string): string {
    return this.asWritten(written) ?? resolve(this.path, written.replaceAll('\\', '/'));
  }

  exists(written: string): boolean {
    return this.asWritten(written) !== undefined;
  }

  /** Projects get copied together with sources that lay outside them, so a path's tail counts too. */
  file(written: string): string | undefined {
    const found = this.asWritten(written);
    if (found !== undefined && isFile(found)) return found;
    return findByAnyReading(written, (reading) => this.byTail(reading));
  }

  sources(written: readonly string[]): Pick<Project, 'sources' | 'missing'> {
    refuseBeyond('sources', written.length, this.path);
    const found = written.map((name) => this.file(name));
    return {
      sources: distinctPaths(found.filter((path) => path !== undefined)),
      missing: written.filter((_, index) => found[index] === undefined),
    };
  }

  /** Those that exist. */
  folders(written: readonly string[]): string[] {
    return distinctPaths(written.flatMap((name) => this.asWritten(name.trim()) ?? []).filter(isFolder));
  }

  sourcesUnder(written: string): string[] {
    return this.around.filesUnder(this.resolve(written), LEVELS_DOWN, ANY_SOURCE);
  }

  /** The names that a tool may give its outputs in a folder. */
  outputs(folder: string, names: readonly string[]): string[] {
    return names.map((name) => this.asWritten(`${folder || '.'}/${name}`) ?? join(this.resolve(folder), name));
  }

  private asWritten(written: string): string | undefined {
    if (written.includes('\0')) return undefined;
    if (!isAbsolute(written)) return this.around.find(this.path, written);
    return findByAnyReading(written, (path) => (isFile(path) || isFolder(path) ? resolve(path) : undefined));
  }

  private byTail(written: string): string | undefined {
    const parts = written.split(/[/\\]+/);
    if (!/^(\.\.|[A-Za-z]:|)$/.test(parts[0])) return undefined;
    for (let length = Math.min(LONGEST_TAIL, parts.length - 1); length > 0; length--) {
      const moved = this.around.findFile(this.path, parts.slice(-length).join('/'));
      if (moved) return moved;
    }
    return undefined;
  }
}

/** Where a program that has no project file may keep its headers and modules. */
import { basename, dirname, relative, resolve, sep } from 'node:path';
import { readingsOf } from '@probe51/assembler/code-pages';
import { holdsUnrelatedProjects } from '../files/folders';
import { C_SOURCE, fileNameOf, foldedName } from '../files/paths';
import { PROJECT_FILE } from './readers';
import type { Surroundings } from './surroundings';

const LEVELS_DOWN = 4;
const LEVELS_UP = 3;
/** How many sources of a folder are asked for a `main`. */
const MOST_ASKED = 40;
const USUAL_FOLDER =
  /^[\d_.-]*(inc(ludes?)?|h|headers?(_files)?|lib(s|rary|raries)?|src|sources?|common|shared|public|dri?v(ers?|es)?|bsp|hal|mcal|hardware|system|modules?|utils?|utilities|core|app)$/i;

/** A folder's own files, or one of its subfolders with all below it. */
export interface Branch {
  readonly folder: string;
  readonly depth: number;
}

/** The steps from one file's folder to another's. */
export function distanceBetween(from: string, to: string): number {
  return relative(dirname(from), dirname(to)).split(sep).filter(Boolean).length;
}

export class Nearby {
  private readonly belonging = new Map<string, boolean>();
  private readonly absent = new Set<string>();

  constructor(
    private readonly home: string,
    private readonly around: Surroundings,
  ) {}

  /**
   * Rings of branches, from the program's folder outwards. Beyond its parent, and amid unrelated things, only folders
   * with a usual name count, unless a repository holds it all together.
   */
  *rings(): Generator<Branch[]> {
    const { around } = this;
    const folders = around.foldersUpFrom(this.home);
    const isOneRepository = around.isRepository(folders.at(-1)!);
    for (const [level, folder] of folders.slice(0, LEVELS_UP + 1).entries()) {
      const takesAll = isOneRepository || (level <= 1 && !holdsUnrelatedProjects(folder));
      const branches = around
        .subfolders(folder)
        .filter((other) => other !== folders[level - 1] && (takesAll || USUAL_FOLDER.test(basename(other))))
        .map((other) => ({ folder: other, depth: LEVELS_DOWN }));
      yield level === 0 || takesAll ? [{ folder, depth: 0 }, ...branches] : branches;
    }
  }

  /** For each ring, the files whose names fit. Those of other programs' folders are left out. */
  async *files(named: RegExp, mayServe: (path: string) => boolean | Promise<boolean>): AsyncGenerator<string[]> {
    for (const ring of this.rings()) {
      const found: string[] = [];
      for (const branch of ring) {
        for (const path of this.around.filesUnder(branch.folder, branch.depth, named)) {
          if (this.belonging.get(branch.folder) === false && branch.depth > 0) break;
          if ((await mayServe(path)) && (await this.belongs(branch))) found.push(path);
        }
      }
      yield found;
    }
  }

  /** The nearest file that an include's name fits, and the folder from which that name leads to it. */
  async findInclude(name: string, includer: string): Promise<{ path: string; folder: string } | undefined> {
    if (this.absent.has(name)) return undefined;
    const readings = readingsOf(name);
    const fileNames = readings.map((reading) => fileNameOf(reading).slice(0, 260).replace(/\W/g, '\\$&'));
    const named = new RegExp(`^(${fileNames.join('|')})$`, 'i');
    const folderOf = (path: string): string => {
      const reading = readings.find((other) => foldedName(fileNameOf(other)) === foldedName(basename(path))) ?? name;
      return resolve(path, '../'.repeat(reading.split(/[/\\]+/).filter((part) => part !== '.').length));
    };
    for await (const found of this.files(named, (path) => this.around.findFile(folderOf(path), name) === path)) {
      const [path] = found.sort((a, b) => distanceBetween(includer, a) - distanceBetween(includer, b));
      if (path) return { path, folder: folderOf(path) };
    }
    this.absent.add(name);
    return undefined;
  }

  /** Another exercise has its own `delay.c`, which may well differ. */
  private async belongs({ folder, depth }: Branch): Promise<boolean> {
    if (depth === 0 || USUAL_FOLDER.test(basename(folder))) return true;
    let belongs = this.belonging.get(folder);
    if (belongs === undefined) {
      belongs = this.around.filesUnder(folder, 0, PROJECT_FILE).length === 0;
      for (const source of this.around.filesUnder(folder, depth, C_SOURCE).slice(0, MOST_ASKED)) {
        belongs &&= (await this.around.mainIn(source)) !== 'yes';
      }
      this.belonging.set(folder, belongs);
    }
    return belongs;
  }
}

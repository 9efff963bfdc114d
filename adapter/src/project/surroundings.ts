/** The files around one that the user has named. Each is read once, for the length of one search. */
import { dirname } from 'node:path';
import { unlessBad } from '../files/errors';
import { Folders, holdsUnrelatedProjects } from '../files/folders';
import { C_SOURCE } from '../files/paths';
import { readText } from '../files/text';
import { outlineC, type Outline } from './c-outline';

const LARGEST_MEGABYTES = 8;
const LEVELS_UP = 5;

export class Surroundings extends Folders {
  private readonly texts = new Map<string, string>();
  private readonly outlines = new Map<string, Outline>();

  /** Empty for a file that cannot be read: whoever needs it says so. */
  async text(path: string): Promise<string> {
    let text = this.texts.get(path);
    if (text === undefined) {
      text = (await unlessBad(() => readText(path, LARGEST_MEGABYTES))) ?? '';
      this.texts.set(path, text);
    }
    return text;
  }

  async outline(path: string): Promise<Outline> {
    let outline = this.outlines.get(path);
    if (!outline) this.outlines.set(path, (outline = outlineC(await this.text(path))));
    return outline;
  }

  /** `maybe` for one inside an `#if`, as a module has for its own test. */
  async mainIn(path: string): Promise<'yes' | 'maybe' | undefined> {
    if (!C_SOURCE.test(path) || !/\bmain\s*\(/i.test(await this.text(path))) return undefined;
    // Keil links names in any letter case.
    const main = (await this.outline(path)).functions.find(({ name }) => name.toLowerCase() === 'main');
    return main && (main.isConditional ? 'maybe' : 'yes');
  }

  /** A folder and those above it, as far as they can be of one project: to a repository's root, and short of home. */
  foldersUpFrom(folder: string): string[] {
    const folders = [folder];
    for (let last = folder; folders.length <= LEVELS_UP && !this.isRepository(last);) {
      if (dirname(last) === last || holdsUnrelatedProjects(dirname(last))) break;
      folders.push((last = dirname(last)));
    }
    return folders;
  }

  isRepository(folder: string): boolean {
    return this.find(folder, '.git') !== undefined;
  }
}

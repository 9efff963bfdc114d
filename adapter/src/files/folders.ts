import { readdirSync, statSync, type Dirent } from 'node:fs';
import { homedir, tmpdir } from 'node:os';
import { join } from 'node:path';
import { findByAnyReading } from '@probe51/assembler/code-pages';
import { foldedName, isWithin } from './paths';

/** Keeps a search quick where a project lies in a home folder or at the root of a drive. */
const MOST_ENTRIES = 20_000;

export function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

export function isFolder(path: string): boolean {
  try {
    return statSync(path).isDirectory();
  } catch {
    return false;
  }
}

/** Whether a folder is, or lies above, the home or the temporary folder, where each project has its own main.c. */
export function holdsUnrelatedProjects(folder: string): boolean {
  return [homedir(), tmpdir()].some((common) => isWithin(folder, common));
}

interface Listing {
  readonly entries: readonly Dirent[];
  /** By `foldedName`. */
  spellings?: Map<string, string[]>;
}

/** Looks into folders, and reads each only once. */
export class Folders {
  private readonly listings = new Map<string, Listing>();

  entries(folder: string): readonly Dirent[] {
    return this.listing(folder).entries;
  }

  /** Without those that are hidden. */
  subfolders(folder: string): string[] {
    return this.entries(folder)
      .filter((entry) => entry.isDirectory() && !/^\.|^node_modules$/.test(entry.name))
      .map(({ name }) => join(folder, name));
  }

  /** The files in a folder and down to `depth` levels below it, nearest first. `named` picks some by their names. */
  filesUnder(root: string, depth: number, named?: RegExp): string[] {
    const files: string[] = [];
    let seen = 0;
    for (let level = 0, folders = [root]; level <= depth && folders.length > 0; level++) {
      for (const folder of folders) {
        if (seen > MOST_ENTRIES) return files;
        for (const entry of this.entries(folder)) {
          seen++;
          if (!entry.isDirectory() && (named?.test(entry.name) ?? true)) files.push(join(folder, entry.name));
        }
      }
      if (level < depth) folders = folders.flatMap((folder) => this.subfolders(folder));
    }
    return files;
  }

  /** The file or folder at a path from `folder`, written with either kind of slash and in any letter case and code page. */
  find(folder: string, relative: string): string | undefined {
    return findByAnyReading(relative, (reading) => this.follow(folder, reading));
  }

  findFile(folder: string, relative: string): string | undefined {
    const path = this.find(folder, relative);
    return path !== undefined && isFile(path) ? path : undefined;
  }

  private follow(folder: string, relative: string): string | undefined {
    let path = folder;
    for (const part of relative.split(/[/\\]/).filter(Boolean)) {
      const name = /^\.\.?$/.test(part) ? part : this.spelling(path, part);
      if (name === undefined) return undefined;
      path = join(path, name);
    }
    return path;
  }

  private spelling(folder: string, name: string): string | undefined {
    const listing = this.listing(folder);
    if (!listing.spellings) {
      listing.spellings = new Map();
      for (const entry of listing.entries) {
        const key = foldedName(entry.name);
        listing.spellings.set(key, [...(listing.spellings.get(key) ?? []), entry.name]);
      }
    }
    const names = listing.spellings.get(foldedName(name));
    return names?.includes(name) ? name : names?.[0];
  }

  private listing(folder: string): Listing {
    let listing = this.listings.get(folder);
    if (!listing) {
      try {
        listing = { entries: readdirSync(folder, { withFileTypes: true }) };
      } catch {
        listing = { entries: [] };
      }
      this.listings.set(folder, listing);
    }
    return listing;
  }
}

export function filesUnder(root: string, depth: number, named?: RegExp): string[] {
  return new Folders().filesUnder(root, depth, named);
}

export function findFrom(folder: string, relative: string): string | undefined {
  return new Folders().findFile(folder, relative);
}

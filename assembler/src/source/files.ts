/** Finds and reads sources. */
import { readFileSync, readdirSync, statSync } from 'node:fs';
import { isAbsolute, join, parse } from 'node:path';
import { InputError } from '@probe51/emulator';
import { findByAnyReading } from '../code-pages';
import { LIMITS } from '../limits';
import { decodeSource, type DecodedText } from '../text';
import type { FileReader } from '../types';

export const DISK: FileReader = {
  read(path) {
    try {
      const status = statSync(path);
      if (!status.isFile()) return undefined;
      if (status.size <= LIMITS.fileBytes) return readFileSync(path);
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      if (code === 'EACCES' || code === 'EPERM' || code === 'EBUSY') {
        throw new InputError(`cannot be read (${code}). Check its permissions, or close the program using it.`, path);
      }
      return undefined;
    }
    throw new InputError(`is larger than ${LIMITS.fileBytes >> 20} MB, the limit for a source. Split it.`, path);
  },
  list(folder) {
    try {
      return readdirSync(folder).sort();
    } catch {
      return [];
    }
  },
};

export function unlessUnreadable<Result>(read: () => Result): Result | undefined {
  try {
    return read();
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

export interface SourceFile extends DecodedText {
  readonly path: string;
  readonly rows: readonly string[];
}

/** The files of one assembly. Each is read once, so that all passes see the same text. */
export class Sources {
  private readonly files = new Map<string, SourceFile | undefined>();
  private readonly folders = new Map<string, readonly string[]>();

  constructor(private readonly reader: FileReader) {}

  get(path: string): SourceFile | undefined {
    if (!this.files.has(path)) {
      const content = this.reader.read(path);
      const decoded = content === undefined ? undefined : decodeSource(content);
      this.files.set(path, decoded && { ...decoded, path, rows: decoded.text.split('\n') });
    }
    return this.files.get(path);
  }

  /** For neighbours that the user never named: one that is locked or too big is passed over. */
  findIfReadable(name: string, folder: string): SourceFile | undefined {
    return unlessUnreadable(() => this.find(name, [folder]));
  }

  list(folder: string): readonly string[] {
    let names = this.folders.get(folder);
    if (!names) this.folders.set(folder, (names = this.reader.list(folder)));
    return names;
  }

  /** Takes either kind of slash and any letter case and code page. Of a path from another machine, the last part is tried too. */
  find(name: string, folders: readonly string[]): SourceFile | undefined {
    return findByAnyReading(name, (reading) => this.findAsWritten(reading, folders));
  }

  private findAsWritten(name: string, folders: readonly string[]): SourceFile | undefined {
    const path = name.replaceAll('\\', '/');
    const { root, base } = parse(path);
    const attempts = isAbsolute(path) ? [[root, path.slice(root.length)]] : folders.map((folder) => [folder, path]);
    if (isAbsolute(path) || /^[a-z]:/i.test(path)) attempts.push(...folders.map((folder) => [folder, base]));
    for (const [folder, rest] of attempts) {
      const file = this.get(rest.split('/').reduce((found, part) => join(found, this.spelling(found, part)), folder));
      if (file) return file;
    }
    return undefined;
  }

  private spelling(folder: string, name: string): string {
    const names = this.list(folder);
    return names.includes(name) ? name : (names.find((known) => known.toLowerCase() === name.toLowerCase()) ?? name);
  }
}

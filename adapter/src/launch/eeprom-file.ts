import {
  accessSync,
  closeSync,
  constants,
  existsSync,
  fchmodSync,
  fsyncSync,
  openSync,
  readFileSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { resolve } from 'node:path';
import { InputError, type Machine } from '@probe51/emulator';
import { readInput } from '../firmware';
import { decodeImage, encodeImage } from './eeprom-image';
import { sleep, takeLock } from './file-lock';
import { fileError, withFile } from './file-errors';

const SAVE_MILLIS = 100;

/** The file that outlives a run with the chip's EEPROM in it. At every moment it holds one whole image. */
export class EepromFile {
  /** Where a symbolic link leads, so that replacing the file keeps the link. */
  private readonly realPath: string;
  private readonly memory: Uint8Array;
  private readonly unlock: () => void;
  /** The EEPROM, and the file's own bytes, as they were last read or written. */
  private saved: { image: Buffer; content: Buffer } | undefined;
  private timer: NodeJS.Timeout | undefined;

  /** Loads the file into the machine, or creates it from the machine. */
  constructor(
    private readonly path: string,
    { chip, memory }: Machine,
  ) {
    if (chip.sizes.eeprom === 0) {
      throw new InputError(
        `the ${chip.title} has no EEPROM. Leave this file out, or choose a chip that has one.`,
        path,
      );
    }
    this.memory = memory.eeprom;
    this.realPath = existsSync(path) ? realpathSync(path) : resolve(path);
    this.checkKind();
    this.unlock = this.lock();
    try {
      if (existsSync(path)) this.load();
      else this.save();
    } catch (error) {
      this.unlock();
      throw error;
    }
  }

  /** Saves changes in the background, whenever `mayWrite`. A failure is told once, and the save is tried again. */
  keepUpToDate(mayWrite: () => boolean, complain: (problem: string) => void): void {
    let lastProblem = '';
    this.timer = setInterval(() => {
      if (!mayWrite()) return;
      try {
        this.save();
        lastProblem = '';
      } catch (error) {
        const { message } = error as Error;
        if (message !== lastProblem) complain(message);
        lastProblem = message;
      }
    }, SAVE_MILLIS).unref();
  }

  close(): void {
    clearInterval(this.timer);
    try {
      this.save();
    } finally {
      this.unlock();
    }
  }

  private checkKind(): void {
    const { path } = this;
    const stats = withFile(path, 'read', () => statSync(path, { throwIfNoEntry: false }));
    if (!stats) return;
    if (!stats.isFile()) throw new InputError('this is not an ordinary file. Name a file for the EEPROM.', path);
    // Replacing a file needs only the folder's permission, and so would get round the file's own.
    if ((stats.mode & 0o222) === 0) throw fileError(path, 'write', { code: 'EACCES' });
    withFile(path, 'write', () => accessSync(path, constants.W_OK));
  }

  private lock(): () => void {
    const lock = `${this.realPath}.lock`;
    const taken = withFile(this.path, 'write', () => takeLock(lock));
    if (typeof taken === 'function') return taken;
    throw new InputError(
      `another run (process ${taken}) is using this EEPROM file. End it, or name another file. If there is no such run, delete ${lock}.`,
      this.path,
    );
  }

  private load(): void {
    const content = readInput(this.path);
    this.memory.set(decodeImage(content, this.path, this.memory.length));
    this.saved = { image: Buffer.from(this.memory), content };
  }

  private save(): void {
    const { path, realPath, saved } = this;
    if (saved?.image.equals(this.memory)) return;
    const image = Buffer.from(this.memory);
    const content = encodeImage(image, path);
    this.checkKind();
    withFile(path, 'write', () => {
      if (saved && existsSync(realPath) && !readFileSync(realPath).equals(saved.content)) {
        throw new InputError(
          'something else has changed this file during the run, so the EEPROM is not saved over it.',
          path,
        );
      }
      replaceFile(realPath, content);
    });
    this.saved = { image, content };
  }
}

function replaceFile(path: string, content: Buffer): void {
  // The lock makes the name ours. One that a killed run left behind is simply replaced.
  const draft = `${path}.saving`;
  try {
    rmSync(draft, { force: true });
    const file = openSync(draft, 'wx');
    try {
      if (existsSync(path)) fchmodSync(file, statSync(path).mode);
      writeFileSync(file, content);
      fsyncSync(file);
    } finally {
      closeSync(file);
    }
    renamePatiently(draft, path);
  } finally {
    rmSync(draft, { force: true });
  }
}

/** On Windows a virus scanner or an indexer may hold a new file for a moment. */
function renamePatiently(from: string, to: string): void {
  for (let tries = process.platform === 'win32' ? 10 : 1; ; tries--) {
    try {
      return renameSync(from, to);
    } catch (error) {
      if (tries === 1) throw error;
      sleep(10);
    }
  }
}

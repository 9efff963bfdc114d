import { accessSync, constants, existsSync, readFileSync, statSync } from 'node:fs';
import { EEPROM, InputError, Machine, Signal } from '@probe51/emulator';
import { readInput } from '../firmware';
import { decodeImage, encodeImage } from './eeprom-image';
import { fileError, withFile } from './file-errors';
import { sleep, takeLock } from './file-lock';
import { FileInUse, ReplacedFile, followLinks } from './file-replacement';
import { saveBeforeOutput } from './pending-saves';

const SAVE_MILLIS = 100;
/** For a file that another program has open: when the user hears of it, and how long the last save keeps trying. */
const QUIET_MILLIS = 1000;
const TIMEOUT_MILLIS = 10_000;

/** A memory that keeps its contents without power. */
export interface ByteStore {
  readonly bytes: Uint8Array;
  /** The value of a byte that a HEX file leaves out. */
  readonly erased: number;
  /** Bytes have been written. Other changes, as by going back in time, are found by comparing. */
  readonly written: Pick<Signal, 'listen'>;
}

/** The chip's own EEPROM. `path` is the file that is meant for it. */
function eepromStore({ chip, memory, bus }: Machine, path: string): ByteStore {
  if (chip.sizes.eeprom === 0) {
    throw new InputError(`the ${chip.title} has no EEPROM. Leave this file out, or choose a chip that has one.`, path);
  }
  const written = new Signal();
  bus.overwritten.listen((cell) => cell >= EEPROM && written.emit());
  return { bytes: memory.eeprom, erased: chip.erasedCode, written };
}

/** The file that outlives a run with an EEPROM's contents in it. At every moment it holds one whole image. */
export class EepromFile {
  private readonly store: ByteStore;
  /** Where a symbolic link leads, so that replacing the file keeps the link. */
  private readonly realPath: string;
  private readonly file: ReplacedFile;
  private readonly unlock: () => void;
  /** What is in the file, as it was last read or written. */
  private content: Buffer | undefined;
  /** The store's bytes at that time; undefined after a save that failed. */
  private image: Buffer | undefined;
  private stopSaving: (() => void) | undefined;

  /** Loads the file into the store, or creates it from the store. A machine stands for its own EEPROM. */
  constructor(
    private readonly path: string,
    store: ByteStore | Machine,
  ) {
    this.store = store instanceof Machine ? eepromStore(store, path) : store;
    this.checkKind();
    this.realPath = withFile(path, 'write', () => followLinks(path));
    this.file = new ReplacedFile(this.realPath, path);
    this.unlock = this.lock();
    try {
      this.load();
      this.savePatiently();
    } catch (error) {
      this.unlock();
      throw error;
    }
  }

  /** Saves changes before any output and in the background, whenever `mayWrite`. A failure is told once, and tried again. */
  keepUpToDate(mayWrite: () => boolean, complain: (problem: string) => void): void {
    let lastProblem = '';
    let failingSince: number | undefined;
    const save = (): void => {
      if (!this.stopSaving || !mayWrite()) return;
      try {
        this.save();
        [lastProblem, failingSince] = ['', undefined];
      } catch (error) {
        const { message } = error as Error;
        failingSince ??= performance.now();
        const mayPass = error instanceof FileInUse && performance.now() - failingSince < QUIET_MILLIS;
        if (mayPass || message === lastProblem) return;
        lastProblem = message;
        complain(message);
      }
    };
    const timer = setInterval(save, SAVE_MILLIS).unref();
    const unlisten = this.store.written.listen(() => saveBeforeOutput(save));
    this.stopSaving = () => {
      clearInterval(timer);
      unlisten();
    };
  }

  close(): void {
    this.stopSaving?.();
    this.stopSaving = undefined;
    try {
      this.savePatiently();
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
    const { path } = this;
    const { bytes, erased } = this.store;
    const unsaved = withFile(path, 'read', () => this.file.recover());
    if (!existsSync(path)) return;
    this.content = readInput(path);
    bytes.set(decodeImage(unsaved ?? this.content, path, bytes.length, erased));
    if (!unsaved) this.image = Buffer.from(bytes);
  }

  private savePatiently(): void {
    for (const end = performance.now() + TIMEOUT_MILLIS; ; sleep(SAVE_MILLIS)) {
      try {
        return this.save();
      } catch (error) {
        if (!(error instanceof FileInUse) || performance.now() > end) throw error;
      }
    }
  }

  private save(): void {
    const { path } = this;
    if (this.image?.equals(this.store.bytes)) return;
    const image = Buffer.from(this.store.bytes);
    const content = encodeImage(image, path);
    this.image = undefined;
    this.checkKind();
    withFile(path, 'write', () => this.file.replace(content, () => this.checkUnchanged()));
    [this.image, this.content] = [image, content];
  }

  private checkUnchanged(): void {
    const { realPath, content } = this;
    if (!content || !existsSync(realPath) || readFileSync(realPath).equals(content)) return;
    throw new InputError(
      'something else has changed this file during the run, so the EEPROM is not saved over it.',
      this.path,
    );
  }
}

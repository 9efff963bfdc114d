import { createReadStream, fstatSync } from 'node:fs';
import type { Readable } from 'node:stream';
import { Signal, linesAfterPrompts } from '@probe51/emulator';
import type { Target } from '../../launch/target';

/** More than the terminal can send in one step of the pacer, so that it never runs dry while there is more. */
const TYPED_AHEAD = 1 << 16;
/** A pipe that is silent for this long has someone at its other end who is waiting for the firmware. */
const PIPE_TIMEOUT_MILLIS = 25;
const CTRL_C = 0x03;

/**
 * Types a file or standard input at the terminal. The chip waits for a file, and for a pipe until that first falls
 * silent, so that the course of the run does not depend on how fast they are read.
 */
export class Typist {
  /** Bytes have been typed, or there will be no more. */
  readonly changed = new Signal();
  /** Ctrl-C was typed, which raises no signal while the keyboard is raw. */
  readonly interrupted = new Signal();
  hasEnded = false;
  private readonly source: Readable;
  private readonly isKeyboard: boolean;
  private timeoutMillis: number;
  private lastByte: number | undefined;

  /** `file` is an open descriptor. */
  constructor(
    private readonly target: Target,
    file: number | undefined,
    private readonly prompts?: readonly string[],
  ) {
    this.source = file === undefined ? process.stdin : createReadStream('', { fd: file });
    this.isKeyboard = file === undefined && process.stdin.isTTY === true;
    const isLive = file === undefined && !fstatSync(0).isFile();
    this.timeoutMillis = this.isKeyboard ? 0 : isLive ? PIPE_TIMEOUT_MILLIS : Infinity;
    // Each key goes to the firmware at once and as it is, as in a serial terminal: Enter sends CR.
    if (this.isKeyboard) process.stdin.setRawMode(true);
    this.source.on('data', (bytes: Buffer) => this.type(bytes));
    for (const event of ['end', 'error']) this.source.on(event, () => this.end());
  }

  /** Asks for more if the terminal runs low. True if the chip must wait for `caughtUp` before it goes on. */
  topUp(): boolean {
    if (this.hasEnded || this.isFarAhead) return false;
    if (this.source.isPaused()) this.source.resume();
    return this.timeoutMillis > 0;
  }

  caughtUp(signal: AbortSignal): Promise<void> {
    return new Promise((resolve) => {
      const finish = (): void => {
        clearTimeout(timer);
        clearImmediate(lastChance);
        stopListening();
        signal.removeEventListener('abort', finish);
        resolve();
      };
      const giveUp = (): void => {
        this.timeoutMillis = 0;
        finish();
      };
      // On a busy computer the timer may be due before the pipe was looked at even once.
      let lastChance: NodeJS.Immediate | undefined;
      const timer =
        this.timeoutMillis === Infinity
          ? undefined
          : setTimeout(() => (lastChance = setImmediate(giveUp)), this.timeoutMillis);
      const stopListening = this.changed.listen(finish);
      signal.addEventListener('abort', finish);
      if (!this.topUp()) finish();
    });
  }

  close(): void {
    if (this.isKeyboard) process.stdin.setRawMode(false);
    this.source.destroy();
  }

  private get isFarAhead(): boolean {
    return this.target.board.terminal.waiting >= TYPED_AHEAD;
  }

  private type(bytes: Buffer): void {
    if (this.isKeyboard && bytes.includes(CTRL_C)) {
      this.interrupted.emit();
      return;
    }
    const { machine } = this.target;
    if (this.isKeyboard || !this.prompts) machine.apply({ kind: 'uart', bytes: [...bytes] });
    else for (const line of linesAfterPrompts([...bytes], this.prompts, this.lastByte)) machine.apply(line);
    this.lastByte = bytes.at(-1);
    if (this.isFarAhead && !this.isKeyboard) this.source.pause();
    this.changed.emit();
  }

  private end(): void {
    this.hasEnded = true;
    this.changed.emit();
  }
}

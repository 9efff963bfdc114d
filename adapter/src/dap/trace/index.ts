/** The launch attribute `trace`: a log of the messages between the client and the adapter. */
import { resolve } from 'node:path';
import { InputError, Signal } from '@probe51/emulator';
import * as z from 'zod';
import { TraceFile } from './file';
import { defaultPath, refuseUsersFile } from './place';

/** In characters. The panel's pictures and memory's contents would drown the rest. */
const LONGEST_MESSAGE = 10_000;
const MOST_BUFFERED = 500_000;

const optionalPath = z.string().min(1).optional().catch(undefined);
/** A launch whose other attributes are wrong is traced too. */
const traceAttributes = z
  .object({
    trace: z.union([z.literal(true), optionalPath]),
    program: optionalPath,
    eeprom: optionalPath,
    board: optionalPath,
    symbols: optionalPath,
  })
  .catch({});

/** `->` is from the client, `<-` to it, and `!!` a fault that is no message. */
type Mark = '->' | '<-' | '!!';

export class ProtocolTrace {
  /** The file has failed during the run, and the trace has ended. */
  readonly failed = new Signal<string>();
  private file: TraceFile | undefined;
  private isInDefaultPlace = false;
  /** The lines so far, until a launch has said whether they are wanted. */
  private buffered: string | undefined = '';

  /** Buffers the lines from now on, since the launch that is coming may ask for them. */
  expectLaunch(): void {
    this.buffered ??= '';
  }

  record(mark: Mark, message: unknown): void {
    if (!this.file && this.buffered === undefined) return;
    const text = typeof message === 'string' ? message : JSON.stringify(message);
    const rest = text.length > LONGEST_MESSAGE ? ` [and ${text.length - LONGEST_MESSAGE} more characters]` : '';
    const line = `${new Date().toISOString().slice(11, -1)} ${mark} ${text.slice(0, LONGEST_MESSAGE)}${rest}\n`;
    if (this.buffered !== undefined && this.buffered.length < MOST_BUFFERED) this.buffered += line;
    try {
      this.file?.append(line);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.close();
      this.failed.emit(`The trace ends here. ${error.message}`);
    }
  }

  /**
   * Starts, goes on with or ends the trace, as a launch asks, and gives its path the first time that it can for that
   * launch. A file that the user names waits until the launch's `files` are given; the default place does not.
   */
  follow(launchArguments: unknown, files?: readonly string[]): string | undefined {
    const { trace, ...named } = traceAttributes.parse(launchArguments);
    const { buffered } = this;
    if (buffered === undefined || (typeof trace === 'string' && !files)) return undefined;
    this.buffered = undefined;
    const path = typeof trace === 'string' ? resolve(trace) : undefined;
    const goesOn = trace === true ? this.isInDefaultPlace : path === this.file?.path;
    if (!goesOn) this.close();
    if (path !== undefined) refuseUsersFile(path, [...Object.values(named), ...(files ?? [])]);
    if (trace !== undefined && !this.file) this.open(path, buffered);
    return this.file?.path;
  }

  private open(path: string | undefined, lines: string): void {
    this.file = new TraceFile(path ?? defaultPath(), path === undefined);
    this.isInDefaultPlace = path === undefined;
    try {
      this.file.append(lines);
    } catch (error) {
      this.close();
      throw error;
    }
  }

  private close(): void {
    this.file?.close();
    this.file = undefined;
    this.isInDefaultPlace = false;
  }
}

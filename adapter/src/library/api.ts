// All that the package exports. Its declarations are made from this file alone, so it may import nothing.

/** As the launch attributes of the same names. Paths are relative to the current folder. */
export interface LoadOptions {
  readonly chip?: string;
  /** The crystal, such as `'12MHz'`. */
  readonly clock?: string | number;
  /** Configuration bytes, such as `{ UCFG1: 0xe3 }`. */
  readonly config?: Readonly<Record<string, string | number>>;
  /** The file that keeps the EEPROM. It is saved by `close`. */
  readonly eeprom?: string;
  readonly board?: string;
  readonly baud?: number;
  /** The default is `'all'`. */
  readonly checks?: 'off' | 'basic' | 'all';
  readonly disabledChecks?: readonly string[];
  readonly sources?: readonly string[];
  /** Such as `{ BOARD: 2 }`. */
  readonly defines?: Readonly<Record<string, string | number>> | readonly string[];
  readonly includePaths?: readonly string[];
  readonly target?: string;
  readonly build?: 'auto' | 'never' | 'keil' | 'sdcc';
  readonly keilPath?: string;
  readonly sdccPath?: string;
  readonly symbols?: string;
  /** An address or a label. */
  readonly start?: string | number;
  readonly sdccArgs?: readonly string[];
  readonly sourceMap?: Readonly<Record<string, string>>;
  readonly dialect?: 'intel' | 'keil' | 'crosside' | 'as31' | 'sdas';
}

/** A mistake that a check has found. */
export interface Finding {
  readonly id: string;
  readonly pc: number;
  readonly file?: string;
  readonly line?: number;
  readonly message: string;
}

/** What a part of the board shows, such as the `lines` of an `hd44780`. The manual lists it for each type. */
export interface Part {
  readonly type: string;
  /** As given in the board file, or else the type. */
  readonly name: string;
  readonly [shown: string]: unknown;
}

/** The registers as a routine left them, and the machine cycles from its first instruction to the end of its RET. */
export type CallResult = Readonly<
  Record<'A' | 'B' | 'C' | 'DPL' | 'DPH' | 'DPTR' | `R${0 | 1 | 2 | 3 | 4 | 5 | 6 | 7}` | 'cycles', number>
>;

/**
 * A program on an emulated chip. Time passes only in `runFor`, `runUntil` and `call`, which throw if the firmware
 * crashes. Durations are emulated time, written as `'250us'`, `'20ms'` or `'2s'`.
 */
export interface Firmware {
  /** Since power-on. */
  readonly seconds: number;
  readonly cycles: number;
  readonly findings: readonly Finding[];
  /** What the board's parts show now, in the order of its file. */
  readonly parts: readonly Part[];

  runFor(duration: string): void;
  /** Runs to just before the next execution of a function, label or address. Throws after `timeout`, by default 10 s. */
  runUntil(place: string | number, timeout?: string): void;
  /**
   * Calls a routine and runs until it returns. `inputs` are written first, as by `write` at its first instruction. The
   * program's own registers are put back afterwards, so that it can go on.
   */
  call(routine: string | number, inputs?: Readonly<Record<string, number>>, timeout?: string): CallResult;

  /** The value of an expression as in the debugger, such as `count`, `table[2].x`, `TCON.TR0` or `E:0x10`. */
  read(expression: string): number;
  /** The bytes of an array or struct, or `length` bytes from an address such as `E:0x10`. */
  readBytes(expression: string, length?: number): Uint8Array;
  /** A number for a variable or register, or bytes from its address on. */
  write(expression: string, value: number | ArrayLike<number>): void;

  /** What the part with this name shows now. One that is the only of its type also answers to that. */
  part(name: string): Part;
  /** Holds down the button with this name, or the key with this label. `part` chooses among keys of one label. */
  press(key: string, part?: string): void;
  release(key: string, part?: string): void;
  /** Changes live properties of a part or gives it commands, written as in a board file: `{ celsius: 30 }`. */
  set(part: string, values: Readonly<Record<string, string | number | boolean | ArrayLike<number>>>): void;

  /** The level of a pin or of a net of the board; `'z'` if nothing drives it. */
  pin(name: string): 0 | 1 | 'z';
  /** Drives a pin or net from outside, with a level or a voltage such as `'1.8V'`. `'z'` lets it go. */
  drive(name: string, level: 0 | 1 | 'z' | `${number}V`): void;
  /** Queues text, as UTF-8, or bytes for RXD. Each is sent when the receiver is free. */
  send(data: string | ArrayLike<number>): void;
  /** What has come from TXD since the last call, with one character for each byte. */
  receive(): string;

  /** Saves the EEPROM to its file and frees it. It is needed only with the `eeprom` option. */
  close(): Promise<void>;
}

/** Builds or reads a program, as `probe51 run` does, and powers its chip on. */
export declare function load(program: string, options?: LoadOptions): Promise<Firmware>;

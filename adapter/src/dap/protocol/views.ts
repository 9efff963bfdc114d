/** What the panel's views are told of a chip. */
import type { PartView, PinMode, Properties } from '@probe51/emulator';

export type { PartView };

/** Emulated time per wall-clock time. */
export type Speed = number | 'max';

export interface MemorySpace {
  readonly name: 'CODE' | 'IDATA' | 'SFR' | 'XDATA' | 'EEPROM';
  /** The letter that addresses in it start with. */
  readonly prefix: string;
  readonly start: number;
  readonly size: number;
}

export interface Status {
  readonly chip: string;
  readonly running: boolean;
  readonly nanos: number;
  /** The CPU clock. */
  readonly hertz: number;
  readonly power: string;
  readonly speed: Speed;
  /** The speed of the last moments, while the chip runs. */
  readonly reached?: number;
  readonly spaces: readonly MemorySpace[];
}

export interface PortView {
  readonly pin: number;
  readonly level: 0 | 1 | 'z';
  readonly mode: PinMode;
  /** The functions that peripherals use it for at present. */
  readonly active: readonly string[];
  /** It changes faster than the panel is drawn. */
  readonly moving: boolean;
  readonly drivenOutside?: 0 | 1;
  readonly volts?: number;
}

export interface PinView {
  readonly name: string;
  readonly functions: readonly string[];
  readonly port?: PortView;
}

export interface BoardView {
  readonly chip: string;
  /** From pin 1. */
  readonly pins: readonly PinView[];
  readonly vdd: number;
  readonly parts: readonly PartView[];
}

/** What `probe51 board` would print, with no parts if there is nothing to offer. */
export interface BoardOffer {
  readonly parts: readonly { readonly type: string; readonly reason: string }[];
  readonly text: string;
}

/** A board file that is being edited. */
export interface BoardDraft {
  readonly path: string;
  /** What the file holds, if it exists. */
  readonly saved?: string;
  readonly text: string;
  /** `type` is the plain one, however it is written. */
  readonly parts: readonly { readonly type: string; readonly written: Readonly<Record<string, unknown>> }[];
  readonly kinds: readonly {
    readonly types: readonly string[];
    readonly summary: string;
    readonly properties: Properties;
  }[];
  /** Why it would be refused. */
  readonly problem?: string;
}

export interface CpuRegister {
  readonly name: string;
  readonly value: number;
  /** In hex. */
  readonly digits: number;
  /** The bits that differ from when the chip was last set running; none while it runs. */
  readonly changed: number;
}

export interface PortRow {
  readonly latch: CpuRegister;
  /** By bit number; null where the package has none. */
  readonly pins: readonly (PinView | null)[];
  /** Like `changed`, of their levels. */
  readonly changedPins: number;
}

export interface Registers {
  readonly cpu: readonly CpuRegister[];
  /** Of R0 to R7. */
  readonly bank: number;
  /** The bits of PSW. */
  readonly flags: RegisterView['bits'];
  readonly ports: readonly PortRow[];
}

/** From this time on: a level, too many changes to draw, or a byte in its written forms, longest first. */
export type Step = readonly [nanos: number, value: 0 | 1 | 'z' | 'busy' | readonly string[]];

export interface Trace {
  readonly channel: string;
  readonly kind: 'pin' | 'bytes' | 'handler';
  readonly name: string;
  readonly detail: string;
  /** The first is the value at the start of the view, or the oldest that is still known. */
  readonly steps: readonly Step[];
}

export interface Waveform {
  readonly from: number;
  readonly to: number;
  /** The chip's time. After going back it is before `latest`, where the recording ends. */
  readonly now: number;
  readonly latest: number;
  readonly traces: readonly Trace[];
}

export interface Edge {
  readonly nanos: number;
  readonly rising: boolean;
  /** The line, or else the address, that was executing. */
  readonly place: string;
}

export interface MemoryWindow {
  readonly space: MemorySpace['name'];
  readonly address: number;
  /** Null where the chip has nothing. */
  readonly bytes: readonly (number | null)[];
  /** The addresses whose bytes differ from when the chip was last set running. */
  readonly changed: readonly number[];
  /** The addresses that break on a write. */
  readonly watched: readonly number[];
  readonly symbols: readonly { readonly name: string; readonly address: number; readonly size: number }[];
}

export interface RegisterView {
  readonly name: string;
  readonly purpose: string;
  readonly value: number;
  /** By bit number. */
  readonly bits: readonly { readonly name?: string; readonly meaning?: string; readonly writable: boolean }[];
  /** What the flags that are set stand for, and what the fields are set to. */
  readonly meanings: readonly string[];
}

export interface RegisterGroupView {
  readonly name: string;
  readonly summary?: string;
  /** Only for the groups that were asked for. */
  readonly registers?: readonly RegisterView[];
}

/** Times are in nanoseconds, and missing until the handler has run. */
export interface InterruptView {
  readonly title: string;
  readonly state: string;
  readonly count: number;
  readonly worstLatency?: number;
  readonly worstDuration?: number;
  /** Of the CPU's time, from 0 to 1. */
  readonly share: number;
}

export interface LiveValues {
  /** `value` is the reason where an expression `failed`. */
  readonly watches: readonly { readonly expression: string; readonly value: string; readonly failed?: boolean }[];
  readonly interrupts: readonly InterruptView[];
  readonly groups: readonly RegisterGroupView[];
}

/** What the parts show, as plain data. Keys are pressed with the `press` input, whose `part` is the view's index. */

interface Labelled {
  /** The name given in the board file, or else the part's type. */
  readonly name: string;
  /** Pin numbers. */
  readonly pins: readonly number[];
}

export interface LedView extends Labelled {
  readonly kind: 'led';
  readonly color: string;
  /** At this very instant: what to show while the chip is stopped. */
  readonly lit: boolean;
  /** From 0 to 1, as the eye averages it. */
  readonly brightness: number;
}

/** A button has one key. A keypad's keys are numbered row by row. */
export interface KeysView extends Labelled {
  readonly kind: 'button' | 'keypad';
  readonly columns: number;
  readonly keys: readonly { readonly label: string; readonly pressed: boolean }[];
}

export interface DigitsView extends Labelled {
  readonly kind: 'seven-segment';
  readonly color: string;
  /** Left to right. Segments are in the order a to g, then the point. */
  readonly digits: readonly {
    /** The segments that are lit at this very instant; bit 0 is a. */
    readonly lit: number;
    /** Of each segment, from 0 to 1. A digit that gets its fair share of the multiplexing has 1. */
    readonly brightness: readonly number[];
  }[];
}

export interface LcdView extends Labelled {
  readonly kind: 'hd44780';
  readonly on: boolean;
  /** One UTF-16 unit a cell; blank while the display is off. U+0000 to U+0007 stand for `glyphs`. */
  readonly lines: readonly string[];
  /** The eight characters that the firmware defines: eight rows of five bits each, top row first. */
  readonly glyphs: readonly (readonly number[])[];
  readonly cursor?: {
    readonly row: number;
    readonly column: number;
    readonly underline: boolean;
    readonly blink: boolean;
  };
}

export interface MemoryView extends Labelled {
  readonly kind: 'memory';
  readonly size: number;
  /** A write cycle is under way. */
  readonly busy: boolean;
  /** The first 256 bytes. */
  readonly start: readonly number[];
}

export interface WiringView extends Labelled {
  readonly kind: 'pullup' | 'wire';
}

export type PartView = LedView | KeysView | DigitsView | LcdView | MemoryView | WiringView;

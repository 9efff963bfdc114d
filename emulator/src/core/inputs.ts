import type { ResetCause } from '../description';

/** Live properties and commands of a board part, by name. */
export type PartValues = Readonly<Record<string, unknown>>;

/** Everything that the world outside can do to a machine. Replaying the same inputs at the same times repeats a run. */
export type Input =
  | { readonly kind: 'pin'; readonly pin: number; readonly level: 0 | 1 | 'z' }
  | { readonly kind: 'volts'; readonly pin: number; readonly volts: number }
  | { readonly kind: 'vdd'; readonly volts: number }
  /** Bytes typed at the terminal. They wait until the output rests on one of the prompts `after`, one character a byte. */
  | { readonly kind: 'uart'; readonly bytes: readonly number[]; readonly after?: readonly string[] }
  | { readonly kind: 'uart-break' }
  /** Pressing or releasing a key of a board part; a button has only key 0. */
  | { readonly kind: 'press'; readonly part: number; readonly key: number; readonly pressed: boolean }
  | { readonly kind: 'set'; readonly part: number; readonly values: PartValues }
  | { readonly kind: 'write'; readonly cell: number; readonly bytes: readonly number[] }
  /** Sets or clears one bit as SETB and CLR would, so that a port's other latches stay as they are. */
  | { readonly kind: 'write-bit'; readonly cell: number; readonly bit: number; readonly on: boolean }
  | { readonly kind: 'jump'; readonly address: number }
  /** Sets the first flag of the interrupt source with this id. */
  | { readonly kind: 'raise'; readonly source: string }
  | { readonly kind: 'reset'; readonly cause: ResetCause };

export type InputOf<Kind extends Input['kind']> = Extract<Input, { kind: Kind }>;

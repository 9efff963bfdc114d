import type { Machine } from '../../core';
import type { PartView } from '../views';

/** The level at which something is on, pressed or selected. */
export type ActiveLevel = 'low' | 'high';

/** All that a part gets of the machine: pins, time, and a place for its state. */
export interface Socket {
  readonly pins: Machine['pins'];
  readonly now: () => number;
  /** Makes plain data part of every snapshot. Call it once. */
  readonly keep: <State extends object>(state: State) => State;
  readonly onPress: (handler: (key: number, pressed: boolean) => void) => void;
  readonly report: (id: string, message: string) => void;
}

/** What a part returns: the function that says what it shows, and changes nothing. The board adds the name. */
export type Viewer<View extends PartView> = () => Omit<View, 'name'>;

export function maskOf(pins: readonly (number | undefined)[]): number {
  return pins.reduce<number>((mask, pin) => (pin === undefined ? mask : mask | (1 << pin)), 0);
}

/** The pins at which current can flow in the given sense. A floating pin carries none. */
export function activePins({ levels, floating }: Socket['pins'], active: ActiveLevel): number {
  return (active === 'high' ? levels : ~levels) & ~floating;
}

/** The levels of `pins` as a number, the first pin in bit 0. */
export function gather(levels: number, pins: readonly number[]): number {
  let value = 0;
  for (let bit = 0; bit < pins.length; bit++) value |= ((levels >>> pins[bit]) & 1) << bit;
  return value;
}

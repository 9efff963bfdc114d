/** 32 nets, worked out together. A set of them is a mask in which net n is bit n mod 32. Bank 0 is P0 to P3. */
import type { Condition } from './condition';
import type { Net } from './nets';

export const BANK_SIZE = 32;

export function bankIndexOf(net: Net): number {
  return net >> 5;
}

/** The net's bit in the masks of its bank. */
export function maskOf(net: Net): number {
  return 1 << (net & 31);
}

/** The position of the lowest net in a mask that is not 0. */
export function lowestOf(mask: number): number {
  return 31 - Math.clz32(mask & -mask);
}

/** A set of nets with those of `mask` put in or taken out. */
export function withNets(set: number, mask: number, areIn: boolean): number {
  return areIn ? set | mask : set & ~mask;
}

/** The nets that something drives in each way. */
export interface Drive {
  low: number;
  high: number;
  pullUp: number;
  pullDown: number;
}

export function noDrive(): Drive {
  return { low: 0, high: 0, pullUp: 0, pullDown: 0 };
}

/** How a watcher that drives nothing takes UART frames, so that their edges need not be made one by one. */
export interface FrameTaker {
  /** Whether it may hear of edges after the CPU has run past them. */
  mayLag(): boolean;
  /** It is offered the levels of a whole frame, start bit first. It returns whether it has taken them. */
  take(levels: number): boolean;
}

export interface WatchOptions {
  /** It is told only while one of these is set. Pins that nobody watches cost translated code almost nothing. */
  readonly onlyWhile?: readonly Condition[];
  readonly frames?: FrameTaker;
  /** It also hears of nets that keep their level, but begin or cease to float or to be driven strongly. */
  readonly hearsStrength?: boolean;
}

export interface Watcher extends WatchOptions {
  readonly listener: () => void;
  /** Whether `onlyWhile` holds. */
  isListening: boolean;
  /** The round of settling that it has last heard of, so that it hears once however many of its nets change. */
  round: number;
}

export class BankState {
  levels = 0;
  floating = 0;
  /** Driven by a strong driver, and not just by a pull resistor. */
  strong = 0;
  contended = 0;
  /** What the chip itself does to its pins. The ports keep it up to date. */
  chipDrive = noDrive();
  /** What the board does, and by how many drivers: four counts for each net. */
  boardDrive = noDrive();
  driverCounts = new Uint16Array(4 * BANK_SIZE);
  /** Voltages applied from outside; -1 where there is none. */
  volts = new Float64Array(BANK_SIZE).fill(-1);
}

export class Bank {
  /** The nets that exist. */
  present = 0;
  /** While watchers are told: the nets with a new level, and those too that float or are driven otherwise than before. */
  moved = 0;
  changed = 0;
  /** The nets that a closed link joins to others, and what drives them from there. */
  linked = 0;
  readonly linkDrive = noDrive();
  /** The nets that have a listening watcher. */
  watched = 0;
  readonly first: Net;
  private readonly watchers = Array.from({ length: BANK_SIZE }, (): Watcher[] => []);
  private readonly listening = this.watchers.map((): Watcher[] => []);

  constructor(
    readonly index: number,
    readonly state: BankState,
  ) {
    this.first = BANK_SIZE * index;
  }

  listenersOf(net: Net): readonly Watcher[] {
    return this.listening[net - this.first];
  }

  addWatcher(net: Net, watcher: Watcher): void {
    this.watchers[net - this.first].push(watcher);
  }

  /** For when a watcher of the net has begun or ceased to listen. */
  findListeners(net: Net): void {
    const listeners = this.watchers[net - this.first].filter(({ isListening }) => isListening);
    this.listening[net - this.first] = listeners;
    this.watched = withNets(this.watched, maskOf(net), listeners.length > 0);
  }

  /** Works out the levels. Returns the nets that have begun to be driven high and low at once. */
  resolve(floatingLevel: 0 | 1): number {
    const { state, present, linkDrive } = this;
    const { chipDrive, boardDrive } = state;
    const low = chipDrive.low | boardDrive.low | linkDrive.low;
    const high = chipDrive.high | boardDrive.high | linkDrive.high;
    const pullUp = chipDrive.pullUp | boardDrive.pullUp | linkDrive.pullUp;
    const pullDown = boardDrive.pullDown | linkDrive.pullDown;
    const floating = present & ~(low | high | pullUp | pullDown);
    const levels = present & ~low & (high | (pullUp & ~pullDown) | (floatingLevel ? floating : 0));
    const newlyContended = low & high & ~state.contended;
    this.moved = levels ^ state.levels;
    this.changed = this.moved | (floating ^ state.floating) | ((low | high) ^ state.strong);
    state.levels = levels;
    state.floating = floating;
    state.strong = low | high;
    state.contended = low & high;
    return newlyContended;
  }

  tellWatchers(round: number): void {
    for (let rest = this.changed & this.watched; rest !== 0; rest &= rest - 1) {
      const hasMoved = (this.moved & rest & -rest) !== 0;
      const listeners = this.listening[lowestOf(rest)];
      for (let index = 0; index < listeners.length; index++) {
        const watcher = listeners[index];
        if (watcher.round === round || !(hasMoved || watcher.hearsStrength)) continue;
        watcher.round = round;
        watcher.listener();
      }
    }
  }
}

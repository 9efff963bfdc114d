import { maskOf, type Bank } from './bank';
import type { DriveLevel, Net } from './nets';

/** A level as a number, which is also its place among a net's four counts of drivers. */
export enum Pull {
  Low,
  High,
  Up,
  Down,
  None,
}

function pullOf(level: DriveLevel): Pull {
  if (typeof level === 'number') return level === 0 ? Pull.Low : Pull.High;
  return level === 'z' ? Pull.None : level === 'pull-up' ? Pull.Up : Pull.Down;
}

/** One net of a driver. `slot` is its place in the list of all pulls; a net that is not connected has no bank. */
export interface Output {
  readonly net: Net;
  readonly bank: Bank | undefined;
  readonly slot: number;
}

/** Counting the drivers of each net makes a change cost the same however many parts there are. */
function countDriver({ state }: Bank, net: Net, pull: Pull, change: 1 | -1): void {
  if (pull === Pull.None) return;
  const count = (state.driverCounts[4 * (net & 31) + pull] += change);
  if (count !== (change > 0 ? 1 : 0)) return;
  const { boardDrive } = state;
  const mask = maskOf(net);
  if (pull === Pull.Low) boardDrive.low ^= mask;
  else if (pull === Pull.High) boardDrive.high ^= mask;
  else if (pull === Pull.Up) boardDrive.pullUp ^= mask;
  else boardDrive.pullDown ^= mask;
}

/** Something outside the chip that drives one net or several. They change together. At first it drives none. */
export class Driver {
  constructor(
    private readonly outputs: readonly Output[],
    private readonly pulls: Pull[],
    private readonly circuit: { disturb(bank: Bank): void; settle(): void },
  ) {}

  /** Gives all its nets this level. */
  set(level: DriveLevel): void {
    this.setBits(0, level, level);
  }

  /** Puts a number on its nets, bit 0 on the first. Open-drain outputs have `z` for `one`. */
  setBits(value: number, one: DriveLevel = 1, zero: DriveLevel = 0): void {
    let hasChanged = false;
    for (let bit = 0; bit < this.outputs.length; bit++) {
      if (this.change(bit, (value >> bit) & 1 ? one : zero)) hasChanged = true;
    }
    if (hasChanged) this.circuit.settle();
  }

  /** Gives each net the level that is returned for its place in the list. */
  setEach(levelAt: (index: number) => DriveLevel): void {
    for (let index = 0; index < this.outputs.length; index++) this.change(index, levelAt(index));
    this.circuit.settle();
  }

  private change(index: number, level: DriveLevel): boolean {
    const { net, bank, slot } = this.outputs[index];
    const pull = pullOf(level);
    if (bank === undefined || pull === this.pulls[slot]) return false;
    countDriver(bank, net, this.pulls[slot], -1);
    countDriver(bank, net, pull, 1);
    this.pulls[slot] = pull;
    this.circuit.disturb(bank);
    return true;
  }
}

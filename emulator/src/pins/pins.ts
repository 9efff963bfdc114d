/** The electrical state of the port pins. Sets of pins are masks in which pin Pp.b is bit 8p + b. */
import { findPin, pinName, portPins } from '../chips';
import type { Machine } from '../core/machine';
import type { LiveBit } from '../core/registers';
import { Signal } from '../support';

/** What something does to pins. A strong driver beats a pull resistor, which beats floating. */
export interface Drive {
  low: number;
  high: number;
  pullUp: number;
  pullDown: number;
}

export type DriveLevel = 0 | 1 | 'z' | 'pull-up' | 'pull-down';

export function noDrive(): Drive {
  return { low: 0, high: 0, pullUp: 0, pullDown: 0 };
}

/** Something on the board that can drive pins. */
export class Driver {
  constructor(
    private readonly drive: Drive,
    private readonly changed: () => void,
  ) {}

  set(pin: number, level: DriveLevel): void {
    this.setMany(1 << pin, level);
  }

  setMany(pins: number, level: DriveLevel): void {
    const { drive } = this;
    drive.low = level === 0 ? drive.low | pins : drive.low & ~pins;
    drive.high = level === 1 ? drive.high | pins : drive.high & ~pins;
    drive.pullUp = level === 'pull-up' ? drive.pullUp | pins : drive.pullUp & ~pins;
    drive.pullDown = level === 'pull-down' ? drive.pullDown | pins : drive.pullDown & ~pins;
    this.changed();
  }
}

/** A byte that a peripheral has sent or received on a pin, with its times in nanoseconds. */
export interface Transfer {
  readonly pin: number;
  readonly from: number;
  readonly to: number;
  readonly value: number;
  readonly fault?: string;
}

/** What a watcher can do without. Translated code makes use of it. */
export interface WatchOptions {
  /** While none of these bits is set it only follows the level, so it may miss pulses and hear of a change late. */
  readonly eagerWhile?: readonly LiveBit[];
  /**
   * For a watcher that drives nothing and knows nothing of the CPU, so that the CPU may run ahead of it. It is offered
   * the levels of a whole UART frame, start bit first, in place of the edges. It returns whether it has taken them.
   */
  readonly takeFrame?: (levels: number) => boolean;
  /** It also hears of pins that keep their level, but begin or cease to float or to be driven strongly. */
  readonly hearsStrength?: boolean;
}

interface Watcher extends WatchOptions {
  readonly pins: number;
  readonly listener: (changed: number) => void;
}

const DEFAULT_VDD = 3.3;

export class Pins {
  /** The pins that this chip has. */
  readonly present: number;
  /** What the chip itself does to its pins. The ports keep it up to date, and call `settle`. */
  readonly chipDrive: Drive;
  /** What the board does to them. */
  readonly boardDrive: Drive;
  /** Levels, floating pins or strengths have changed; with the pins that did. For waveforms. */
  readonly changed = new Signal<number>();
  /** A voltage that is not just a digital level, or VDD, has changed. */
  readonly analogChanged = new Signal();
  /** For labelling waveforms: each UART frame and SPI byte. */
  readonly transfers = new Signal<Transfer>();

  private readonly state;
  private readonly watchers: Watcher[] = [];
  /** By pin: the watchers, so that the usual change of one pin need not ask them all. */
  private readonly watchersOf = Array.from({ length: 32 }, (): Watcher[] => []);
  /** The pins that have an eager watcher, and those among them with any but a single one that takes frames. */
  private eager = 0;
  private active = 0;
  private settling = false;
  private unsettled = false;

  constructor(private readonly machine: Machine) {
    this.present = portPins(machine.chip).reduce((mask, pin) => mask | (1 << pin), 0);
    this.state = machine.state.keep('pins', {
      levels: machine.assumptions.floatingLevel ? this.present : 0,
      floating: this.present,
      strong: 0,
      contended: 0,
      chipDrive: noDrive(),
      boardDrive: noDrive(),
      drives: [] as Drive[],
      /** Sets of pins that are joined. */
      links: [] as number[],
      vdd: DEFAULT_VDD,
      /** Voltages applied from outside; -1 where there is none. */
      volts: new Float64Array(32).fill(-1),
    });
    this.chipDrive = this.state.chipDrive;
    this.boardDrive = this.state.boardDrive;
    this.acceptInputs();
    for (const signal of [machine.resets, machine.state.restored]) signal.listen(() => this.sortWatchers());
  }

  /** The digital level of every pin, floating ones included. */
  get levels(): number {
    return this.state.levels;
  }

  get floating(): number {
    return this.state.floating;
  }

  /** The pins that a strong driver holds, and not just a pull resistor. */
  get strong(): number {
    return this.state.strong;
  }

  get vdd(): number {
    return this.state.vdd;
  }

  /** The pins whose pulses would be lost on everyone. */
  get unheard(): number {
    return this.unentangled & ~this.eager;
  }

  /** The pins whose changes cannot act back on the chip, nor be compared with what the CPU is doing. */
  get harmless(): number {
    return this.unentangled & ~this.active;
  }

  isHigh(pin: number): boolean {
    return (this.state.levels & (1 << pin)) !== 0;
  }

  /** The number of the pin with this function, such as `TXD`. */
  named(name: string): number {
    const pin = findPin(this.machine.chip, name);
    if (pin === undefined) throw new Error(`The ${this.machine.chip.title} has no pin ${name}.`);
    return pin;
  }

  /** The voltage applied to the pin or to one joined to it; otherwise its digital level, and 0 if it floats. */
  volts(pin: number): number {
    const { volts, floating, vdd } = this.state;
    const net = this.netOf(1 << pin);
    const applied = volts.find((value, other) => value >= 0 && (net & (1 << other)) !== 0);
    return applied ?? (this.isHigh(pin) && !(floating & (1 << pin)) ? vdd : 0);
  }

  /** Whether the pin has an analog voltage applied to it. */
  isAnalog(pin: number): boolean {
    return this.state.volts[pin] >= 0;
  }

  /** Applies a voltage, or with undefined takes it away. Digital inputs switch at half of VDD. */
  setVolts(pin: number, volts: number | undefined): void {
    if (this.state.volts[pin] === (volts ?? -1)) return;
    this.state.volts[pin] = volts ?? -1;
    this.followVolts();
  }

  /** Calls `listener` with those of `pins` whose level has changed. It may drive pins itself. */
  watch(pins: number, listener: (changed: number) => void, options: WatchOptions = {}): void {
    const { eagerWhile, takeFrame, hearsStrength = false } = options;
    const watcher = { pins, listener, eagerWhile, takeFrame, hearsStrength };
    this.watchers.push(watcher);
    for (let pin = 0; pin < 32; pin++) if (pins & (1 << pin)) this.watchersOf[pin].push(watcher);
    for (const bit of eagerWhile ?? []) bit.onChange(() => this.sortWatchers());
    this.sortWatchers();
  }

  /** Shows a frame on a pin that is high before and after it, at once. False if its edges have to be made one by one. */
  passFrame(pin: number, levels: number): boolean {
    if ((this.harmless & this.state.levels & (1 << pin)) === 0) return false;
    const watchers = this.watchersOf[pin];
    for (let index = 0; index < watchers.length; index++)
      if (watchers[index].takeFrame?.(levels) === false) return false;
    return true;
  }

  /** Only while the machine is being built. */
  createDriver(): Driver {
    const drive = noDrive();
    this.state.drives.push(drive);
    return new Driver(drive, () => this.sumBoardDrives());
  }

  /** A wire or switch; only while the machine is being built. Call the result with the pins to join, or 0 to open it. */
  createLink(): (pins: number) => void {
    const index = this.state.links.push(0) - 1;
    return (pins) => {
      this.state.links[index] = pins;
      this.settle();
      this.analogChanged.emit();
    };
  }

  /** Works out the levels anew and tells the watchers, until nothing changes any more. */
  settle(): void {
    this.unsettled = true;
    if (this.settling) return;
    this.settling = true;
    // Parts that answer each other for ever would be an oscillator: give up on those.
    for (let round = 0; this.unsettled && round < 64; round++) {
      this.unsettled = false;
      this.resolve();
    }
    this.settling = false;
  }

  /** The pins that nothing records, and that nothing on the board drives, pulls down or joins to others. */
  private get unentangled(): number {
    if (this.changed.isHeard) return 0;
    const { low, high, pullDown } = this.boardDrive;
    const { links } = this.state;
    let entangled = low | high | pullDown;
    for (let index = 0; index < links.length; index++) entangled |= links[index];
    return ~entangled;
  }

  private sortWatchers(): void {
    this.eager = this.active = 0;
    for (const { pins, eagerWhile, takeFrame } of this.watchers) {
      if (eagerWhile?.every((bit) => !bit.isSet)) continue;
      this.active |= takeFrame ? pins & this.eager : pins;
      this.eager |= pins;
    }
  }

  private resolve(): void {
    const { state, chipDrive, boardDrive, present } = this;
    let low = chipDrive.low | boardDrive.low;
    let high = chipDrive.high | boardDrive.high;
    let pullUp = chipDrive.pullUp | boardDrive.pullUp;
    let { pullDown } = boardDrive;
    if (state.links.length > 0) {
      low = this.netOf(low);
      high = this.netOf(high);
      pullUp = this.netOf(pullUp);
      pullDown = this.netOf(pullDown);
    }
    const floating = present & ~(low | high | pullUp | pullDown);
    const floatingHigh = this.machine.assumptions.floatingLevel ? floating : 0;
    const levels = present & ~low & (high | (pullUp & ~pullDown) | floatingHigh);
    const moved = levels ^ state.levels;
    const changed = moved | (floating ^ state.floating) | ((low | high) ^ state.strong);
    const newlyContended = low & high & ~state.contended;
    state.levels = levels;
    state.floating = floating;
    state.strong = low | high;
    state.contended = low & high;
    if (newlyContended) this.reportContention(31 - Math.clz32(newlyContended));
    if (changed === 0) return;
    this.changed.emit(changed);
    const watchers = changed & (changed - 1) ? this.watchers : this.watchersOf[31 - Math.clz32(changed)];
    for (let index = 0; index < watchers.length; index++) {
      const { pins, listener, hearsStrength } = watchers[index];
      const heard = (hearsStrength ? changed : moved) & pins;
      if (heard !== 0) listener(heard);
    }
  }

  /** The pins, and all that are joined to them. */
  private netOf(pins: number): number {
    const { links } = this.state;
    let net = pins;
    for (let before = 0; net !== before;) {
      before = net;
      for (const link of links) if (link & net) net |= link;
    }
    return net;
  }

  private sumBoardDrives(): void {
    const sum = this.boardDrive;
    sum.low = sum.high = sum.pullUp = sum.pullDown = 0;
    for (const drive of this.state.drives) {
      sum.low |= drive.low;
      sum.high |= drive.high;
      sum.pullUp |= drive.pullUp;
      sum.pullDown |= drive.pullDown;
    }
    this.settle();
  }

  /** An analog source has some impedance, so it acts as a pull: the first of the drives. */
  private followVolts(): void {
    const { volts, vdd, drives } = this.state;
    const pinsWhere = (test: (value: number) => boolean): number =>
      volts.reduce((mask, value, pin) => (value >= 0 && test(value) ? mask | (1 << pin) : mask), 0);
    drives[0].pullUp = pinsWhere((value) => value > vdd / 2);
    drives[0].pullDown = pinsWhere((value) => value <= vdd / 2);
    this.sumBoardDrives();
    this.analogChanged.emit();
  }

  private acceptInputs(): void {
    this.state.drives.push(noDrive());
    const outside = this.createDriver();
    this.machine.onInput('pin', ({ pin, level }) => {
      outside.set(pin, level);
      this.setVolts(pin, undefined);
    });
    this.machine.onInput('volts', ({ pin, volts }) => {
      this.setVolts(pin, volts);
      outside.set(pin, 'z');
    });
    this.machine.onInput('vdd', ({ volts }) => {
      this.state.vdd = volts;
      this.followVolts();
    });
  }

  private reportContention(pin: number): void {
    this.machine.report(
      'pin-contention',
      `${pinName(pin)} is driven high and low at once. On silicon that is a short circuit, and the level is ` +
        'undefined. Make the pin an input, quasi-bidirectional or open drain while something else drives it.',
    );
  }
}

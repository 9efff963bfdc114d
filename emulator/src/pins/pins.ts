/** The electrical state of the circuit: the chip's port pins, and the nets that the board adds to them. */
import type { MachineCore } from '../core/machine-core';
import { findPin, pinName, portPins } from '../description';
import { Signal } from '../support';
import { BANK_SIZE, Bank, BankState, bankIndexOf, lowestOf, maskOf, type WatchOptions, type Watcher } from './bank';
import { Driver, Pull } from './driver';
import { Links } from './links';
import { GND, NOT_CONNECTED, VCC, isPortPin, type Level, type Net } from './nets';

/** A byte that has been sent on a net, with its times in nanoseconds. */
export interface Transfer {
  readonly pin: Net;
  readonly from: number;
  readonly to: number;
  readonly value: number;
  readonly fault?: string;
}

const DEFAULT_VDD = 3.3;
/** Parts that answer each other for longer would be an oscillator. */
const MOST_ROUNDS = 64;
const NO_BANK = 0xffffff;

export class Pins {
  /** A net's level or strength has changed, or it has begun or ceased to float. For waveforms. */
  readonly changed = new Signal<Net>();
  /** A voltage that is not just a digital level, or VDD, has changed. */
  readonly analogChanged = new Signal();
  /** For labelling waveforms: each UART frame and SPI byte. */
  readonly transfers = new Signal<Transfer>();
  /** The port pins, and the nets that the board file names. */
  readonly all: Net[] = [];

  private readonly state;
  private readonly banks: Bank[] = [];
  private readonly links: Links;
  private boardNets: readonly string[] = [];
  /** By net: what the user drives it with, and the pull of an applied voltage. */
  private readonly probes = new Map<Net, { level: Driver; volts: Driver }>();
  /** For each watcher that does not always listen: asks whether it does. */
  private readonly conditionChecks: (() => void)[] = [];
  private readonly floatingLevel: 0 | 1;
  private round = 0;
  private isSettling = false;
  /** The range of banks in which something drives a net otherwise than when the levels were last worked out. */
  private firstDisturbed = NO_BANK;
  private lastDisturbed = -1;

  constructor(private readonly machine: MachineCore) {
    this.state = machine.state.keep('pins', {
      banks: [] as BankState[],
      pulls: [] as Pull[],
      links: [] as boolean[],
      vdd: DEFAULT_VDD,
    });
    this.floatingLevel = machine.assumptions.floatingLevel;
    this.links = new Links(this.banks, this.state.links);
    for (const pin of portPins(machine.chip)) this.addProbedNet(pin);
    this.acceptInputs();
    machine.resets.listen(() => this.checkConditions());
    machine.state.restored.listen(() => {
      this.links.regroup();
      this.checkConditions();
    });
  }

  get vdd(): number {
    return this.state.vdd;
  }

  /** The names of the board's nets, from `GND` on. Only while the machine is being built. */
  addBoardNets(names: readonly string[]): void {
    this.boardNets = names;
    for (let net = GND; net < GND + names.length; net++) {
      if (net <= NOT_CONNECTED) this.addNet(net);
      else this.addProbedNet(net);
    }
    this.createDriver([GND, VCC]).setBits(0b10);
  }

  nameOf(net: Net): string {
    return isPortPin(net) ? pinName(net) : this.boardNets[net - GND];
  }

  /** The number of the pin with this function, such as `TXD`. */
  named(name: string): Net {
    const pin = findPin(this.machine.chip, name);
    if (pin === undefined) throw new Error(`The ${this.machine.chip.title} has no pin ${name}.`);
    return pin;
  }

  /** For the ports, which work on whole banks. */
  bankOf(net: Net): Bank {
    return this.banks[bankIndexOf(net)];
  }

  /** The digital level, which a floating net has too. */
  isHigh(net: Net): boolean {
    return (this.bankOf(net).state.levels & maskOf(net)) !== 0;
  }

  isFloating(net: Net): boolean {
    return (this.bankOf(net).state.floating & maskOf(net)) !== 0;
  }

  /** Whether it has a strong driver, and not just a pull resistor. */
  isStrong(net: Net): boolean {
    return (this.bankOf(net).state.strong & maskOf(net)) !== 0;
  }

  level(net: Net): Level {
    return this.isFloating(net) ? 'z' : this.isHigh(net) ? 1 : 0;
  }

  /** The levels as a number, the first net in bit 0. */
  read(nets: readonly Net[]): number {
    let value = 0;
    for (let bit = 0; bit < nets.length; bit++) if (this.isHigh(nets[bit])) value |= 1 << bit;
    return value;
  }

  /** For a watcher: whether the level is among the changes that it is being told of. */
  hasMoved(net: Net): boolean {
    return (this.bankOf(net).moved & maskOf(net)) !== 0;
  }

  hasRisen(net: Net): boolean {
    return this.hasMoved(net) && this.isHigh(net);
  }

  hasFallen(net: Net): boolean {
    return this.hasMoved(net) && !this.isHigh(net);
  }

  /** The level at which something other than the chip drives it strongly. */
  drivenOutside(net: Net): 0 | 1 | undefined {
    const { low, high } = this.bankOf(net).state.boardDrive;
    return low & maskOf(net) ? 0 : high & maskOf(net) ? 1 : undefined;
  }

  /** The voltage applied to the net or to one joined to it. */
  appliedVolts(net: Net): number | undefined {
    return this.links
      .groupOf(net)
      .map((joined) => this.ownVolts(joined))
      .find((volts) => volts >= 0);
  }

  /** The applied voltage, or else the digital level; 0 if it floats. */
  volts(net: Net): number {
    return this.appliedVolts(net) ?? (this.level(net) === 1 ? this.state.vdd : 0);
  }

  /** Whether the net itself has a voltage applied to it. */
  isAnalog(net: Net): boolean {
    return this.ownVolts(net) >= 0;
  }

  /** Applies a voltage, or with undefined takes it away. Digital inputs switch at half of VDD. */
  setVolts(net: Net, volts: number | undefined): void {
    if (!this.probes.has(net) || this.ownVolts(net) === (volts ?? -1)) return;
    this.bankOf(net).state.volts[net % BANK_SIZE] = volts ?? -1;
    this.followVolts(net);
    this.analogChanged.emit();
  }

  /**
   * Calls `listener` once for each round in which any of the nets has a new level. What it drives takes effect in the
   * next round, so all that share a clock sample their inputs before any of them changes its outputs.
   */
  watch(nets: readonly Net[], listener: () => void, options: WatchOptions = {}): void {
    const { onlyWhile, frames, hearsStrength = false } = options;
    const watcher: Watcher = { listener, frames, hearsStrength, isListening: false, round: 0 };
    const check = (): void => {
      const isListening = onlyWhile?.some(({ isSet }) => isSet) ?? true;
      if (isListening === watcher.isListening) return;
      watcher.isListening = isListening;
      for (const net of nets) this.bankOf(net).findListeners(net);
    };
    for (const net of nets) this.bankOf(net).addWatcher(net, watcher);
    check();
    if (onlyWhile) this.conditionChecks.push(check);
    for (const condition of onlyWhile ?? []) condition.onChange(check);
  }

  /** The nets of a bank that nothing records, and that nothing on the board drives, pulls down or joins to others. */
  isolatedIn({ state, linked }: Bank): number {
    if (this.changed.hasListeners) return 0;
    const { low, high, pullDown } = state.boardDrive;
    return ~(low | high | pullDown | linked);
  }

  /** Whether nothing but a read of its port could tell that the net has moved. */
  isUnobserved(net: Net): boolean {
    const bank = this.bankOf(net);
    return (this.isolatedIn(bank) & ~bank.watched & maskOf(net)) !== 0;
  }

  /** Whether the CPU may run past the net's edges: they cannot act back on the chip, nor be compared with its work. */
  mayLag(net: Net): boolean {
    const bank = this.bankOf(net);
    if ((this.isolatedIn(bank) & maskOf(net)) === 0) return false;
    const listeners = bank.listenersOf(net);
    return listeners.length === 0 || (listeners.length === 1 && listeners[0].frames?.mayLag() === true);
  }

  /** Shows a frame on a pin that is high before and after it, at once. False if its edges have to be made one by one. */
  passFrame(pin: Net, levels: number): boolean {
    if (!this.mayLag(pin) || !this.isHigh(pin)) return false;
    const listeners = this.bankOf(pin).listenersOf(pin);
    return listeners.length === 0 || listeners[0].frames!.take(levels);
  }

  /** Only while the machine is being built. */
  createDriver(nets: readonly Net[]): Driver {
    const { pulls } = this.state;
    const outputs = nets.map((net) => ({
      net,
      bank: net === NOT_CONNECTED ? undefined : this.bankOf(net),
      slot: pulls.push(Pull.None) - 1,
    }));
    return new Driver(outputs, pulls, this);
  }

  /** A wire or contact, open at first; only while the machine is being built. The result closes and opens it. */
  createLink(nets: readonly Net[]): (isClosed: boolean) => void {
    const close = this.links.add(nets);
    return (isClosed) => {
      close(isClosed);
      for (const bank of this.banks) this.disturb(bank);
      this.settle();
      this.analogChanged.emit();
    };
  }

  /** Something drives a net of the bank otherwise than before. `settle` must follow. */
  disturb({ index }: Bank): void {
    if (index < this.firstDisturbed) this.firstDisturbed = index;
    if (index > this.lastDisturbed) this.lastDisturbed = index;
  }

  /** Works out the levels of the disturbed banks and tells the watchers, until nothing changes any more. */
  settle(): void {
    if (this.isSettling) return;
    this.isSettling = true;
    const { banks, links } = this;
    for (let round = 0; this.lastDisturbed >= 0 && round < MOST_ROUNDS; round++) {
      let { firstDisturbed: first, lastDisturbed: last } = this;
      this.firstDisturbed = NO_BANK;
      this.lastDisturbed = -1;
      if (!links.areAllOpen) {
        links.spreadDrives();
        first = 0;
        last = banks.length - 1;
      }
      for (let index = first; index <= last; index++) this.resolve(banks[index]);
      this.round++;
      for (let index = first; index <= last; index++) this.tell(banks[index]);
      for (let index = first; index <= last; index++) banks[index].moved = 0;
    }
    this.isSettling = false;
  }

  private resolve(bank: Bank): void {
    const contended = bank.resolve(this.floatingLevel);
    if (contended !== 0) this.reportContention(bank.first + lowestOf(contended));
  }

  private tell(bank: Bank): void {
    const { changed } = this;
    for (let rest = changed.hasListeners ? bank.changed : 0; rest !== 0; rest &= rest - 1)
      changed.emit(bank.first + lowestOf(rest));
    bank.tellWatchers(this.round);
  }

  private addNet(net: Net): void {
    while (this.banks.length <= bankIndexOf(net)) {
      const state = new BankState();
      this.state.banks.push(state);
      this.banks.push(new Bank(this.banks.length, state));
    }
    const bank = this.bankOf(net);
    bank.present |= maskOf(net);
    bank.state.floating |= maskOf(net);
    if (this.floatingLevel) bank.state.levels |= maskOf(net);
  }

  private addProbedNet(net: Net): void {
    this.addNet(net);
    this.all.push(net);
    this.probes.set(net, { level: this.createDriver([net]), volts: this.createDriver([net]) });
  }

  private checkConditions(): void {
    for (const check of this.conditionChecks) check();
  }

  private ownVolts(net: Net): number {
    return this.bankOf(net).state.volts[net % BANK_SIZE];
  }

  /** An analog source has some impedance, so it acts as a pull resistor. */
  private followVolts(net: Net): void {
    const volts = this.ownVolts(net);
    this.probes.get(net)!.volts.set(volts < 0 ? 'z' : volts > this.state.vdd / 2 ? 'pull-up' : 'pull-down');
  }

  private acceptInputs(): void {
    this.machine.onInput('pin', ({ pin, level }) => {
      this.probes.get(pin)?.level.set(level);
      this.setVolts(pin, undefined);
    });
    this.machine.onInput('volts', ({ pin, volts }) => {
      this.setVolts(pin, volts);
      this.probes.get(pin)?.level.set('z');
    });
    this.machine.onInput('vdd', ({ volts }) => {
      this.state.vdd = volts;
      for (const net of this.all) this.followVolts(net);
      this.analogChanged.emit();
    });
  }

  private reportContention(net: Net): void {
    const cure = isPortPin(net)
      ? 'Make the pin an input, quasi-bidirectional or open drain while something else drives it.'
      : 'Enable only one of the outputs on it at a time.';
    this.machine.report(
      'pin-contention',
      `${this.nameOf(net)} is driven high and low at once. On silicon that is a short circuit, and the level is ` +
        `undefined. ${cure}`,
    );
  }
}

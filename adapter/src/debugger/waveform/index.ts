import { findPin, type InterruptSource, type Machine } from '@probe51/emulator';
import { pastOf } from '../../runtime/past';
import type { Session } from '../session';
import { I2cDecoder } from './i2c-decoder';
import { FAULT, NO_LABEL, TEXT } from './labels';
import { Level, isEdge } from './queries';
import { SeriesPool, type Series } from './series';

export { NO_LABEL, labelForms } from './labels';
export { BUSY, Level, isEdge, measure, merge, summarise, type Measurement } from './queries';
export type { Series } from './series';

/** Changes over all channels; each takes 12 bytes. */
const CAPACITY = 3_000_000;

export interface Channel {
  readonly id: string;
  readonly kind: 'pin' | 'bytes' | 'handler';
  readonly name: string;
  readonly pin?: number;
  readonly series: Series;
}

/** Records pins, handlers and serial bytes as they first happen. A replay adds nothing, and a changed past cuts it. */
export class Recorder {
  private readonly pool = new SeriesPool(CAPACITY);
  private readonly machine: Machine;
  /** By net, with holes. */
  private readonly pins: Channel[] = [];
  private readonly bytes: (Channel | undefined)[] = [];
  private readonly handlers = new Map<InterruptSource, Channel>();
  private readonly i2c: { decoder: I2cDecoder; scl: number; sda: number }[] = [];

  constructor(private readonly session: Session) {
    const { machine, history } = session;
    const past = pastOf(machine);
    this.machine = machine;
    const { chip, pins, interrupts } = machine;
    for (const pin of pins.all) {
      const name = pins.nameOf(pin);
      this.pins[pin] = { id: name, kind: 'pin', name, pin, series: this.pool.create() };
    }
    for (const source of chip.interrupts) {
      this.handlers.set(source, { id: source.id, kind: 'handler', name: source.title, series: this.pool.create() });
    }
    this.decodeI2c();
    this.recordPresent();

    const text = ['TXD', 'RXD'].map((name) => findPin(chip, name));
    pins.changed.listen((pin) => past.isReplay || this.recordPin(pin));
    pins.transfers.listen(({ pin, from, to, value, fault }) => {
      if (!past.isReplay) this.recordByte(pin, from, to, value | (fault ? FAULT : text.includes(pin) ? TEXT : 0));
    });
    interrupts.entered.listen((source) => past.isReplay || this.recordHandler(source, Level.High));
    interrupts.left.listen((source) => past.isReplay || this.recordHandler(source, Level.Low));
    machine.resets.listen(() => past.isReplay || this.recordPresent());
    history.forked.listen((nanos) => this.forgetAfter(nanos));
  }

  /** Those that have something to show, each pin followed by its bytes. */
  get channels(): Channel[] {
    const lines = this.pins.flatMap((channel, pin) => [channel, this.bytes[pin] ?? []].flat());
    return [...lines, ...this.handlers.values()].filter(
      // Making a pin an output takes it from floating to high, and that is no movement.
      ({ kind, series }) => series.length > 2 || (series.length === 2 && (kind !== 'pin' || isEdge(series, 1))),
    );
  }

  get pinChannels(): Channel[] {
    return this.pins.flat();
  }

  find(id: string): Channel | undefined {
    return this.all.find((channel) => channel.id === id);
  }

  private get all(): Channel[] {
    return [...this.pins, ...this.bytes, ...this.handlers.values()].filter((channel) => channel !== undefined);
  }

  private decodeI2c(): void {
    const { machine, target } = this.session;
    const [scl, sda] = ['SCL', 'SDA'].map((name) => findPin(machine.chip, name));
    const own = scl === undefined || sda === undefined ? [] : [{ scl, sda }];
    const ofParts = target.board.parts.flatMap(({ settings: { scl, sda } }) =>
      typeof scl === 'number' && typeof sda === 'number' ? { scl, sda } : [],
    );
    for (const bus of [...own, ...ofParts]) {
      if (this.i2c.some((known) => known.sda === bus.sda)) continue;
      const decoder = new I2cDecoder((from, to, label) => this.recordByte(bus.sda, from, to, label));
      this.i2c.push({ decoder, scl: bus.scl, sda: bus.sda });
    }
  }

  private recordPresent(): void {
    const { pins, interrupts } = this.machine;
    for (const pin of pins.all) this.recordPin(pin);
    for (const { source, inServiceAt } of interrupts.statuses)
      this.recordHandler(source, inServiceAt === undefined ? Level.Low : Level.High);
    for (const { decoder, scl, sda } of this.i2c) decoder.restart(pins.isHigh(scl), pins.isHigh(sda));
  }

  private recordPin(pin: number): void {
    const { pins, scheduler, cpu } = this.machine;
    const { nanos } = scheduler;
    const level = pins.isFloating(pin) ? Level.Floating : pins.isHigh(pin) ? Level.High : Level.Low;
    this.pins[pin]?.series.set(nanos, level, cpu.instructionAddress);
    for (let index = 0; index < this.i2c.length; index++) {
      const { decoder, scl, sda } = this.i2c[index];
      if (pin === scl || pin === sda) decoder.update(nanos, pins.isHigh(scl), pins.isHigh(sda));
    }
  }

  private recordHandler(source: InterruptSource, level: Level): void {
    const { scheduler, cpu } = this.machine;
    this.handlers
      .get(source)!
      .series.set(scheduler.nanos, level, level === Level.High ? source.vector : cpu.instructionAddress);
  }

  private recordByte(pin: number, from: number, to: number, label: number): void {
    const { series } = (this.bytes[pin] ??= {
      id: `${this.machine.pins.nameOf(pin)} bytes`,
      kind: 'bytes',
      name: 'bytes',
      pin,
      series: this.pool.create(),
    });
    // The end of the byte before may have been rounded past the start of this one.
    if (series.length > 0 && series.time(series.length - 1) >= from) series.truncate(series.countUntil(from - 1));
    series.append(from, label, 0);
    series.append(Math.max(from, to), NO_LABEL, 0);
  }

  private forgetAfter(nanos: number): void {
    for (const { kind, series } of this.all) {
      const kept = series.countUntil(nanos);
      series.truncate(kind === 'bytes' && kept > 0 && series.value(kept - 1) !== NO_LABEL ? kept - 1 : kept);
    }
    this.recordPresent();
  }
}

import type { Machine } from '../../../machine';
import { conditionOf } from '../../../pins';
import { Signal, hex } from '../../../support';
import { PulseAlarm } from '../../timers';
import { SAMPLES_PER_BIT, type UartSettings } from './settings';

/** A bit is the majority of three samples, from this one on. */
const FIRST_VOTE = 7;
const VOTES = 3;
/** The position of the stop bit in mode 1, and of the ninth bit in modes 2 and 3. */
const EXTRA_BIT = 9;
const BREAK_BITS = 11;

/** The receiver in modes 1 to 3. It takes its samples in arrears: at each edge of RXD, and when a frame is decided. */
export class Receiver {
  /** A frame is over, or was none. */
  readonly idled = new Signal();
  private readonly state;
  private readonly alarm: PulseAlarm;
  private readonly breakAlarm: PulseAlarm;

  constructor(
    private readonly machine: Machine,
    private readonly uart: UartSettings,
  ) {
    this.state = machine.state.keep(`${uart.wiring.title} receiver`, {
      busy: false,
      /** The samples at which the frame began and RXD last fell. */
      start: 0,
      fell: 0,
      /** The bit being sampled, its samples so far, how many of them were high, and the bits before it. */
      position: 0,
      votes: 0,
      ones: 0,
      frame: 0,
    });
    const { pins } = machine;
    const { receiveClock, rxd } = uart;
    this.alarm = new PulseAlarm(machine, `${uart.wiring.title} receive alarm`, receiveClock, () =>
      this.catchUp(pins.isHigh(rxd.pin)),
    );
    this.breakAlarm = new PulseAlarm(machine, `${uart.wiring.title} break alarm`, receiveClock, () =>
      this.detectBreak(),
    );
    const hasWork = (): boolean => uart.bits.REN.isSet || this.state.busy || this.breakAlarm.isBooked;
    uart.wiring
      .route('RXD')
      .watch(() => this.edge(pins.isHigh(rxd.pin)), { onlyWhile: [conditionOf(hasWork, uart.changed)] });
    machine.resets.listen(() => this.abort());
  }

  get isBusy(): boolean {
    return this.state.busy;
  }

  get isEnabled(): boolean {
    const { uart } = this;
    return uart.bits.REN.isSet && uart.mode !== 0 && !uart.power.isOff;
  }

  abort(): void {
    this.state.busy = false;
    this.alarm.cancel();
    this.breakAlarm.cancel();
  }

  private edge(high: boolean): void {
    const { state, uart } = this;
    if (state.busy) this.catchUp(!high);
    if (high) return this.breakAlarm.cancel();
    if (!state.busy && !(this.isEnabled && this.machine.scheduler.isClockRunning)) return;
    state.fell = uart.receiveClock.count;
    if (state.busy) return;
    state.busy = true;
    state.start = state.fell;
    state.position = state.votes = state.ones = state.frame = 0;
    this.bookDecision(EXTRA_BIT);
  }

  private bookDecision(position: number): void {
    this.alarm.at(this.state.start + position * SAMPLES_PER_BIT + FIRST_VOTE + VOTES - 1);
  }

  /** Takes the samples up to now, during all of which RXD had this level. */
  private catchUp(high: boolean): void {
    const { state } = this;
    const elapsed = this.uart.receiveClock.count - state.start;
    while (state.busy && state.position * SAMPLES_PER_BIT + FIRST_VOTE + state.votes <= elapsed) {
      if (high) state.ones++;
      if (++state.votes < VOTES) continue;
      const bit = state.ones >= 2;
      if (bit) state.frame |= 1 << state.position;
      state.votes = state.ones = 0;
      this.decide(state.position++, bit, high);
    }
  }

  private decide(position: number, bit: boolean, lineIsHigh: boolean): void {
    if (position === 0 && bit) return this.becomeIdle();
    if (position < EXTRA_BIT) return;
    const { uart, state } = this;
    const { SMOD0, SM2 } = uart.bits;
    if (position <= uart.dataBits) {
      if (!SMOD0.isSet) this.deliver();
      return this.bookDecision(position + 1);
    }
    const deliversNow = position === EXTRA_BIT || SMOD0.isSet;
    const isIgnored = position > EXTRA_BIT && SMOD0.isSet && SM2.isSet && !this.extraBit;
    if (!bit && !isIgnored) uart.setFramingError();
    if (deliversNow) this.deliver();
    if (!lineIsHigh && uart.isEnhanced) this.breakAlarm.at(state.fell + BREAK_BITS * SAMPLES_PER_BIT);
    this.label(position, bit);
    this.becomeIdle();
  }

  private becomeIdle(): void {
    this.state.busy = false;
    this.alarm.cancel();
    this.idled.emit();
  }

  private get extraBit(): boolean {
    return (this.state.frame & (1 << EXTRA_BIT)) !== 0;
  }

  private deliver(): void {
    const { uart, extraBit } = this;
    const { SM2, RI, RB8, OE } = uart.bits;
    const byte = (this.state.frame >> 1) & 0xff;
    const isWanted = !SM2.isSet || (extraBit && this.isOwnAddress(byte));
    if (RI.isSet) OE.set();
    if (!isWanted) {
      if (uart.mode === 1 && uart.isEnhanced) this.reportFiltered(byte);
    } else if (RI.isSet) {
      uart.report(
        `The byte ${hex(byte)} arrived while RI was still set, so it is lost and SBUF keeps the one before. Read ` +
          'SBUF and clear RI within one frame time, or slow the sender down.',
      );
    } else {
      uart.buffer.value = byte;
      RB8.set(extraBit);
      RI.set();
    }
  }

  private isOwnAddress(byte: number): boolean {
    const address = this.uart.address[0]?.value ?? 0;
    const mask = this.uart.address[1]?.value ?? 0;
    const broadcast = address | mask;
    return ((byte ^ address) & mask) === 0 || (byte & broadcast) === broadcast;
  }

  private detectBreak(): void {
    const { BR, EBRR } = this.uart.bits;
    BR.set();
    if (EBRR.isSet) this.machine.requestReset('break');
  }

  /** In the middle of the stop bit. */
  private label(stop: number, stopIsHigh: boolean): void {
    const { uart } = this;
    const { pins, scheduler } = this.machine;
    if (!pins.transfers.hasListeners) return;
    const bit = 1e9 / uart.baudOf(uart.receiveClock);
    if (bit === Infinity) return;
    const [from, to] = [-stop - 0.5, 0.5].map((bits) => Math.round(scheduler.nanos + bits * bit));
    const value = (this.state.frame & ((1 << stop) - 1)) >> 1;
    pins.transfers.emit({ pin: uart.rxd.pin, from, to, value, fault: stopIsHigh ? undefined : 'framing error' });
  }

  private reportFiltered(byte: number): void {
    this.uart.report(
      `The byte ${hex(byte)} was dropped because SM2 is set in mode 1, where it demands a good stop bit and a ` +
        'matching address. SM2 is meant for modes 2 and 3: clear it.',
    );
  }
}

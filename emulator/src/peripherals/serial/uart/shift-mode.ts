import type { Machine } from '../../../machine';
import { PulseAlarm } from '../../timers';
import { SAMPLES_PER_BIT, type UartSettings } from './settings';

/** The samples of a bit at which the data changes, and the clock falls and rises. */
const EVENTS = [0, 7, 15];
const LAST_EVENT = 8 * EVENTS.length;
const FORBIDDEN_BITS = ['DBMOD', 'INTLO', 'SM2'] as const;

/** Mode 0: a shift register, with its data on RXD and its clock on TXD. */
export class ShiftMode {
  private readonly state;
  private readonly alarm: PulseAlarm;

  constructor(
    private readonly machine: Machine,
    private readonly uart: UartSettings,
  ) {
    this.state = machine.state.keep(`${uart.wiring.title} mode 0`, {
      sending: false,
      data: 0,
      start: 0,
      event: 0,
      pc: 0,
    });
    this.alarm = new PulseAlarm(
      machine,
      `${uart.wiring.title} mode 0 alarm`,
      uart.transmitClock,
      () => this.advance(),
      {
        leeway: () => (this.isUnobserved ? this.endTick - this.alarm.due + machine.scheduler.flagLeeway : 0),
      },
    );
  }

  get isBusy(): boolean {
    return this.alarm.isBooked;
  }

  write(byte: number): void {
    if (this.isBusy && this.state.sending) {
      this.uart.report(
        'SBUF was written while a byte was still being shifted out, so that byte is cut short. Wait for TI, and ' +
          'clear it, between writes.',
      );
    }
    this.begin(true, byte);
  }

  receiveIfAsked(): void {
    const { REN, RI } = this.uart.bits;
    if (this.uart.mode === 0 && REN.isSet && !RI.isSet && !this.isBusy) this.begin(false, 0);
  }

  abort(): void {
    this.alarm.cancel();
  }

  /** Whether no edge of the byte can be heard, and nothing will be reported. REN has the receiver watch RXD. */
  private get isUnobserved(): boolean {
    const { txd, rxd, bits } = this.uart;
    const { pins } = this.machine;
    if (!pins.isUnobserved(txd.pin)) return false;
    return this.state.sending ? pins.isUnobserved(rxd.pin) && !this.isMistaken : bits.REN.isSet;
  }

  private get isMistaken(): boolean {
    return this.uart.txd.isHidden || this.uart.rxd.isHidden || this.forbiddenBit !== undefined;
  }

  private get forbiddenBit(): string | undefined {
    const { isEnhanced, bits } = this.uart;
    return isEnhanced ? FORBIDDEN_BITS.find((name) => bits[name].isSet) : undefined;
  }

  private get endTick(): number {
    return this.uart.transmitClock.tickOf(this.state.start + 8 * SAMPLES_PER_BIT);
  }

  private begin(sending: boolean, data: number): void {
    const { uart, state } = this;
    // A classic chip lets a machine cycle pass first.
    const start = uart.transmitClock.count + (uart.isEnhanced ? 0 : SAMPLES_PER_BIT);
    state.sending = sending;
    state.data = data;
    state.start = start;
    state.pc = this.machine.cpu.instructionAddress;
    this.book(0);
    uart.txd.set(1);
    uart.rxd.set(sending ? 1 : 'input');
  }

  /** A byte that is received has no data to put out. */
  private book(wanted: number): void {
    const { state } = this;
    const isIdle = !state.sending && wanted % EVENTS.length === 0 && wanted < LAST_EVENT;
    const event = (state.event = isIdle ? wanted + 1 : wanted);
    this.alarm.at(state.start + Math.floor(event / EVENTS.length) * SAMPLES_PER_BIT + EVENTS[event % EVENTS.length]);
  }

  private advance(): void {
    const { state, uart } = this;
    const { pins, scheduler } = this.machine;
    const { event } = state;
    if (event === LAST_EVENT) return this.finish();
    const bit = Math.floor(event / EVENTS.length);
    if (this.isUnobserved && scheduler.isUneventfulUntil(this.endTick)) {
      // Translated code has run past the rest of the byte, during which RXD cannot change.
      if (!state.sending && pins.isHigh(uart.rxd.pin)) state.data |= (0xff << bit) & 0xff;
      return this.book(LAST_EVENT);
    }
    this.book(event + 1);
    const phase = event % EVENTS.length;
    if (phase === 0) {
      uart.rxd.set(state.data & (1 << bit) ? 1 : 0);
    } else if (phase === 1) {
      uart.txd.set(0);
    } else {
      if (!state.sending && pins.isHigh(uart.rxd.pin)) state.data |= 1 << bit;
      uart.txd.set(1);
    }
  }

  private finish(): void {
    const { state, uart } = this;
    this.check();
    uart.txd.set('off');
    uart.rxd.set('off');
    if (!state.sending) uart.buffer.value = state.data;
    (state.sending ? uart.bits.TI : uart.bits.RI).set();
    this.receiveIfAsked();
  }

  /** Only for what is sent: firmware that sets REN before it chooses a mode receives a byte without meaning to. */
  private check(): void {
    const { uart } = this;
    const { sending, pc } = this.state;
    if (!sending) return;
    uart.txd.reportIfHidden(pc);
    uart.rxd.reportIfHidden(pc);
    const wrong = this.forbiddenBit;
    if (!wrong) return;
    uart.report(
      `The UART was used in mode 0 with ${wrong} set. The bit must be 0 in that mode, and what silicon does ` +
        `otherwise is unknown. Clear ${wrong}, or choose another mode in SCON.`,
      pc,
    );
  }
}

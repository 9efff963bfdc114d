import type { Machine } from '../../../machine';
import { PulseAlarm } from '../../timers';
import { SAMPLES_PER_BIT, type UartSettings } from './settings';

/** The samples of a bit at which the data changes, and the clock falls and rises. */
const EVENTS = [0, 7, 15];
const LAST_EVENT = 8 * EVENTS.length;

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
    this.alarm = new PulseAlarm(machine, `${uart.wiring.title} mode 0 alarm`, uart.transmitClock, () => this.advance());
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

  private begin(sending: boolean, data: number): void {
    const { uart, state } = this;
    // A classic chip lets a machine cycle pass first.
    const start = uart.transmitClock.count + (uart.isEnhanced ? 0 : SAMPLES_PER_BIT);
    Object.assign(state, { sending, data, start, event: 0, pc: this.machine.cpu.instructionAddress });
    this.alarm.at(start);
    uart.txd.set(1);
    uart.rxd.set(sending ? 1 : 'input');
  }

  private advance(): void {
    const { state, uart } = this;
    if (state.event === LAST_EVENT) return this.finish();
    const bit = Math.floor(state.event / EVENTS.length);
    const phase = state.event++ % EVENTS.length;
    const nextBit = Math.floor(state.event / EVENTS.length);
    this.alarm.at(state.start + nextBit * SAMPLES_PER_BIT + EVENTS[state.event % EVENTS.length]);
    if (phase === 0) {
      if (state.sending) uart.rxd.set(state.data & (1 << bit) ? 1 : 0);
    } else if (phase === 1) {
      uart.txd.set(0);
    } else {
      if (!state.sending && this.machine.pins.isHigh(uart.rxd.pin)) state.data |= 1 << bit;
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
    const wrong = (['DBMOD', 'INTLO', 'SM2'] as const).find((name) => uart.bits[name].isSet);
    if (!wrong || !uart.isEnhanced) return;
    uart.report(
      `The UART was used in mode 0 with ${wrong} set. The bit must be 0 in that mode, and what silicon does ` +
        `otherwise is unknown. Clear ${wrong}, or choose another mode in SCON.`,
      pc,
    );
  }
}

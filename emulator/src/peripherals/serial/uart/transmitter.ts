import type { Machine } from '../../../machine';
import { LateCheck, PulseAlarm } from '../../timers';
import { SAMPLES_PER_BIT, type UartSettings } from './settings';

const EMPTY = -1;
/** Positions in a frame; the start bit is 0. */
const BEFORE_START = -1;
const NINTH = 9;
/** How soon after a write to SBUF a change of TB8 is taken to be meant for that byte. */
const LATE_TB8_CYCLES = 8;

/** The transmitter in modes 1 to 3. It books an event only for an edge on TXD or for TI. */
export class Transmitter {
  private readonly state;
  private readonly alarm: PulseAlarm;
  private readonly clockCheck: LateCheck;

  constructor(
    private readonly machine: Machine,
    private readonly uart: UartSettings,
  ) {
    this.state = machine.state.keep(`${uart.wiring.title} transmitter`, {
      /** Bytes with their ninth bit. The shifter is empty again from the moment TI is due. */
      shifter: EMPTY,
      holding: EMPTY,
      /** The sample at which the frame starts, the position of its stop bit, and that of the next event. */
      start: 0,
      stop: NINTH,
      next: 0,
      /** The last write to SBUF, and the instruction that set TB8 just too late for it. */
      pc: 0,
      cycle: 0,
      lateTb8: EMPTY,
    });
    this.alarm = new PulseAlarm(
      machine,
      `${uart.wiring.title} transmit alarm`,
      uart.transmitClock,
      () => this.advance(),
      {
        leeway: () => this.leeway,
      },
    );
    this.clockCheck = new LateCheck(
      machine,
      `${uart.wiring.title} clock check`,
      () => this.isSending && !uart.transmitClock.isRunning && !uart.power.isOff,
      (pc) => this.reportNoClock(pc),
    );
    uart.bits.TB8.onToggle((isSet) => this.checkNinthBit(isSet));
    machine.resets.listen(() => this.abort());
  }

  /** From a write to SBUF to the end of the last stop bit. */
  get isSending(): boolean {
    return this.state.shifter !== EMPTY || this.alarm.isBooked;
  }

  /** Whether TXD is between the start and the stop bit of a frame. */
  get isShifting(): boolean {
    const { position, state } = this;
    return state.shifter !== EMPTY && position > BEFORE_START && position < state.stop;
  }

  write(byte: number): void {
    const { state, uart, machine } = this;
    const { DBMOD, TB8, TI } = uart.bits;
    const word = TB8.isSet ? byte | 0x100 : byte;
    state.pc = machine.cpu.instructionAddress;
    state.cycle = machine.scheduler.cycles;
    state.lateTb8 = EMPTY;
    if (state.shifter === EMPTY) {
      this.begin(word, (Math.floor(uart.transmitClock.count / SAMPLES_PER_BIT) + 1) * SAMPLES_PER_BIT);
      if (DBMOD.isSet) TI.set();
      this.clockCheck.start();
    } else if (DBMOD.isSet || this.position >= state.stop) {
      if (state.holding !== EMPTY) this.reportNoRoom('the byte that was waiting is lost');
      state.holding = word;
    } else {
      this.reportNoRoom('the byte being sent is garbled or lost');
      state.shifter = word;
      this.book(Math.min(state.next, this.position + 1));
    }
  }

  abort(): void {
    this.alarm.cancel();
    this.state.shifter = this.state.holding = this.state.lateTb8 = EMPTY;
  }

  /**
   * A classic UART loads TB8 with the byte (MCS-51 user's manual, "More about modes 2 and 3"; recalled). An LPC900 does
   * so only with double buffering, and otherwise takes TB8 when its turn comes.
   */
  private get latchesNinthBit(): boolean {
    return !this.uart.isEnhanced || this.uart.bits.DBMOD.isSet;
  }

  /** The bit of the frame that is on TXD now. */
  private get position(): number {
    return Math.max(BEFORE_START, Math.floor((this.uart.transmitClock.count - this.state.start) / SAMPLES_PER_BIT));
  }

  private get stopTick(): number {
    return this.uart.transmitClock.tickOf(this.state.start + this.state.stop * SAMPLES_PER_BIT);
  }

  /** The edges up to TI can wait if they go no further than the terminal, and if nothing will be reported. */
  private get leeway(): number {
    const { state, uart, machine } = this;
    const { txd } = uart;
    if (state.shifter === EMPTY) return Infinity;
    if (!machine.pins.mayLag(txd.pin) || txd.isHidden || state.lateTb8 !== EMPTY) return 0;
    const toStop = state.next < state.stop ? this.stopTick - this.alarm.due : 0;
    return toStop + machine.scheduler.flagLeeway;
  }

  private begin(word: number, start: number): void {
    const { state } = this;
    state.shifter = word;
    state.start = start;
    state.stop = this.uart.dataBits + 1;
    this.book(0);
  }

  private book(position: number): void {
    this.state.next = position;
    this.alarm.at(this.state.start + position * SAMPLES_PER_BIT);
  }

  private advance(): void {
    const { state, uart } = this;
    const { next, stop } = state;
    if (state.shifter === EMPTY) return;
    if (next >= stop) return this.finish();
    if (next === 0) uart.txd.reportIfHidden(state.pc);
    if (next === 0 && this.sendAtOnce()) return this.book(stop);
    if (next === NINTH && !this.latchesNinthBit)
      state.shifter = (state.shifter & 0xff) | (uart.bits.TB8.isSet ? 0x100 : 0);
    const frame = state.shifter << 1;
    const level = ((frame >> next) & 1) as 0 | 1;
    let edge = next + 1;
    while (edge < NINTH && ((frame >> edge) & 1) === level) edge++;
    this.book(edge);
    uart.txd.set(level);
  }

  /** Saves the edges of a plain, regular frame that translated code has run past. */
  private sendAtOnce(): boolean {
    const { state, stopTick } = this;
    const { txd, transmitClock } = this.uart;
    const { scheduler, pins } = this.machine;
    if (!scheduler.isUneventfulUntil(stopTick) || state.stop !== NINTH || this.uart.dataBits !== 8 || txd.isHidden)
      return false;
    const isRegular = stopTick - scheduler.ticks === NINTH * SAMPLES_PER_BIT * transmitClock.period;
    return isRegular && pins.passFrame(txd.pin, (state.shifter | 0x100) << 1);
  }

  /** At the start of the stop bit, and with INTLO at its end too. */
  private finish(): void {
    const { state, uart } = this;
    const { DBMOD, DBISEL, INTLO, TI } = uart.bits;
    const { next, stop, holding } = state;
    if (next === stop) {
      this.label();
      this.book(stop + 1);
      uart.txd.set(1);
      if (INTLO.isSet) return;
    }
    state.shifter = state.holding = EMPTY;
    if (holding !== EMPTY) this.begin(holding, state.start + (stop + 1) * SAMPLES_PER_BIT);
    else if (state.lateTb8 !== EMPTY) this.reportLateNinthBit();
    if (holding !== EMPTY || !DBMOD.isSet || DBISEL.isSet) TI.set();
  }

  private label(): void {
    const { uart, state } = this;
    const { pins, scheduler } = this.machine;
    if (!pins.transfers.hasListeners || uart.txd.isHidden) return;
    const bit = 1e9 / uart.baudOf(uart.transmitClock);
    if (bit === Infinity) return;
    const [from, to] = [-state.stop, 1].map((bits) => Math.round(scheduler.nanos + bits * bit));
    pins.transfers.emit({ pin: uart.txd.pin, from, to, value: state.shifter & (state.stop > NINTH ? 0x1ff : 0xff) });
  }

  /** With a single buffer TB8 may be written until its turn comes (P89LPC933/934/935/936 data sheet, 8.20.10). */
  private checkNinthBit(isSet: boolean): void {
    const { state, uart, machine } = this;
    if (state.shifter === EMPTY || state.stop === NINTH) return;
    if (uart.bits.DBMOD.isSet) {
      const followsWrite = machine.scheduler.cycles - state.cycle <= LATE_TB8_CYCLES;
      state.lateTb8 = isSet && followsWrite ? machine.cpu.instructionAddress : EMPTY;
    } else if (uart.isEnhanced && this.position === NINTH) {
      uart.report(
        'TB8 was changed while the ninth bit was being shifted out: too late for that frame, and silicon may garble ' +
          'the bit. Write it sooner, and then leave it alone until TI is set.',
      );
    }
  }

  private reportLateNinthBit(): void {
    this.uart.report(
      'TB8 was set just after the write to SBUF. With DBMOD = 1 the write latches TB8, so that byte went out with a ' +
        'ninth bit of 0. Set TB8 before writing SBUF.',
      this.state.lateTb8,
    );
    this.state.lateTb8 = EMPTY;
  }

  private reportNoRoom(outcome: string): void {
    this.uart.report(
      `SBUF was written while the transmitter had no room, so ${outcome}. Wait for TI, and clear it, between writes.`,
    );
  }

  private reportNoClock(pc: number): void {
    const { cure } = this.uart.transmitSource.value;
    this.uart.wiring.report(
      'uart-misuse',
      `SBUF was written while the baud rate source is stopped, so nothing is sent and TI never comes. ${cure}.`,
      pc,
      { cause: 'baud rate source' },
    );
  }
}

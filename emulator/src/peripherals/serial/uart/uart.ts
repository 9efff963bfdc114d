/** Follows UM10310 chapter 10; the classic UART is recalled. */
import type { Machine } from '../../../machine';
import { Signal } from '../../../support';
import { labelOf } from '../../pin-label';
import { clockSources } from '../../timers';
import type { Wiring } from '../../wiring';
import { Receiver } from './receiver';
import { UartSettings, type UartDesign } from './settings';
import { ShiftMode } from './shift-mode';
import { Transmitter } from './transmitter';

/** A rate is 0 while its clock is stopped or follows a pin. */
export interface UartFormat {
  readonly transmitBaud: number;
  readonly receiveBaud: number;
  readonly dataBits: 8 | 9;
}

/** The UART, and what a terminal or the panel may learn of it. */
export class Uart {
  /** `format` or `isListening` may have changed. */
  readonly changed = new Signal();
  /** `hasRoom` may have become true. */
  readonly freed = new Signal();
  private readonly settings: UartSettings;
  private readonly transmitter: Transmitter;
  private readonly receiver: Receiver;
  private readonly shiftMode: ShiftMode;
  private readonly machine: Machine;

  constructor(wiring: Wiring, design: UartDesign) {
    const machine = (this.machine = wiring.machine);
    const settings = (this.settings = new UartSettings(wiring, design));
    this.transmitter = new Transmitter(machine, settings);
    this.receiver = new Receiver(machine, settings);
    this.shiftMode = new ShiftMode(machine, settings);

    settings.buffer.onWrite((written, received) => {
      settings.buffer.value = received;
      if (settings.power.refusesUse()) return;
      (settings.mode === 0 ? this.shiftMode : this.transmitter).write(written);
    });
    settings.bits.RI.onToggle((isSet) => {
      if (isSet) return;
      this.shiftMode.receiveIfAsked();
      this.freed.emit();
    });
    settings.changed.listen(() => this.followSettings());
    this.receiver.idled.listen(() => this.freed.emit());
    machine.scheduler.clockChanged.listen(() => this.changed.emit());
    for (const timer of new Set(design.transmitClock.map(([, source]) => 'timer' in source && source.timer))) {
      if (timer) this.guard(timer);
    }
    wiring.summarise(() => this.summary);
  }

  /** Undefined in mode 0, which has no frames. */
  get format(): UartFormat | undefined {
    const { settings } = this;
    if (settings.mode === 0) return undefined;
    return {
      transmitBaud: this.transmitBaud,
      receiveBaud: settings.baudOf(settings.receiveClock),
      dataBits: settings.dataBits,
    };
  }

  /** The parts of `format` that each frame needs. The rate is 0 in mode 0 too. */
  get transmitBaud(): number {
    const { settings } = this;
    return settings.mode === 0 ? 0 : settings.baudOf(settings.transmitClock);
  }

  get dataBits(): 8 | 9 {
    return this.settings.dataBits;
  }

  /** In mode 0. */
  get isShiftRegister(): boolean {
    return this.settings.mode === 0;
  }

  get isSending(): boolean {
    return this.transmitter.isSending;
  }

  get isListening(): boolean {
    return this.receiver.isEnabled && this.machine.scheduler.isClockRunning;
  }

  /** Whether a frame that began now would be received. */
  get hasRoom(): boolean {
    return !this.receiver.isBusy && !this.settings.bits.RI.isSet;
  }

  /** The ticks until the receiver next samples RXD. A timer that has just started may be slow to give the first. */
  get ticksToNextSample(): number {
    const { receiveClock } = this.settings;
    return receiveClock.tickOf(receiveClock.count + 1) - this.machine.scheduler.ticks;
  }

  private get summary(): string {
    const { settings, format } = this;
    if (settings.power.isOff) return 'powered down';
    if (!format) return `mode 0, shift register at ${Math.round(settings.baudOf(settings.transmitClock))} bit/s`;
    const hidden = settings.txd.isHidden ? `, sent on ${labelOf(settings.txd)}` : '';
    const [transmit, receive] = [settings.transmitClock, settings.receiveClock].map((clock) => {
      if (!clock.isRunning) return 'baud rate source stopped';
      return clock.period === Infinity ? 'baud rate from a pin' : `${Math.round(settings.baudOf(clock))} baud`;
    });
    return `${transmit === receive ? transmit : `TXD ${transmit}, RXD ${receive}`}, ${format.dataBits}N1${hidden}`;
  }

  private followSettings(): void {
    const { settings, shiftMode, transmitter } = this;
    if (settings.mode === 0) {
      transmitter.abort();
      this.receiver.abort();
      shiftMode.receiveIfAsked();
    } else {
      shiftMode.abort();
    }
    if (!shiftMode.isBusy) {
      if (!transmitter.isSending) settings.txd.set(settings.mode === 0 ? 'off' : 1);
      settings.rxd.set(settings.bits.REN.isSet ? 'input' : 'off');
    }
    this.changed.emit();
  }

  /** Much firmware loads timer 2 just after starting it, which is harmless while nothing is being sent. */
  private guard(timer: string): void {
    const { machine, settings } = this;
    for (const register of clockSources.get(machine, timer).fragile ?? []) {
      register.onWrite((written, previous) => {
        const source = settings.transmitSource.value;
        if (written === previous || !('timer' in source && source.timer === timer) || !this.transmitter.isShifting)
          return;
        settings.wiring.report(
          'timer-misuse',
          `${register.description.name} was written while ${timer.toLowerCase()} was clocking a frame out of the UART, ` +
            'which garbles the frame. Wait for TI, and stop the timer before changing the rate.',
        );
      });
    }
  }
}

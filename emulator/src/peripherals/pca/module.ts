import type { LiveBit, LiveRegister } from '../../core';
import { portOf } from '../../description';
import type { Machine } from '../../machine';
import type { PinFunction } from '../../pins';
import { formatFrequency, hexDigits } from '../../support';
import { labelOf } from '../pin-label';
import { LateCheck, PulseAlarm, hertzOf } from '../timers';
import type { Wiring } from '../wiring';
import type { PcaCounter } from './counter';
import { PwmRegisters } from './pwm';

/** The bits of CCAPMn. */
const ECOM = 0x40;
const CAPP = 0x20;
const CAPN = 0x10;
const MAT = 0x08;
const TOG = 0x04;
const PWM = 0x02;

export interface ModuleSettings {
  /** The bits of the PWM, by the code in bits 7 and 6 of PCA_PWMn. Default: 8. */
  readonly pwmWidths?: readonly number[];
  /** CAPP and CAPN choose the edges of its own PWM at which a module sets its flag. */
  readonly flagsPwmEdges?: boolean;
}

/** One compare/capture module. */
export class PcaModule {
  private readonly machine: Machine;
  private readonly mode: LiveRegister;
  private readonly low: LiveRegister;
  private readonly high: LiveRegister;
  private readonly flag: LiveBit;
  private readonly pwm: PwmRegisters;
  private readonly pin: PinFunction;
  private readonly alarm: PulseAlarm;
  private readonly outputCheck: LateCheck;
  private readonly state;

  constructor(
    wiring: Wiring,
    private readonly settings: ModuleSettings,
    n: number,
    private readonly counter: PcaCounter,
    /** While it is set, a match resets the chip. */
    private readonly watchdog: LiveBit | undefined,
  ) {
    const machine = (this.machine = wiring.machine);
    const name = `${wiring.title} module ${n}`;
    const mode = (this.mode = wiring.register(`CCAPM${n}`));
    const low = (this.low = wiring.register(`CCAP${n}L`));
    const high = (this.high = wiring.register(`CCAP${n}H`));
    const extension = wiring.optionalRegister(`PCA_PWM${n}`);
    this.flag = wiring.bit(`CCF${n}`);
    this.pin = wiring.claim(`CEX${n}`);
    this.pwm = new PwmRegisters(low, high, extension, settings.pwmWidths ?? []);
    this.state = machine.state.keep(name, { isHalfWritten: false, outputWasSeen: false });
    this.alarm = new PulseAlarm(machine, `${name} alarm`, counter.pulses, () => this.ring(), {
      keepsAlive: () => this.resetsChip || (this.setsFlag && machine.interrupts.wouldServe(this.flag)),
      movesPins: () => this.isPwm || this.toggles,
      leeway: () => (this.isPwm || this.toggles || this.resetsChip ? 0 : machine.scheduler.flagLeeway),
    });
    this.outputCheck = new LateCheck(
      machine,
      `${name} output check`,
      () => this.isPwm && this.alarm.isBooked && counter.pulses.isRunning && !this.state.outputWasSeen,
      (pc) => this.pin.reportIfHidden(pc),
    );
    const orderCheck = new LateCheck(
      machine,
      `${name} order check`,
      () => this.state.isHalfWritten && counter.pulses.isRunning,
      (pc) =>
        wiring.report(
          'pca-misuse',
          `Writing CCAP${n}L has cleared ECOM in CCAPM${n}, so module ${n} never matches. Write CCAP${n}L first and ` +
            `CCAP${n}H second, which sets ECOM again.`,
          pc,
        ),
    );

    const compareWritten = (isComplete: boolean): void => {
      this.state.isHalfWritten = !isComplete && (this.state.isHalfWritten || this.compares);
      if (!(mode.value & PWM)) mode.value = isComplete ? mode.value | ECOM : mode.value & ~ECOM;
      orderCheck.start();
      this.plan();
    };
    low.onWrite(() => compareWritten(false));
    high.onWrite(() => compareWritten(true));
    mode.onWrite(() => {
      this.state.isHalfWritten = false;
      this.plan();
    });
    extension?.onWrite(() => this.plan());
    for (const bit of [this.flag, watchdog]) bit?.onToggle(() => this.plan());
    counter.loaded.listen(() => this.plan());
    wiring.bit('CR').onToggle(() => {
      orderCheck.start();
      this.outputCheck.start();
    });
    const edgeBits = mode.description.bits.filter((_, bit) => (1 << bit) & (CAPP | CAPN));
    wiring.route(`CEX${n}`).watch(() => this.capture(), {
      onlyWhile: edgeBits.map((bit) => machine.registers.bit(bit!)),
    });
    machine.resets.listen(() => (this.state.isHalfWritten = this.state.outputWasSeen = false));
  }

  /** Undefined while it does nothing. */
  get summary(): string | undefined {
    const { pwm, pin, edges } = this;
    if (this.isPwm) {
      const hertz = hertzOf(this.machine, this.counter.pulses.period * pwm.period);
      const duty = Number((100 - (100 * pwm.nextLowTime) / pwm.period).toFixed(1));
      return `PWM ${hertz > 0 ? `${formatFrequency(hertz, 4)}, ` : ''}${duty} % on ${labelOf(pin)}`;
    }
    if (this.compares) {
      const action = this.resetsChip ? 'resets the chip' : this.toggles ? `toggles ${pin.name}` : 'matches';
      return `${action} at ${hexDigits(this.compareValue, 4)}h`;
    }
    if (edges === 0) return undefined;
    return `captures ${edges === CAPP ? 'rising' : edges === CAPN ? 'falling' : 'both'} edges of ${pin.name}`;
  }

  private get isPwm(): boolean {
    return (this.mode.value & (ECOM | PWM)) === (ECOM | PWM);
  }

  private get compares(): boolean {
    const { value } = this.mode;
    return (value & (ECOM | PWM)) === ECOM && (value & (MAT | TOG)) !== 0;
  }

  private get toggles(): boolean {
    return this.compares && (this.mode.value & TOG) !== 0;
  }

  private get edges(): number {
    return this.mode.value & (CAPP | CAPN);
  }

  private get setsFlag(): boolean {
    if (this.isPwm) return this.settings.flagsPwmEdges === true && this.edges !== 0;
    return this.compares && (this.mode.value & MAT) !== 0;
  }

  private get resetsChip(): boolean {
    return this.watchdog?.isSet === true && this.compares && this.setsFlag;
  }

  private get compareValue(): number {
    return (this.high.value << 8) | this.low.value;
  }

  /** Brings the pin in line with the registers, and books the next count at which something can be seen. */
  private plan(): void {
    if (this.isPwm) return this.planPwm();
    const { alarm, pin } = this;
    pin.set(this.mode.value & TOG ? 1 : this.edges ? 'input' : 'off');
    const matters = this.toggles || this.resetsChip || (this.setsFlag && !this.flag.isSet);
    if (matters) alarm.after(this.counter.countsUntil(this.compareValue));
    else alarm.cancel();
  }

  private planPwm(): void {
    const { alarm, pin, state } = this;
    const { period, lowTime, needsReload } = this.pwm;
    const phase = this.counter.value % period;
    const level = phase < lowTime ? 0 : 1;
    if (pin.use === 1 - level && this.setsFlag && this.edges & (level ? CAPP : CAPN)) this.flag.set();
    pin.set(level);
    const pulses = lowTime > 0 && lowTime < period;
    if (pulses && level === 0) alarm.after(lowTime - phase);
    else if (pulses || needsReload) alarm.after(period - phase);
    else alarm.cancel();
    if (state.outputWasSeen) return;
    state.outputWasSeen = !pin.isHidden;
    this.outputCheck.start();
  }

  private ring(): void {
    if (this.resetsChip) return this.machine.requestReset('watchdog');
    if (!this.isPwm) {
      if (this.setsFlag) this.flag.set();
      if (this.toggles) this.toggleLatch();
    } else if (this.counter.value % this.pwm.period === 0) {
      this.pwm.reload();
    }
    this.plan();
  }

  /** The port's own latch, so that software chooses the direction of the next edge by setting or clearing the pin. */
  private toggleLatch(): void {
    const { chip, registers } = this.machine;
    const { pin } = this.pin;
    const port = registers.get(portOf(chip, pin).latch);
    port.write(port.cell, port.peek(port.cell, true) ^ (1 << (pin & 7)));
  }

  private capture(): void {
    const { pins, scheduler } = this.machine;
    const edge = pins.isHigh(this.pin.pin) ? CAPP : CAPN;
    if (!(this.edges & edge) || this.mode.value & PWM || !scheduler.isClockRunning) return;
    const { value } = this.counter;
    this.low.value = value & 0xff;
    this.high.value = value >> 8;
    this.flag.set();
    this.plan();
  }
}

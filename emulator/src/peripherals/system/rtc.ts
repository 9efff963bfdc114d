/** The real-time clock: a 23-bit down counter that also runs while the CPU clock is stopped (UM10310 pp. 44-46). */
import type { LiveBit, LiveRegister } from '../../core';
import type { Machine } from '../../machine';
import { formatDuration, hexDigits } from '../../support';
import type { Wiring } from '../wiring';
import { systemOf } from '.';
import { ClockCounter } from './clock-counter';
import type { Clocks } from './clocks';
import { PowerGate } from './power-gate';
import type { Supply } from './supply';

const PRESCALER = 128;
const RTCS = 0x60;
const RTCEN = 0x01;

class Rtc {
  private readonly state;
  private readonly control: LiveRegister;
  private readonly high: LiveRegister;
  private readonly low: LiveRegister;
  private readonly flag: LiveBit;
  private readonly gate: PowerGate;
  private readonly counter: ClockCounter;
  private readonly machine: Machine;

  constructor(
    wiring: Wiring,
    private readonly clocks: Clocks,
    private readonly supply: Supply,
  ) {
    const machine = (this.machine = wiring.machine);
    const { scheduler, interrupts } = machine;
    /** `endsAt` is the count of source clocks at which a period ends. It falls behind while RTCF stays set. */
    this.state = machine.state.keep('rtc', { endsAt: 1 });
    this.control = wiring.register('RTCCON');
    this.high = wiring.register('RTCH');
    this.low = wiring.register('RTCL');
    this.flag = wiring.bit('RTCF');
    this.gate = new PowerGate(wiring, 'RTCPD', 'RTC');
    this.counter = new ClockCounter(machine, 'rtc clock', () => this.flag.set(), {
      keepsAlive: () => interrupts.wouldServe(this.flag),
    });

    for (const register of [this.high, this.low]) register.beforeWrite(() => this.catchUp());
    this.control.onWrite((written, previous) => this.controlWritten(written, previous));
    wiring.optionalRegister('RTCDATH')?.computeWith(() => this.liveCount >> 8);
    wiring.optionalRegister('RTCDATL')?.computeWith(() => this.liveCount & 0xff);
    this.gate.onToggle(() => this.chooseClock());
    scheduler.clockChanged.listen(() => this.chooseClock());
    supply.changed.listen(() => this.chooseClock());
    machine.resets.listen((_, cold) => {
      if (cold) this.load(1);
      this.chooseClock();
    });
    wiring.summarise(() => this.summary);
  }

  private get reload(): number {
    return (this.high.value << 8) | this.low.value;
  }

  private get period(): number {
    return PRESCALER * (this.reload + 1);
  }

  private get usesCpuClock(): boolean {
    return (this.control.value & RTCS) === RTCS;
  }

  /** From 1 to a whole period. */
  private get clocksLeft(): number {
    const left = this.state.endsAt - this.counter.count;
    return left > 0 ? left : this.period - (-left % this.period);
  }

  private get liveCount(): number {
    return Math.floor((this.clocksLeft - 1) / PRESCALER);
  }

  private get summary(): string {
    const { hertz } = this.counter;
    const counts = `count ${hexDigits(this.liveCount, 4)}h, reload ${hexDigits(this.reload, 4)}h`;
    if (this.gate.isOff) return `powered down, ${counts}`;
    if (hertz === 0) return `${this.control.value & RTCEN ? 'no clock' : 'stopped'}, ${counts}`;
    const time = (clocks: number): string => formatDuration((clocks * 1e9) / hertz);
    const source = this.usesCpuClock ? 'CCLK' : 'XTAL1';
    return `every ${time(this.period)} from ${source}, ${counts}, ${time(this.clocksLeft)} left`;
  }

  private load(clocks: number): void {
    this.counter.clear();
    this.state.endsAt = clocks;
  }

  private catchUp(): void {
    this.state.endsAt = this.counter.count + this.clocksLeft;
  }

  private controlWritten(written: number, previous: number): void {
    const { control } = this;
    if (previous & RTCEN) {
      control.value = (control.value & ~RTCS) | (previous & RTCS);
      if (written & RTCEN && (written ^ previous) & RTCS) {
        this.report(
          'RTCS was changed while the RTC runs. Silicon does not allow that, and the RTC keeps its old clock. Clear ' +
            'RTCEN first, or leave bits 6:5 of RTCCON as they are.',
        );
      }
    } else if (written & RTCEN) {
      this.load(this.period);
      this.checkStart();
    }
    this.chooseClock();
    this.catchUp();
    this.counter.ringAt(this.flag.isSet ? Infinity : this.state.endsAt);
  }

  private chooseClock(): void {
    const { counter, clocks } = this;
    if (!(this.control.value & RTCEN) || this.gate.isOff || this.supply.isLost) counter.stop();
    else if (!this.usesCpuClock) counter.useOscillator(clocks.crystalHertz);
    else if (this.machine.scheduler.isClockRunning) counter.useCpuClock(1);
    else counter.useOscillator(clocks.oscillatorHertz, clocks.divider);
  }

  private checkStart(): void {
    if (this.gate.refusesUse() || this.usesCpuClock || this.clocks.crystalHertz !== undefined) return;
    this.report(
      'The RTC was started with RTCS selecting the crystal, but the board has none, so it never counts. For the CPU ' +
        'clock, write 61h to RTCCON and not 01h. For a crystal, give the clock setting, and UCFG1 in the config setting.',
    );
  }

  private report(message: string): void {
    this.machine.report('rtc-misuse', message);
  }
}

export function attachRtc(wiring: Wiring): void {
  const { clocks, supply } = systemOf(wiring.machine);
  new Rtc(wiring, clocks, supply);
}

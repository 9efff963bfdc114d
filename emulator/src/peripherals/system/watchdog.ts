/**
 * The LPC900 watchdog: it resets the chip if UCFG1 says so, and is an interval timer otherwise
 * (UM10310 pp. 102-107).
 */
import { TICKS_PER_CLOCK, type Alarm, type LiveBit, type LiveRegister } from '../../core';
import type { ResetCause } from '../../description';
import type { Machine } from '../../machine';
import { formatDuration } from '../../support';
import type { Wiring } from '../wiring';
import { systemOf } from '.';
import { ClockCounter } from './clock-counter';
import { WATCHDOG_OSCILLATOR_HERTZ, type Clocks } from './clocks';
import type { Configuration } from './configuration';
import type { Power } from './power';
import type { Resets } from './resets';
import { FeedSequence } from './watchdog-feed';

/** Bits of WDCON. The working copy of that register also holds CLKCON's XTALWD. */
const PRE = 0xe0;
const WDRUN = 0x04;
const WDCLK = 0x01;
const SETTINGS = PRE | WDRUN | WDCLK;
const XTALWD = 0x100;

/** PCLK must go on for this long after the feed that leaves it. */
const HANDOVER_TICKS = 4 * TICKS_PER_CLOCK;

function prescalerOf(settings: number): number {
  return 32 << ((settings & PRE) >> 5);
}

function usesPclk(settings: number): boolean {
  return (settings & (WDCLK | XTALWD)) === 0;
}

class Watchdog {
  private readonly state;
  private readonly control: LiveRegister;
  private readonly load: LiveRegister;
  private readonly flag: LiveBit;
  private readonly crystalSelect: LiveBit;
  private readonly counter: ClockCounter;
  private readonly feed: FeedSequence;
  private readonly takeOver: Alarm;
  private readonly machine: Machine;

  constructor(
    private readonly wiring: Wiring,
    private readonly configuration: Configuration,
    private readonly clocks: Clocks,
    private readonly power: Power,
    private readonly resets: Resets,
  ) {
    const machine = (this.machine = wiring.machine);
    const { scheduler, interrupts } = machine;
    this.state = machine.state.keep('watchdog', {
      /** The settings in force. */
      working: 0,
      /** The count of watchdog clocks at which it underflows. It falls behind while WDTOF stays set. */
      endsAt: 0,
      fedWith: 0,
      loadWrittenBy: -1,
      controlWritten: false,
      leftPclkAt: -Infinity,
    });
    this.control = wiring.register('WDCON');
    this.load = wiring.register('WDL');
    this.flag = wiring.bit('WDTOF');
    this.crystalSelect = wiring.optionalBit('XTALWD');
    this.counter = new ClockCounter(machine, 'watchdog clock', () => this.underflow(), {
      keepsAlive: () => configuration.watchdogResets || interrupts.wouldServe(this.flag),
    });
    this.feed = new FeedSequence(
      wiring,
      () => this.fed(),
      (problem) => this.feedBroken(problem),
    );
    this.takeOver = scheduler.timeAlarm(() => this.takeOverSettings());

    this.control.onWrite((written, previous) => this.controlWritten(written, previous));
    this.load.beforeWrite(() => this.catchUp());
    this.load.onWrite((written, previous) => this.loadWritten(written, previous));
    power.awaitsReset = () => configuration.watchdogResets && this.counter.hertz > 0 && !usesPclk(this.state.working);
    power.changed.listen(() => {
      if (power.isDown) this.checkPowerDown();
    });
    machine.resets.listen((cause) => this.reset(cause));
    resets.ended.listen(() => this.restart());
    this.watchSharedInterrupt();
    wiring.summarise(() => this.summary);
  }

  private get settings(): number {
    return (this.control.value & SETTINGS) | (this.crystalSelect.isSet ? XTALWD : 0);
  }

  private get period(): number {
    return prescalerOf(this.state.working) * (this.load.value + 1) + 1;
  }

  private get clocksLeft(): number {
    const left = this.state.endsAt - this.counter.count;
    return left > 0 ? left : this.period - (-left % this.period);
  }

  private get summary(): string {
    const { configuration, state } = this;
    const { hertz } = this.counter;
    const mode = configuration.watchdogResets ? 'resets the chip' : 'timer mode';
    const parts = [configuration.watchdogIsLocked ? `${mode}, locked` : mode];
    const time = (clocks: number): string => formatDuration((clocks * 1e9) / hertz);
    const timeout = prescalerOf(state.working) * (state.fedWith + 1) + 1;
    if (hertz === 0) parts.push('stopped');
    else parts.push(`${time(this.clocksLeft)} left of ${time(configuration.watchdogResets ? timeout : this.period)}`);
    return parts.join(', ');
  }

  private catchUp(): void {
    this.state.endsAt = this.counter.count + this.clocksLeft;
  }

  private book(): void {
    const observable = this.configuration.watchdogResets || !this.flag.isSet;
    this.counter.ringAt(observable ? this.state.endsAt : Infinity);
  }

  private adoptSettings(): void {
    const { state, counter, settings } = this;
    if (usesPclk(state.working) && !usesPclk(settings)) state.leftPclkAt = this.machine.scheduler.ticks;
    state.working = settings;
    if (!(settings & WDRUN) || this.resets.isActive) counter.stop();
    else if (usesPclk(settings)) counter.useCpuClock(2);
    else counter.useOscillator(settings & XTALWD ? this.clocks.crystalHertz : WATCHDOG_OSCILLATOR_HERTZ);
    if (settings & XTALWD && settings & WDRUN && this.clocks.crystalHertz === undefined) {
      this.report(
        'XTALWD clocks the watchdog from the crystal, but the board has none, so it never counts. Clear XTALWD in ' +
          'CLKCON, or give the crystal with the clock setting.',
      );
    }
  }

  private restart(): void {
    this.takeOver.cancel();
    this.adoptSettings();
    this.counter.clear();
    this.state.fedWith = this.load.value;
    this.state.endsAt = this.period;
    this.book();
  }

  private fed(): void {
    if (this.configuration.watchdogResets) this.flag.clear();
    this.restart();
  }

  private feedBroken(problem: string): void {
    if (!this.configuration.watchdogResets) return;
    this.report(
      `${problem} That resets the chip at once. With interrupts off, write WDCON if it must change, then A5h to ` +
        'WFEED1, then 5Ah to WFEED2, and no other SFR between them.',
    );
    this.machine.requestReset('watchdog');
  }

  /** In timer mode new settings need no feed. The 8-bit counter goes on from its value, with the new prescaler. */
  private takeOverSettings(): void {
    const { state, clocksLeft } = this;
    const before = prescalerOf(state.working);
    this.adoptSettings();
    const after = prescalerOf(state.working);
    if (clocksLeft > 1) {
      const steps = Math.floor((clocksLeft - 2) / before);
      state.endsAt = this.counter.count + steps * after + ((clocksLeft - 2) % Math.min(before, after)) + 2;
    }
    this.book();
  }

  private underflow(): void {
    const { state } = this;
    if (!this.configuration.watchdogResets) return this.flag.set();
    if (this.load.value > state.fedWith) {
      this.report(
        'The watchdog reset the chip after its old timeout, because no feed followed this write to WDL. Feed it to ' +
          'put a new value in force.',
        state.loadWrittenBy,
      );
    }
    this.machine.requestReset('watchdog');
  }

  private controlWritten(written: number, previous: number): void {
    const { state, control, configuration, counter } = this;
    if (configuration.watchdogIsLocked) {
      const fixed = state.controlWritten ? SETTINGS : WDRUN | WDCLK;
      control.value = (control.value & ~fixed) | (previous & fixed);
      if ((written ^ previous) & fixed) this.reportLocked('WDCON');
    }
    state.controlWritten = true;
    if (configuration.watchdogResets) return this.feed.demand();
    this.catchUp();
    this.book();
    if (this.settings === state.working) return;
    this.takeOver.after(Math.ceil(1e9 / (counter.hertz || WATCHDOG_OSCILLATOR_HERTZ)));
  }

  private loadWritten(written: number, previous: number): void {
    const { state } = this;
    if (!this.configuration.watchdogIsLocked || state.loadWrittenBy < 0) {
      state.loadWrittenBy = this.machine.cpu.instructionAddress;
    } else if (written !== previous) {
      this.load.value = previous;
      this.reportLocked('WDL');
    }
  }

  private reset(cause: ResetCause): void {
    const { state, flag } = this;
    const wasSet = (this.control.valueBeforeReset & flag.mask) !== 0;
    flag.set(cause === 'watchdog' || (cause !== 'power-on' && wasSet));
    state.loadWrittenBy = -1;
    state.controlWritten = false;
    this.restart();
    state.leftPclkAt = -Infinity;
  }

  private checkPowerDown(): void {
    const { working, leftPclkAt } = this.state;
    const { scheduler, interrupts } = this.machine;
    if (!(working & WDRUN)) return;
    if (scheduler.ticks - leftPclkAt <= HANDOVER_TICKS) {
      this.report(
        'The chip powered down within 4 clocks of the feed that takes the watchdog off PCLK. On silicon the switch ' +
          'may not finish, and the watchdog then stays stopped. Put two NOPs between them.',
      );
    }
    // Moving to PCLK is also how firmware stops the watchdog on purpose, so only the last way to wake up counts.
    if (!usesPclk(working) || !interrupts.wouldServe(this.flag) || this.wiring.bit('ERTC').isSet) return;
    if (this.power.wakeUpSources.length > 1) return;
    this.report(
      'The watchdog is the only way out of this power-down, but it counts PCLK, which has stopped. Set WDCLK in ' +
        'WDCON and feed it before powering down.',
    );
  }

  private watchSharedInterrupt(): void {
    const { interrupts } = this.machine;
    const rtcInterrupts = this.wiring.bit('ERTC');
    const state = this.machine.state.keep('watchdog interrupt', { flagAtEntry: false });
    const shared = interrupts.sourceOf(this.flag);
    const { entered, left } = interrupts.handlerOf(shared);
    entered.listen(() => (state.flagAtEntry = this.flag.isSet));
    this.control.onChange(() => (state.flagAtEntry &&= this.flag.isSet));
    left.listen(() => {
      if (!state.flagAtEntry || !rtcInterrupts.isSet || !interrupts.wouldServe(this.flag)) return;
      this.report(
        'The RTC handler returns with WDTOF set, so it is entered again at once, for ever. The watchdog runs from ' +
          'reset and shares this interrupt. Stop it by clearing WDRUN in WDCON, or clear WDTOF in the handler.',
      );
    });
  }

  private reportLocked(register: string): void {
    this.report(
      `This change of ${register} is ignored: with WDSE set in UCFG1 the watchdog cannot be stopped or given ` +
        'another clock, and WDCON and WDL can each be written only once. Set it up once, or clear WDSE.',
    );
  }

  private report(message: string, pc?: number): void {
    this.machine.report('watchdog-misuse', message, pc);
  }
}

export function attachWatchdog(wiring: Wiring): void {
  const { configuration, clocks, power, resets } = systemOf(wiring.machine);
  new Watchdog(wiring, configuration, clocks, power, resets);
}

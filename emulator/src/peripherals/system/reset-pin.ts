/**
 * The reset input on a port pin: its filter, its pull-up, and the pulses at power-up that call the loader
 * (P89LPC935 data sheet, 8.16).
 */
import type { Alarm } from '../../core';
import type { Machine } from '../../machine';
import type { Driver, PinFunction } from '../../pins';
import { Signal } from '../../support';
import type { Configuration } from './configuration';

/** Silicon rejects pulses up to 50 ns and accepts them from 125 ns. */
const FILTER_NANOS = 100;

const LOADER_PULSES = 3;
const SHORTEST_FIRST_LOW_NANOS = 50_000;
const SHORTEST_LEVEL_NANOS = 1_000;
const LONGEST_HIGH_NANOS = 32_000;

export class ResetPin {
  /** `holdsReset` has changed. */
  readonly changed = new Signal();
  private readonly state;
  private readonly pullUp: Driver;
  private readonly filter: Alarm;
  private readonly lastPulse: Alarm;

  constructor(
    private readonly machine: Machine,
    private readonly input: PinFunction,
    private readonly configuration: Configuration,
  ) {
    const { pins, scheduler } = machine;
    this.state = machine.state.keep('reset pin', {
      holdsReset: false,
      /** The pin was low at power-on, and has not been high for long since. */
      poweringUp: false,
      /** Low pulses since then; -Infinity once one had the wrong timing. */
      pulses: 0,
      earliestEdge: 0,
    });
    this.pullUp = pins.createDriver([this.input.pin]);
    this.filter = scheduler.timeAlarm(() => this.setHolding(true));
    this.lastPulse = scheduler.timeAlarm(() => {
      this.state.poweringUp = false;
      this.setHolding(false);
    });
    pins.watch([this.input.pin], () => this.levelChanged());
    machine.resets.listen((cause) => this.reset(cause === 'power-on'));
  }

  get holdsReset(): boolean {
    return this.state.holdsReset;
  }

  /** Whether the last reset was a power-on with the pulse sequence. */
  get callsLoader(): boolean {
    return this.state.pulses === LOADER_PULSES;
  }

  private get isAsserted(): boolean {
    const { pins, chip } = this.machine;
    const { pin } = this.input;
    return pins.level(pin) === chip.resetPinLevel;
  }

  private levelChanged(): void {
    const { state, isAsserted } = this;
    if (state.poweringUp) {
      const { nanos } = this.machine.scheduler;
      if (nanos < state.earliestEdge) state.pulses = -Infinity;
      if (isAsserted) state.pulses++;
      state.earliestEdge = nanos + SHORTEST_LEVEL_NANOS;
      this.lastPulse.after(isAsserted ? Infinity : LONGEST_HIGH_NANOS + 1);
    } else if (isAsserted && this.configuration.hasResetPin) {
      this.filter.after(FILTER_NANOS);
    } else if (isAsserted && this.machine.scheduler.nanos === 0) {
      // What the board does at time 0 is already so while VDD rises.
      this.machine.requestReset('power-on');
    } else {
      this.filter.cancel();
      this.setHolding(false);
    }
  }

  private setHolding(holdsReset: boolean): void {
    if (holdsReset === this.state.holdsReset) return;
    this.state.holdsReset = holdsReset;
    this.changed.emit();
  }

  private reset(isPowerOn: boolean): void {
    const { state, machine } = this;
    const { hasResetPin } = this.configuration;
    state.poweringUp = false;
    this.input.set(hasResetPin ? 'input' : 'off');
    this.pullUp.set(hasResetPin ? 'pull-up' : 'z');
    this.filter.cancel();
    this.lastPulse.cancel();
    state.holdsReset = this.isAsserted && (hasResetPin || isPowerOn);
    state.poweringUp = state.holdsReset && isPowerOn;
    state.pulses = 0;
    state.earliestEdge = machine.scheduler.nanos + SHORTEST_FIRST_LOW_NANOS;
    if (!state.poweringUp || hasResetPin) return;
    machine.report(
      'power-misuse',
      'P1.5 is low at power-up. It is a reset input then even with RPE = 0, so the chip does not start until the pin ' +
        'goes high. Keep it high while VDD rises.',
      0,
    );
  }
}

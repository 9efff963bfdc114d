import type { Alarm, AlarmOptions, Scheduler } from '../../core';
import type { Machine } from '../../machine';
import { Signal } from '../../support';
import type { Pulses } from './pulses';

/** In place of a number of ticks for each count. */
export const STOPPED = 0;
export const FROM_PIN = -1;

/** An up counter that is worked out when it is read. Its pulses are its overflows. */
export class Counter implements Pulses {
  readonly changed = new Signal();
  private readonly state;
  private readonly scheduler: Scheduler;
  private readonly alarm: Alarm;

  /** `overflowed` is called for the overflow that `announceNext` asked for, and for each one counted from a pin. */
  constructor(
    machine: Machine,
    name: string,
    private readonly overflowed: () => void,
    options: AlarmOptions,
  ) {
    this.scheduler = machine.scheduler;
    this.state = machine.state.keep(name, {
      step: STOPPED,
      modulus: 0x100,
      reload: 0,
      /** The value while the clock does not move it; otherwise the value that it was last given. */
      value: 0,
      /** The overflows that are accounted for, and the tick of the one after them. */
      overflows: 0,
      due: Infinity,
      /** The counts from one overflow to the next, where software does the reloading. */
      span: 0,
    });
    this.alarm = machine.scheduler.tickAlarm(() => {
      this.catchUp();
      overflowed();
    }, options);
  }

  get value(): number {
    const { step, modulus, reload, value, due } = this.state;
    if (step <= 0) return value;
    const { ticks } = this.scheduler;
    if (ticks < due) return modulus - Math.ceil((due - ticks) / step);
    return reload + (Math.floor((ticks - due) / step) % (modulus - reload));
  }

  get count(): number {
    return this.state.overflows + this.unaccounted;
  }

  /** The counts from one overflow to the next. */
  get span(): number {
    const { span, modulus, reload } = this.state;
    return span || modulus - reload;
  }

  get period(): number {
    return this.state.step > 0 ? this.span * this.state.step : Infinity;
  }

  get isRunning(): boolean {
    return this.state.step !== STOPPED;
  }

  get countsPin(): boolean {
    return this.state.step === FROM_PIN;
  }

  tickOf(n: number): number {
    const { overflows, due } = this.state;
    if (n <= overflows) return 0;
    return due === Infinity ? Infinity : due + (n - overflows - 1) * this.turn;
  }

  /** `announceNext` must follow. `span` is 0 unless software does the reloading. */
  load(value: number, modulus: number, reload: number, step: number, span = 0): void {
    const { state } = this;
    const { ticks } = this.scheduler;
    this.catchUp();
    state.value = value;
    state.modulus = modulus;
    state.reload = reload;
    state.step = step;
    state.span = span;
    state.due = step > 0 ? (Math.floor(ticks / step) + modulus - value) * step : Infinity;
    this.changed.emit();
  }

  /** Stops it at 0, for a reset. */
  clear(): void {
    this.alarm.cancel();
    this.load(0, 0x100, 0, STOPPED);
  }

  announceNext(wanted: boolean): void {
    const { alarm } = this;
    if (!wanted) return alarm.cancel();
    // An overflow of this very tick has happened, although its alarm has not had its turn.
    if (alarm.due <= this.scheduler.ticks) return;
    this.catchUp();
    alarm.at(this.state.due);
  }

  /** Counts one edge of its pin. */
  countEdge(): void {
    const { state } = this;
    if (!this.countsPin || ++state.value < state.modulus) return;
    state.value = state.reload;
    state.overflows++;
    this.changed.emit();
    this.overflowed();
  }

  /** The ticks from reload to overflow. */
  private get turn(): number {
    const { modulus, reload, step } = this.state;
    return (modulus - reload) * step;
  }

  private get unaccounted(): number {
    const late = this.scheduler.ticks - this.state.due;
    if (late < 0) return 0;
    return late === 0 ? 1 : Math.floor(late / this.turn) + 1;
  }

  private catchUp(): void {
    const { state, unaccounted } = this;
    if (unaccounted === 0) return;
    state.overflows += unaccounted;
    state.due += unaccounted * this.turn;
  }
}

import type { LiveRegister } from '../../../core';
import type { Machine } from '../../../machine';
import { Signal } from '../../../support';
import { Prescaler, PulseAlarm, Ticks, hertzOf, overflowsOf, type Pulses } from '../../timers';
import { NACK, Status, type I2cLines } from './lines';
import type { I2cShifter } from './shifter';

export interface I2cSettings {
  /** The title of the timer that CRSEL chooses. */
  readonly timer: string;
}

/**
 * - `requested`: the bus is free, and a START follows in a moment; `starting`: SDA is low for it.
 * - `paused`: SI is set. `deciding`: SI was cleared, and until SCL rises software may still say what comes next.
 * - `byte`, `restart`, `stop`: clocking that out.
 */
type Step = 'idle' | 'requested' | 'starting' | 'paused' | 'deciding' | Action;
export type Action = 'byte' | 'restart' | 'stop';

/** Makes SCL, START and STOP. Each half of the clock is timed from the real edge, so others can stretch it. */
export class I2cMaster {
  private readonly overflows: Pulses;
  /** What software has asked for is final; with the status that it answered. */
  readonly decided = new Signal<Action, number>();
  readonly clock: Prescaler;
  private readonly state: { step: Step; status: number; sclIsLow: boolean };
  private readonly alarm: PulseAlarm;
  private readonly ticks: Pulses;
  private readonly lowTime: LiveRegister;
  private readonly highTime: LiveRegister;

  constructor(
    private readonly machine: Machine,
    private readonly lines: I2cLines,
    private readonly shifter: I2cShifter,
    { timer }: I2cSettings,
  ) {
    this.state = machine.state.keep('I2C master', { step: 'idle', status: 0, sclIsLow: false });
    this.lowTime = lines.wiring.register('I2SCLL');
    this.highTime = lines.wiring.register('I2SCLH');
    this.ticks = new Ticks(machine);
    this.overflows = overflowsOf(machine, timer);
    this.clock = new Prescaler(machine, 'I2C clock', [this.ticks, this.overflows]);
    this.alarm = new PulseAlarm(machine, 'I2C alarm', this.clock, () => this.advance());
  }

  get step(): Step {
    return this.state.step;
  }

  /** Whether it has the bus. */
  get isActive(): boolean {
    return this.state.step !== 'idle' && this.state.step !== 'requested';
  }

  /** After a NACK as receiver only a START or STOP can follow, and software has asked for neither. */
  get lacksOrders(): boolean {
    return this.state.step === 'deciding' && this.action === undefined;
  }

  get hertz(): number {
    return hertzOf(this.machine, this.clock.period * (this.lengthOf(this.lowTime) + this.lengthOf(this.highTime)));
  }

  chooseClock(): void {
    const { machine, lines, clock } = this;
    if (lines.power.isOff || !lines.bits.I2EN.isSet) clock.select(undefined);
    else if (lines.bits.CRSEL.isSet) clock.select(this.overflows);
    else clock.select(this.ticks, machine.scheduler.ticksPerCycle);
  }

  /** Says whether a START is both wanted and possible. */
  request(wanted: boolean): void {
    const { state } = this;
    if (state.step === 'requested' && !wanted) this.abort();
    if (state.step !== 'idle' || !wanted) return;
    state.step = 'requested';
    state.status = Status.start;
    this.wait(this.highTime);
  }

  /** Software has written I2CON or I2DAT, and SI is clear. */
  takeOrders(): void {
    const { state } = this;
    if (state.step === 'paused') state.step = 'deciding';
    if (state.step !== 'deciding') return;
    const { action } = this;
    if (action === 'byte') this.shifter.prepare();
    else this.lines.setSda(action !== 'stop');
    if (!this.alarm.isBooked) this.wait(this.lowTime);
  }

  rose(): void {
    if (this.isActive) this.wait(this.highTime);
  }

  /** `status` is given if the edge ends a byte. */
  fell(status: number | undefined): void {
    const { state, lines } = this;
    if (!this.isActive) return;
    if (status !== undefined && this.shifter.role !== 'master') return this.abort();
    this.holdScl(true);
    if (state.step !== 'starting' && status === undefined) return this.wait(this.lowTime);
    this.alarm.cancel();
    if (status === undefined) lines.raise(state.status);
    else state.status = status;
    state.step = 'paused';
  }

  abort(): void {
    this.state.step = 'idle';
    this.alarm.cancel();
    if (this.state.sclIsLow) this.holdScl(false);
  }

  private get action(): Action | undefined {
    const { STA, STO } = this.lines.bits;
    const { status } = this.state;
    if (STO.isSet) return 'stop';
    if (STA.isSet && status > Status.repeatedStart) return 'restart';
    return status === Status.readAddressSent + NACK || status === Status.dataReceived + NACK ? undefined : 'byte';
  }

  private lengthOf(half: LiveRegister): number {
    return this.lines.bits.CRSEL.isSet ? 1 : Math.max(1, half.value);
  }

  private wait(half: LiveRegister): void {
    this.alarm.after(this.lengthOf(half));
  }

  private holdScl(low: boolean): void {
    this.state.sclIsLow = low;
    this.lines.holdScl('master', low);
  }

  /** Half a period is over. */
  private advance(): void {
    const { state, lines } = this;
    if (state.step === 'deciding') {
      const { action } = this;
      if (action === undefined) return;
      state.step = action;
      this.decided.emit(action, state.status);
    }
    if (state.sclIsLow) return this.holdScl(false);
    if (state.step === 'stop') return lines.setSda(true);
    if (state.step === 'byte' || state.step === 'starting') return this.holdScl(true);
    if (state.step === 'restart') state.status = Status.repeatedStart;
    state.step = 'starting';
    this.shifter.expectAddress('master');
    this.wait(this.highTime);
    lines.setSda(false);
  }
}

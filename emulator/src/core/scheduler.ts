import { Signal } from '../support';
import { AlarmQueue, FLAG_LEEWAY_CYCLES, type Alarm, type AlarmOptions } from './alarms';
import { Rate } from './rate';
import { earlier, later } from './time';

/** A sixteenth of the CPU clock is fine enough for the UART's samples and the CCU's PLL. */
export const TICKS_PER_CLOCK = 16;

/** Keeps the CPU's countdown a small integer. */
const LONGEST_BURST = 1 << 28;

/**
 * Time, in two integer units. Ticks follow the CPU clock: they slow down and stop with it, so what runs from that
 * clock never has to rebook. Nanoseconds are for everything with a clock of its own.
 */
export class Scheduler {
  /** Machine cycles that the CPU may still run undisturbed. The CPU counts it down, and that is how time passes. */
  budget = 0;
  /** Where the present run ends for a CPU that is executing. */
  limitCycle = Infinity;
  /** The CPU clock has changed its rate, stopped or started. */
  readonly clockChanged = new Signal();

  /** The cycle count at which `budget` reaches 0. */
  private horizon = 0;
  /** Ticks into the present cycle; 0 for a CPU that is executing. */
  private phase = 0;
  /** The time of the last event that fell between ticks. */
  private exactNanos = 0;
  private clock = { hertz: 1, divider: 1, running: true, originTicks: 0, originNanos: 0 };
  private rate = new Rate(TICKS_PER_CLOCK);
  private limitNanos = Infinity;
  /** The first ticks at or after the limit and the earliest timed alarm. */
  private limitTick = Infinity;
  private timedTick = Infinity;
  /** The tick up to which alarms are being rung. */
  private target = 0;

  private readonly clocked: AlarmQueue = new AlarmQueue(this, 'ticks');
  private readonly timed: AlarmQueue = new AlarmQueue(this, 'nanos');

  constructor(readonly ticksPerCycle: number) {}

  /** While an instruction runs, this is the end of its last cycle; while an alarm rings, the alarm's own time. */
  get ticks(): number {
    return (this.horizon - this.budget) * this.ticksPerCycle + this.phase;
  }

  /** Whole machine cycles so far, those in Idle included. */
  get cycles(): number {
    return this.horizon - this.budget;
  }

  /** The cycle count at the first cycle boundary from now on. */
  get nextBoundary(): number {
    return this.horizon - this.budget + (this.phase > 0 ? 1 : 0);
  }

  get nanos(): number {
    const { running, originNanos, originTicks } = this.clock;
    if (!running) return this.exactNanos;
    return later(this.exactNanos, originNanos + this.rate.nanosFor(this.ticks - originTicks));
  }

  /** The CPU clock, also while it is stopped. */
  get hertz(): number {
    return this.clock.hertz / this.clock.divider;
  }

  get isClockRunning(): boolean {
    return this.clock.running;
  }

  /** The leeway, in ticks, of an alarm that only sets a flag. */
  get flagLeeway(): number {
    return FLAG_LEEWAY_CYCLES * this.ticksPerCycle;
  }

  get isAtLimit(): boolean {
    return this.ticks >= this.limitTick || this.exactNanos >= this.limitNanos;
  }

  /** An alarm that is booked in ticks. */
  tickAlarm(ring: () => void, options: AlarmOptions = {}): Alarm {
    return this.clocked.create(ring, options);
  }

  /** An alarm that is booked in nanoseconds. */
  timeAlarm(ring: () => void, options: AlarmOptions = {}): Alarm {
    return this.timed.create(ring, options);
  }

  /** Whether an alarm that can still ring passes the test. */
  hasAlarm(test: (options: AlarmOptions) => boolean): boolean {
    return this.timed.some(test) || (this.clock.running && this.clocked.some(test));
  }

  /** For a ringing tick alarm: whether the CPU is already past `tick`, and no other alarm comes up to then. */
  isUneventfulUntil(tick: number): boolean {
    return tick <= this.target && tick < this.clocked.firstDue && tick < this.timedTick;
  }

  /** Sets the CPU clock to `hertz / divider`, both whole numbers. */
  setClock(hertz: number, divider = 1): void {
    if (hertz !== this.clock.hertz || divider !== this.clock.divider) this.changeClock({ hertz, divider });
  }

  setClockRunning(running: boolean): void {
    if (running !== this.clock.running) this.changeClock({ running });
  }

  /** Where the present run ends. It is no part of the machine's state. */
  setLimit(nanos: number): void {
    this.limitNanos = nanos;
    this.limitTick = this.firstTickFrom(nanos);
    this.limitCycle = Math.ceil(this.limitTick / this.ticksPerCycle);
  }

  /** Lets the CPU run up to the next alarm, the limit or `untilCycle`, and for one instruction at least. */
  beginBurst(untilCycle: number): void {
    const { cycles } = this;
    this.budget = later(1, this.cyclesUntil(earlier(this.clocked.firstDue, this.timedTick), untilCycle));
    this.horizon = cycles + this.budget;
  }

  /** The machine cycles that translated code may run: up to the limit or `untilCycle`, and into the alarms' leeway. */
  cyclesToDeadline(untilCycle: number): number {
    let deadline = this.clocked.deadline;
    if (this.timedTick < deadline) deadline = earlier(deadline, this.firstTickFrom(this.timed.deadline));
    return this.cyclesUntil(deadline - this.ticksPerCycle, untilCycle);
  }

  /** Ends the burst after the present instruction. */
  endBurst(): void {
    this.horizon -= this.budget;
    this.budget = 0;
  }

  /** Shortens the burst so that it ends no later than at this cycle count. */
  endBurstBy(cycle: number): void {
    if (this.budget <= 0 || cycle >= this.horizon) return;
    const cut = earlier(this.budget, this.horizon - cycle) | 0;
    this.budget -= cut;
    this.horizon -= cut;
  }

  /** For a CPU that has spent its budget: rings the alarms that are due by now. */
  readonly catchUp = (): void => {
    this.endBurst();
    const cycles = this.horizon;
    const target = cycles * this.ticksPerCycle;
    if (this.clocked.firstDue > target && this.timedTick > target) return;
    this.ringUpTo(target);
    this.horizon = cycles;
    this.phase = 0;
  };

  /** Moves on to `target`, ringing each alarm on the way at its own time. */
  advanceTo(target: number): void {
    this.endBurst();
    this.ringUpTo(target);
    this.moveToTick(target);
  }

  /** For a CPU that is not running: jumps to the next alarm, the limit or `untilTick`. False if there is none. */
  skipAhead(untilTick: number): boolean {
    const nanos = Math.min(this.limitNanos, this.timed.firstDue);
    const tick = this.clock.running ? Math.min(untilTick, this.clocked.firstDue) : Infinity;
    if (nanos === Infinity && tick === Infinity) return false;
    if (tick <= this.ticksAt(nanos)) {
      this.advanceTo(tick);
      return true;
    }
    this.moveToNanos(nanos);
    while (this.timed.firstDue <= nanos) this.timed.ringFirst();
    return true;
  }

  /** For the alarm queues. */
  firstChanged(queue: AlarmQueue): void {
    const isTimed = queue === this.timed;
    if (isTimed) this.timedTick = this.firstTickFrom(queue.firstDue);
    if (this.budget > 0) this.endBurstBy(Math.ceil((isTimed ? this.timedTick : queue.firstDue) / this.ticksPerCycle));
  }

  save(): SchedulerState {
    const { ticks, exactNanos, clock } = this;
    return { ticks, exactNanos, clock: { ...clock }, clocked: this.clocked.save(), timed: this.timed.save() };
  }

  restore(saved: SchedulerState): void {
    this.budget = 0;
    this.moveToTick(saved.ticks);
    this.exactNanos = saved.exactNanos;
    this.clock = { ...saved.clock };
    this.rescale();
    this.clocked.restore(saved.clocked);
    this.timed.restore(saved.timed);
  }

  /** Up to the first of a tick, a cycle count and the limit. */
  private cyclesUntil(tick: number, cycle: number): number {
    const last = earlier(Math.ceil(tick / this.ticksPerCycle), earlier(cycle, this.limitCycle));
    return earlier(last - this.cycles, LONGEST_BURST) | 0;
  }

  private get isTimedNext(): boolean {
    const { firstDue } = this.clocked;
    return this.timedTick < firstDue || this.ticksAt(this.timed.firstDue) < firstDue;
  }

  private ringUpTo(target: number): void {
    const { clocked, timed } = this;
    this.target = target;
    for (;;) {
      if (this.timedTick <= target && this.isTimedNext) {
        this.moveToNanos(timed.firstDue);
        timed.ringFirst();
      } else if (clocked.firstDue <= target) {
        this.moveToTick(clocked.firstDue);
        clocked.ringFirst();
      } else {
        return;
      }
    }
  }

  private moveToTick(tick: number): void {
    this.horizon = Math.floor(tick / this.ticksPerCycle);
    this.phase = tick - this.horizon * this.ticksPerCycle;
  }

  private moveToNanos(nanos: number): void {
    this.exactNanos = nanos;
    this.moveToTick(this.ticksAt(nanos));
  }

  private ticksAt(nanos: number): number {
    const { running, originNanos, originTicks } = this.clock;
    return running ? originTicks + this.rate.periodsIn(later(0, nanos - originNanos)) : originTicks;
  }

  private firstTickFrom(nanos: number): number {
    if (nanos === Infinity || !this.clock.running) return Infinity;
    return nanos <= this.clock.originNanos ? this.clock.originTicks : this.ticksAt(nanos - 1) + 1;
  }

  private changeClock(change: Partial<SchedulerState['clock']>): void {
    this.endBurst();
    this.exactNanos = this.nanos;
    this.clock = { ...this.clock, ...change, originTicks: this.ticks, originNanos: this.exactNanos };
    this.rescale();
    this.clockChanged.emit();
  }

  private rescale(): void {
    this.rate = new Rate(this.clock.hertz * TICKS_PER_CLOCK, this.clock.divider);
    this.timedTick = this.firstTickFrom(this.timed.firstDue);
    this.setLimit(this.limitNanos);
  }
}

interface SchedulerState {
  ticks: number;
  exactNanos: number;
  clock: { hertz: number; divider: number; running: boolean; originTicks: number; originNanos: number };
  clocked: [number, number][];
  timed: [number, number][];
}

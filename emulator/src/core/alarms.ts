import { earlier, later } from './time';

/**
 * A flag is polled in the cycle after the one that sets it, so an instruction that ends in either cannot be interrupted
 * for it. No alarm that sets a flag may have more leeway than this.
 */
export const FLAG_LEEWAY_CYCLES = 2;

/** What a booked alarm means for a chip whose firmware has stopped for good, and for translated code. */
export interface AlarmOptions {
  /** Whether it may wake or reset the CPU, or finishes work that must not be cut off. Default: always. */
  readonly keepsAlive?: () => boolean;
  /** Whether it changes a pin. Default: never. */
  readonly movesPins?: () => boolean;
  /**
   * For how long after it is due, in its own unit, only a read of a peripheral's register could tell whether it has
   * rung. That includes what it books in turn. Translated code runs on that far, and the alarm rings afterwards, as of
   * its own time. Default: 0.
   */
  readonly leeway?: () => number;
}

/** A future event. Its owner creates it once, while the machine is built, and books it as often as needed. */
export class Alarm {
  /** In its queue's unit; Infinity while it is not booked. */
  due = Infinity;
  next: Alarm | undefined = undefined;
  readonly leeway: AlarmOptions['leeway'];

  constructor(
    private readonly queue: AlarmQueue,
    readonly ring: () => void,
    readonly options: AlarmOptions,
  ) {
    this.leeway = options.leeway;
  }

  get isBooked(): boolean {
    return this.due !== Infinity;
  }

  /** Replaces any earlier booking. Infinity cancels it, and a time that has passed means now. */
  at(due: number): void {
    if (due !== this.due) this.queue.book(this, later(due, this.queue.now));
  }

  after(delay: number): void {
    this.at(this.queue.now + delay);
  }

  cancel(): void {
    this.at(Infinity);
  }
}

interface QueueOwner {
  readonly ticks: number;
  readonly nanos: number;
  /** The earliest booking is another one now. */
  firstChanged(queue: AlarmQueue): void;
}

/** The alarms of one unit of time, earliest first; ties ring in the order they were booked. */
export class AlarmQueue {
  firstDue = Infinity;
  private first: Alarm | undefined = undefined;
  private readonly all: Alarm[] = [];

  constructor(
    private readonly owner: QueueOwner,
    private readonly unit: 'ticks' | 'nanos',
  ) {}

  get now(): number {
    return this.unit === 'ticks' ? this.owner.ticks : this.owner.nanos;
  }

  /** The time by which some alarm must have rung. */
  get deadline(): number {
    let deadline = Infinity;
    for (let alarm = this.first; alarm !== undefined && alarm.due < deadline; alarm = alarm.next) {
      deadline = earlier(deadline, alarm.leeway === undefined ? alarm.due : alarm.due + alarm.leeway());
    }
    return deadline;
  }

  create(ring: () => void, options: AlarmOptions): Alarm {
    const alarm = new Alarm(this, ring, options);
    this.all.push(alarm);
    return alarm;
  }

  book(alarm: Alarm, due: number): void {
    if (alarm.due !== Infinity) this.unlink(alarm);
    alarm.due = due;
    if (due !== Infinity) {
      let before: Alarm | undefined;
      let after = this.first;
      for (; after !== undefined && after.due <= due; after = after.next) before = after;
      alarm.next = after;
      if (before !== undefined) before.next = alarm;
      else this.first = alarm;
    }
    this.noteFirst();
  }

  ringFirst(): void {
    const alarm = this.first!;
    this.first = alarm.next;
    alarm.due = Infinity;
    this.noteFirst();
    alarm.ring();
  }

  some(test: (options: AlarmOptions) => boolean): boolean {
    for (let alarm = this.first; alarm; alarm = alarm.next) if (test(alarm.options)) return true;
    return false;
  }

  save(): [index: number, due: number][] {
    const bookings: [number, number][] = [];
    for (let alarm = this.first; alarm; alarm = alarm.next) bookings.push([this.all.indexOf(alarm), alarm.due]);
    return bookings;
  }

  restore(bookings: readonly [number, number][]): void {
    while (this.first) this.first.cancel();
    for (const [index, due] of bookings) this.book(this.all[index], due);
  }

  private noteFirst(): void {
    const firstDue = this.first === undefined ? Infinity : this.first.due;
    if (firstDue === this.firstDue) return;
    this.firstDue = firstDue;
    this.owner.firstChanged(this);
  }

  private unlink(alarm: Alarm): void {
    if (this.first === alarm) {
      this.first = alarm.next;
      return;
    }
    let before = this.first!;
    while (before.next !== alarm) before = before.next!;
    before.next = alarm.next;
  }
}

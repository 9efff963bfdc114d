/** The one mechanism for what depends on the past, but is no part of the chip: findings, hit counts and notices. */
import { Signal, type Machine } from '@probe51/emulator';
import { countUpTo } from '../firmware/lines';

/** Where a machine stands in its run. Only a debugger's history ever takes it back. */
export class Past {
  /** This moment has been run before, so the world outside has been told of it already. */
  isReplay = false;
  /** Everything after this time has been discarded, because the past was changed. */
  readonly forked = new Signal<number>();
  /** The times of all forks. Journals catch up with them when they are read, so none has to be disposed of. */
  readonly forks: number[] = [];

  constructor(private readonly machine: Machine) {}

  get now(): number {
    return this.machine.scheduler.nanos;
  }

  /** Makes the present moment the end of the run. */
  fork(): void {
    this.isReplay = false;
    this.forks.push(this.now);
    this.forked.emit(this.now);
  }
}

const pasts = new WeakMap<Machine, Past>();

export function pastOf(machine: Machine): Past {
  return pasts.get(machine) ?? pasts.set(machine, new Past(machine)).get(machine)!;
}

/** Entries with their times. It reads as it did at the moment that the machine is at, and a fork cuts it off there. */
export class Journal<Entry = void> {
  private readonly past: Past;
  private readonly times: number[] = [];
  private readonly all: Entry[] = [];
  private forksSeen: number;
  private forgotten = 0;
  /** The time of the last entry that was forgotten. */
  private horizon = -Infinity;
  private settledUntil = -Infinity;

  /** Beyond `capacity` the older half of the entries is only counted. */
  constructor(
    machine: Machine,
    private readonly capacity = Infinity,
  ) {
    this.past = pastOf(machine);
    this.forksSeen = this.past.forks.length;
  }

  /** How many entries there are up to now. */
  get count(): number {
    return this.countUpTo(this.past.now) + this.forgotten;
  }

  /** Those up to now, oldest first. */
  get entries(): Entry[] {
    return this.all.slice(0, this.countUpTo(this.past.now));
  }

  /** Those of this very moment. */
  get present(): Entry[] {
    const { now } = this.past;
    return this.all.slice(this.countUpTo(now - 1), this.countUpTo(now));
  }

  /** Whether what happened at this moment has been forgotten. */
  get isForgotten(): boolean {
    this.followForks();
    return this.past.now <= this.horizon;
  }

  /** Declares that what belongs in it is known up to now, and returns whether that is news. */
  settle(): boolean {
    this.followForks();
    if (this.past.now <= this.settledUntil) return false;
    this.settledUntil = this.past.now;
    return true;
  }

  add(entry: Entry): void {
    const { times, all, capacity } = this;
    const index = this.countUpTo(this.past.now);
    times.splice(index, 0, this.past.now);
    all.splice(index, 0, entry);
    if (times.length <= capacity) return;
    const half = capacity >> 1;
    all.splice(0, half);
    this.horizon = times.splice(0, half)[half - 1];
    this.forgotten += half;
  }

  private countUpTo(nanos: number): number {
    const { times } = this;
    this.followForks();
    return times[times.length - 1] <= nanos ? times.length : countUpTo(times, nanos, (time) => time);
  }

  private followForks(): void {
    const { forks } = this.past;
    while (this.forksSeen < forks.length) {
      const nanos = forks[this.forksSeen++];
      this.times.length = this.all.length = countUpTo(this.times, nanos, (time) => time);
      this.settledUntil = Math.min(this.settledUntil, nanos);
      if (nanos < this.horizon) [this.horizon, this.forgotten] = [nanos, 0];
    }
  }
}

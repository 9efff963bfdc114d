import { setImmediate, setTimeout } from 'node:timers/promises';

const SLICE_MILLIS = 4;
/** A slice is made of steps, whose emulated length is tuned so that one takes about this long. */
const STEP_MILLIS = 1;
const FIRST_STEP_NANOS = 50_000;
/** A sleeping chip makes any step look cheap. This bounds the step in which it wakes. */
const LONGEST_STEP_NANOS = 50_000_000;
/** Time lost beyond this is not made up for, so that a stall is not followed by a rush. */
const LONGEST_LAG_MILLIS = 100;

/** Runs a machine in slices of a few milliseconds, at a chosen speed, and lets the event loop turn between them. */
export class Pacer {
  /** A moment at which the two clocks agree, at the speed that held from then on. */
  private anchor = { millis: 0, nanos: 0, speed: NaN };
  private stepNanos = FIRST_STEP_NANOS;

  /** `speed` is emulated time per wall-clock time, or Infinity. It may be changed at any moment. */
  constructor(
    private readonly clock: { readonly nanos: number },
    public speed: number,
  ) {}

  /**
   * Calls `advance` with ever later times until it returns something, and resolves to that; or to undefined once
   * `signal` is aborted, after which `advance` is not called again. The first slice runs before this returns.
   */
  async run<Stop>(advance: (untilNanos: number) => Stop | undefined, signal?: AbortSignal): Promise<Stop | undefined> {
    this.stepNanos = FIRST_STEP_NANOS;
    this.dropAnchor();
    while (!signal?.aborted) {
      const due = this.dueNanos();
      const stop = this.runSlice(advance, due, signal);
      if (stop !== undefined) return stop;
      await (this.clock.nanos >= due ? setTimeout(SLICE_MILLIS / 2) : setImmediate());
    }
    return undefined;
  }

  private runSlice<Stop>(
    advance: (untilNanos: number) => Stop | undefined,
    due: number,
    signal?: AbortSignal,
  ): Stop | undefined {
    let now = performance.now();
    const end = now + SLICE_MILLIS;
    while (now < end && this.clock.nanos < due && !signal?.aborted) {
      const wholeStep = this.clock.nanos + this.stepNanos;
      const stop = advance(Math.min(due, wholeStep));
      if (stop !== undefined) return stop;
      const millis = performance.now() - now;
      now += millis;
      const growth = Math.min(wholeStep <= due ? 2 : 1, STEP_MILLIS / millis);
      this.stepNanos = Math.min(LONGEST_STEP_NANOS, Math.ceil(this.stepNanos * growth));
    }
    return undefined;
  }

  /** The emulated time that the end of the coming slice stands for. */
  private dueNanos(): number {
    const { speed } = this;
    if (speed === Infinity) {
      this.dropAnchor();
      return Infinity;
    }
    const nanosAt = (millis: number): number => this.anchor.nanos + (millis - this.anchor.millis) * speed * 1e6;
    const now = performance.now();
    if (speed !== this.anchor.speed || this.clock.nanos < nanosAt(now - LONGEST_LAG_MILLIS)) this.dropAnchor();
    return Math.ceil(nanosAt(now + SLICE_MILLIS));
  }

  private dropAnchor(): void {
    this.anchor = { millis: performance.now(), nanos: this.clock.nanos, speed: this.speed };
  }
}

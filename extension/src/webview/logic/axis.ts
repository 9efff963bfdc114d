/** The time axis that all traces share. */
import { formatDuration, roundUp } from '@probe51/adapter';

const TICK_PIXELS = 90;

export class Axis {
  constructor(
    readonly from: number,
    readonly span: number,
    readonly width: number,
  ) {}

  get to(): number {
    return this.from + this.span;
  }

  /** Times far outside the view are drawn just outside it, since SVG loses precision on huge numbers. */
  x(nanos: number): number {
    const x = ((nanos - this.from) / this.span) * this.width;
    return Math.round(Math.max(-100, Math.min(this.width + 100, x))) + 0.5;
  }

  nanosAt(x: number): number {
    return this.from + this.nanosIn(x);
  }

  nanosIn(pixels: number): number {
    return (pixels / this.width) * this.span;
  }

  /** Round times. Where they would have many digits, the first is given in full and the rest as steps from it. */
  get ticks(): { nanos: number; label: string }[] {
    const step = roundUp(this.nanosIn(TICK_PIXELS));
    const first = Math.max(0, Math.ceil(this.from / step)) * step;
    const count = Math.max(0, Math.floor((this.to - first) / step) + 1);
    return Array.from({ length: count }, (_, index) => {
      const nanos = first + index * step;
      const relative = index > 0 && first / step >= 1000;
      return {
        nanos,
        label: relative ? `+${formatDuration(index * step)}` : nanos === 0 ? '0' : formatDuration(nanos, 13),
      };
    });
  }
}

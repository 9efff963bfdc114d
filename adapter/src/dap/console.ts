import type { DebugProtocol } from '@vscode/debugprotocol';
import type { ClientPlace } from './coordinates';
import type { SendEvent } from './handlers';

const FLUSH_MILLIS = 30;
/** In characters: what one stream may print at once, and then in each second. */
const BURST = 200_000;
const RATE = 50_000;
/** A line costs an editor far more than a character does. */
const LINE_COST = 20;

type Category = 'console' | 'stdout' | 'stderr';

/** The Debug Console. Text is gathered into few events, and keeps its order. */
export class DebugConsole {
  private readonly pending: DebugProtocol.OutputEvent['body'][] = [];
  private readonly limits: RateLimit[] = [];
  private timer: NodeJS.Timeout | undefined;

  constructor(private readonly send: SendEvent) {}

  write(category: Category, output: string, place?: ClientPlace): void {
    const last = this.pending.at(-1);
    if (last?.category === category && !last.source && !place) last.output += output;
    else this.pending.push({ category, output, ...place });
    this.timer ??= setTimeout(() => this.tick(), FLUSH_MILLIS);
  }

  /** A writer for what firmware can flood: beyond its allowance, text is left out and the user is told. */
  limited(category: Category, subject: string): (text: string, place?: ClientPlace) => void {
    const limit = new RateLimit(subject);
    this.limits.push(limit);
    return (text, place) => {
      if (limit.admits(text.length + (text.endsWith('\n') ? LINE_COST : 0))) this.write(category, text, place);
      else this.timer ??= setTimeout(() => this.tick(), FLUSH_MILLIS);
    };
  }

  /** Sends all there is now: before a stop, and at the end. */
  flush(): void {
    this.tick(true);
  }

  private tick(isFinal = false): void {
    for (const limit of this.limits) {
      const notice = limit.takeNotice(isFinal);
      if (notice) this.write('console', notice);
    }
    clearTimeout(this.timer);
    this.timer = this.limits.some(({ isThrottled }) => isThrottled)
      ? setTimeout(() => this.tick(), FLUSH_MILLIS)
      : undefined;
    for (const body of this.pending.splice(0)) this.send('output', body);
  }
}

/** An allowance that refills with time. Once it is spent, the stream is silent for a second, so that gaps are few. */
class RateLimit {
  private allowance = BURST;
  private refilledAt = performance.now();
  private leftOut = 0;

  constructor(private readonly subject: string) {}

  get isThrottled(): boolean {
    return this.leftOut > 0;
  }

  admits(cost: number): boolean {
    if (!this.isThrottled && cost > this.allowance) this.refill();
    const fits = !this.isThrottled && cost <= this.allowance;
    if (fits) this.allowance -= cost;
    else this.leftOut++;
    return fits;
  }

  takeNotice(isFinal: boolean): string | undefined {
    if (!this.isThrottled || (!isFinal && performance.now() - this.refilledAt < 1000)) return undefined;
    const notice = `\n[${this.leftOut} ${this.subject} left out: they came faster than an editor can show them.]\n`;
    this.leftOut = 0;
    this.refill();
    return notice;
  }

  private refill(): void {
    const now = performance.now();
    this.allowance = Math.min(BURST, this.allowance + ((now - this.refilledAt) / 1000) * RATE);
    this.refilledAt = now;
  }
}

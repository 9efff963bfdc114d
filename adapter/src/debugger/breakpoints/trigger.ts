import { InputError } from '@probe51/emulator';
import type { Target } from '../../launch';
import { Expression } from '../expressions';
import type { Hit, Listening } from '../run/hits';
import { HitCounter } from './hit-counter';

export interface TriggerOptions {
  readonly condition?: string;
  readonly hitCondition?: string;
  /** Text with `{expressions}` in it. It is printed instead of stopping. */
  readonly logMessage?: string;
}

function orProblem(evaluate: () => string): string {
  try {
    return evaluate();
  } catch (error) {
    if (error instanceof InputError) return `<${error.message}>`;
    throw error;
  }
}

/** What every kind of breakpoint does once it is reached: test its condition, count, and stop or print. */
export class Trigger {
  private readonly condition: Expression | undefined;
  private readonly counter: HitCounter | undefined;
  private readonly message: readonly (string | Expression)[] | undefined;
  private printedAt = -1;

  /** Throws an `InputError` if an expression is malformed, or names something unknown at one of the `addresses`. */
  constructor(
    private readonly target: Target,
    { condition, hitCondition, logMessage }: TriggerOptions,
    addresses: readonly number[],
    private readonly print: (text: string) => void,
  ) {
    const compile = (text: string): Expression => {
      const expression = new Expression(text, target);
      for (const address of addresses) expression.check(address);
      return expression;
    };
    this.condition = condition?.trim() ? compile(condition) : undefined;
    this.counter = hitCondition?.trim() ? new HitCounter(hitCondition) : undefined;
    this.message = logMessage
      ? logMessage.split(/\{([^{}]+)\}/).map((part, index) => (index % 2 === 1 ? compile(part) : part))
      : undefined;
  }

  /** What to add to the hit if it stops. A condition that cannot be evaluated stops, and says why. */
  fire(listening: Listening): Pick<Hit, 'text'> | undefined {
    const isForward = listening === 'forward';
    if (listening === 'off' || (this.message && !isForward)) return undefined;
    try {
      if (this.condition && !this.condition.isTrue()) return undefined;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      return { text: `The breakpoint's condition could not be evaluated: ${error.message}` };
    }
    const { nanos } = this.target.machine.scheduler;
    if (this.counter && !this.counter.accepts(nanos, isForward)) return undefined;
    if (!this.message) return {};
    if (nanos > this.printedAt) {
      this.printedAt = nanos;
      this.print(
        this.message.map((part) => (typeof part === 'string' ? part : orProblem(() => part.brief()))).join(''),
      );
    }
    return undefined;
  }

  forgetAfter(nanos: number): void {
    this.counter?.forgetAfter(nanos);
    this.printedAt = Math.min(this.printedAt, nanos);
  }
}

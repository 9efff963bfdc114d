import { InputError } from '@probe51/emulator';
import { Journal } from '../../runtime/past';
import { Expression } from '../expressions';
import type { Hit, Listening } from '../run/hits';
import type { Subject } from '../values/value';
import { HitCounter, MOST_HITS } from './hit-counter';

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
  private readonly printed: Journal;

  /** Throws an `InputError` if an expression is malformed, or names something unknown at one of the `addresses`. */
  constructor(
    subject: Subject,
    { condition, hitCondition, logMessage }: TriggerOptions,
    addresses: readonly number[],
    isPassed: boolean,
    private readonly print: (text: string) => void,
  ) {
    const compile = (text: string): Expression => {
      const expression = new Expression(text, subject);
      for (const address of addresses) expression.check(address);
      return expression;
    };
    this.condition = condition?.trim() ? compile(condition) : undefined;
    this.counter = hitCondition?.trim() ? new HitCounter(hitCondition, subject.machine, isPassed) : undefined;
    this.printed = new Journal(subject.machine, MOST_HITS);
    this.message = logMessage
      ? logMessage.split(/\{([^{}]+)\}/).map((part, index) => (index % 2 === 1 ? compile(part) : part))
      : undefined;
  }

  /** Whether it must see every hit, and so no stretch of the run may be skipped. */
  get isCounting(): boolean {
    return this.counter !== undefined;
  }

  /** What to add to the hit if it stops. A condition that cannot be evaluated says why; only a logpoint goes on then. */
  fire(listening: Listening): Pick<Hit, 'text'> | undefined {
    const { counter, message } = this;
    if (listening === 'off' || (message && listening !== 'forward')) return undefined;
    try {
      const holds = this.condition?.isTrue() ?? true;
      if (!(counter ? counter.accepts(holds) : holds)) return undefined;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      const text = `The ${message ? 'logpoint' : 'breakpoint'}'s condition could not be evaluated: ${error.message}`;
      return message ? this.log([text]) : { text };
    }
    return message ? this.log(message) : {};
  }

  private log(message: readonly (string | Expression)[]): undefined {
    const { printed } = this;
    if (printed.isForgotten || printed.present.length > 0) return;
    printed.add();
    this.print(message.map((part) => (typeof part === 'string' ? part : orProblem(() => part.brief()))).join(''));
  }
}

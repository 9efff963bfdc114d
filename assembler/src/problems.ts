import { LIMITS } from './limits';
import type { Diagnostic, Fix, MacroCall, Span } from './types';

/** Ends the statement in which it is thrown; assembly goes on with the next line. */
export class Problem extends Error {
  readonly fix: Fix | undefined;

  /** A `fix` given as text replaces the span. */
  constructor(
    readonly span: Span,
    message: string,
    fix?: Fix | string,
  ) {
    super(message);
    this.fix = typeof fix === 'string' ? replacement(span, fix) : fix;
  }
}

/** A limit was reached: assembly stops. */
export class LimitExceeded extends Problem {}

export function checkLength(at: Span, length: number): void {
  if (length <= LIMITS.lineLength) return;
  throw new LimitExceeded(at, `This line comes to more than the limit of ${LIMITS.lineLength} characters.`);
}

export type Wording = Pick<Diagnostic, 'message' | 'fix' | 'related'>;

/** Only the last pass's reports are shown, so a wording that is costly to find is put off. */
export interface Report {
  readonly severity: Diagnostic['severity'];
  readonly span: Span;
  readonly calls: readonly MacroCall[];
  readonly wording: Wording | (() => Wording);
}

export function plainSpan({ file, line, start, end }: Span): Span {
  return { file, line, start, end };
}

export function replacement(span: Span, text: string, title = `Change to ${text}`): Fix {
  return { title, span: plainSpan(span), text };
}

import type { Signal } from '../support';

/** Such as a bit of a register. */
export interface Condition {
  readonly isSet: boolean;
  onChange(listener: () => void): void;
}

/** `signals` must tell of each change of what `test` returns, but for a reset or a restore. */
export function conditionOf(test: () => boolean, ...signals: Pick<Signal, 'listen'>[]): Condition {
  return {
    get isSet(): boolean {
      return test();
    },
    onChange: (listener) => signals.forEach((signal) => signal.listen(listener)),
  };
}

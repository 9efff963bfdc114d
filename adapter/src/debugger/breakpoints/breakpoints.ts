import { Signal } from '@probe51/emulator';
import type { Target } from '../../launch';
import type { Hits } from '../run/hits';
import { CodeBreakpoints } from './code';
import { DataBreakpoints } from './data';
import { EventStops } from './events';
import { Trigger, type TriggerOptions } from './trigger';

/** Everything that the user can ask the chip to stop for. */
export class Breakpoints {
  readonly code: CodeBreakpoints;
  readonly data: DataBreakpoints;
  readonly events: EventStops;
  /** A logpoint's line of text. */
  readonly logged = new Signal<string>();

  constructor(
    private readonly target: Target,
    hits: Hits,
    forked: Signal<number>,
  ) {
    this.code = new CodeBreakpoints(target.machine, hits);
    this.data = new DataBreakpoints(target, hits);
    this.events = new EventStops(target, hits);
    forked.listen((nanos) => {
      for (const { trigger } of [...this.code.all, ...this.data.all]) trigger?.forgetAfter(nanos);
    });
  }

  /** `addresses` are where its expressions will be evaluated, if that is known. */
  createTrigger(options: TriggerOptions, addresses: readonly number[] = []): Trigger {
    return new Trigger(this.target, options, addresses, (text) => this.logged.emit(text));
  }
}

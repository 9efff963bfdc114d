import { Signal } from '@probe51/emulator';
import type { Target } from '../../launch';
import { flashedProgram } from '../../runtime/flashed-program';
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
    private readonly hits: Hits,
  ) {
    this.code = new CodeBreakpoints(target, hits);
    this.data = new DataBreakpoints(target, hits);
    this.events = new EventStops(target, hits);
  }

  get areCounting(): boolean {
    return [...this.code.all, ...this.data.all].some(({ trigger }) => trigger?.isCounting);
  }

  /** `addresses` are where its expressions will be evaluated, if that is known. */
  createTrigger(options: TriggerOptions, addresses: readonly number[] = []): Trigger {
    const { machine } = this.target;
    const subject = { machine, program: flashedProgram(this.target) };
    const isPassed = this.hits.isAtTrap || machine.scheduler.nanos > 0;
    // Where the code has been rewritten, the names that it had may come back.
    const checked = addresses.filter((address) => !subject.program.isRewritten(address));
    return new Trigger(subject, options, checked, isPassed, (text) => this.logged.emit(text));
  }
}

import type { Machine } from '@probe51/emulator';

/** One reason to stop. */
export interface Hit {
  readonly reason:
    | 'entry'
    | 'step'
    | 'pause'
    | 'goto'
    | 'restart'
    | 'end'
    | 'breakpoint'
    | 'function breakpoint'
    | 'instruction breakpoint'
    | 'data breakpoint'
    | 'exception';
  /** A few words for the status line. */
  readonly description?: string;
  /** The whole story. */
  readonly text?: string;
  readonly breakpointId?: number;
  /** `interrupt`, `reset`, `fault` or the id of a check. */
  readonly exception?: string;
  readonly isFinding?: boolean;
  /** For what is noticed only once it has happened: the instruction that did it. Going backwards stops there. */
  readonly culprit?: number;
}

export interface Stop extends Hit {
  readonly breakpointIds: readonly number[];
}

/** Several things can stop the chip at one moment. One speaks for all: the program's end, or else the first, and a finished step counts least. */
export function mergeHits(hits: readonly Hit[]): Stop {
  const first = hits.find(({ reason }) => reason === 'end') ?? hits.find(({ reason }) => reason !== 'step') ?? hits[0];
  const texts = hits.flatMap(({ text }) => text ?? []);
  return {
    ...first,
    text: texts.length > 0 ? texts.join('\n') : undefined,
    breakpointIds: hits.flatMap(({ breakpointId }) => breakpointId ?? []),
  };
}

/** `backward`: history is being searched, so breakpoints are heard but neither count nor print. */
export type Listening = 'off' | 'forward' | 'backward';

/** Where breakpoints and steps hand in their hits during a run. */
export class Hits {
  listening: Listening = 'off';
  private pending: Hit[] = [];
  private trapTicks = -1;
  private trapPc = -1;

  constructor(private readonly machine: Machine) {
    const release = (): void => void (this.trapTicks = -1);
    machine.state.restored.listen(release);
    machine.resets.listen(release);
  }

  get isEmpty(): boolean {
    return this.pending.length === 0;
  }

  /** An execute trap has stopped the CPU here, so the next run executes this instruction without asking again. */
  get isAtTrap(): boolean {
    return this.trapTicks === this.machine.scheduler.ticks && this.trapPc === this.machine.cpu.pc;
  }

  markAtTrap(): void {
    this.trapTicks = this.machine.scheduler.ticks;
    this.trapPc = this.machine.cpu.pc;
  }

  /** For an execute trap, which must return the result. */
  stopBefore(hit: Hit): true {
    this.pending.push(hit);
    this.markAtTrap();
    return true;
  }

  /** Stops once the present instruction or event is over. */
  stopAfter(hit: Hit): void {
    if (this.listening === 'off') return;
    this.pending.push(hit);
    this.machine.requestStop();
  }

  take(): Hit[] {
    return this.pending.splice(0);
  }
}

import type { InterruptSource, Machine } from '@probe51/emulator';

/** Times are in nanoseconds. */
interface InterruptFigures {
  count: number;
  /** From the request to the handler's first instruction. */
  worstLatency: number;
  /** From there to the end of its RETI, with the handlers that interrupted it. */
  worstDuration: number;
  /** In the handler itself, without those. */
  busy: number;
}

/** What each interrupt has cost so far. It is part of the machine's state, so it goes back in time with it. */
export class InterruptStatistics {
  private readonly state;

  constructor(private readonly machine: Machine) {
    const { chip, interrupts, scheduler } = machine;
    const state = (this.state = machine.state.keep('interrupt statistics', {
      figures: chip.interrupts.map((): InterruptFigures => ({ count: 0, worstLatency: 0, worstDuration: 0, busy: 0 })),
      /** The handlers in service, outermost first, and when the innermost last got the CPU. */
      sources: new Uint8Array(4),
      enteredAt: new Float64Array(4),
      depth: 0,
      since: 0,
    }));
    const charge = (): number => {
      const { nanos } = scheduler;
      if (state.depth > 0) state.figures[state.sources[state.depth - 1]].busy += nanos - state.since;
      return (state.since = nanos);
    };
    interrupts.entered.listen((source, requestedAt) => {
      const index = chip.interrupts.indexOf(source);
      const figures = state.figures[index];
      const latency = Math.round(((scheduler.cycles - requestedAt) * chip.clocksPerCycle * 1e9) / scheduler.hertz);
      figures.count++;
      figures.worstLatency = Math.max(figures.worstLatency, latency);
      state.enteredAt[state.depth] = charge();
      state.sources[state.depth++] = index;
    });
    interrupts.left.listen(() => {
      if (state.depth === 0) return;
      const nanos = charge();
      const figures = state.figures[state.sources[--state.depth]];
      figures.worstDuration = Math.max(figures.worstDuration, nanos - state.enteredAt[state.depth]);
    });
    machine.resets.listen(() => {
      charge();
      state.depth = 0;
    });
  }

  of(source: InterruptSource): Readonly<InterruptFigures> {
    const { figures, sources, depth, since } = this.state;
    const index = this.machine.chip.interrupts.indexOf(source);
    const running = depth > 0 && sources[depth - 1] === index ? this.machine.scheduler.nanos - since : 0;
    return { ...figures[index], busy: figures[index].busy + running };
  }
}

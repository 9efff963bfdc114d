/** Finds what a variable last held in the activation that is being looked at, by repeating the past on a second chip. */
import { IDATA, SP, decode, type Machine, type Snapshot, type Trap } from '@probe51/emulator';
import type { Target } from '../../../launch';
import type { History } from '../../history';
import type { Position } from '../frames';
import type { CodeFlow } from './code-flow';

/** The bytes of a variable, least significant first, or the news that it has changed to something unknown. */
export type Sample = readonly number[] | 'lost';

/** The places at which to look for one variable. */
export interface Sampler {
  readonly addresses: ReadonlySet<number>;
  /** `previous` is the last of the addresses that the activation passed, if that is known. Undefined is no news. */
  observe(
    machine: Machine,
    position: Pick<Position, 'address' | 'sp'>,
    previous: number | undefined,
  ): Sample | undefined;
}

/** One call of a function. */
export interface Activation {
  readonly flow: CodeFlow;
  /** SP at its entry. */
  readonly base: number;
  /** Its return address is at the base. */
  readonly wasCalled: boolean;
  /** Where it stands, if an interrupt has stopped it. */
  readonly interrupted?: Position;
}

/** What was seen up to a time. */
export interface Log {
  sample?: Sample;
  previous?: number;
}

interface Moment {
  readonly nanos: number;
  readonly applied: number;
  readonly snapshot: Snapshot;
}

/** What is looked for is usually near, so the stretches that are searched start short and grow. */
const FIRST_STRETCH_NANOS = 1e6;
const STRETCH_GROWTH = 16;
/** In instructions repeated: for a whole search, for restoring a snapshot, and for one look. */
const [BUDGET, COST_OF_RESTORE, COST_OF_LOOK] = [30e6, 300e3, 200];
const SLICE_NANOS = 10e6;
const KEPT_MOMENTS = 8;

export class HistorySearch {
  private twin: Machine | undefined;
  /** Snapshots of its own, from near the last stops. With them a step repeats little more than itself. */
  private moments: Moment[] = [];
  private memos = new WeakMap<Sampler, Log & { nanos: number; base: number }>();
  private budget = 0;

  constructor(
    private readonly target: Target,
    private readonly history: History,
  ) {
    history.forked.listen(() => this.forget());
    target.machine.inputs.listen(({ kind }) => kind === 'jump' && this.forget());
  }

  /** For each sampler, the last news from before now. There is none if it lies too far back. */
  search(activation: Activation, samplers: readonly Sampler[]): Log[] {
    const now = this.target.machine.scheduler.nanos;
    const { base } = activation;
    const logs = new Map(samplers.map((sampler): [Sampler, Log] => [sampler, {}]));
    const memoOf = (sampler: Sampler): (Log & { nanos: number }) | undefined => {
      const memo = this.memos.get(sampler);
      return memo?.base === base && memo.nanos <= now ? memo : undefined;
    };
    const earliest = this.earliest(now);
    this.budget = BUDGET;
    let open = samplers;
    for (let end = now, length = FIRST_STRETCH_NANOS; ; length *= STRETCH_GROWTH) {
      open = open.filter((sampler) => {
        const [log, memo] = [logs.get(sampler)!, memoOf(sampler)];
        if (memo && memo.nanos >= end)
          logs.set(sampler, { sample: log.sample ?? memo.sample, previous: log.previous ?? memo.previous });
        return !log.sample && !(memo && memo.nanos >= end);
      });
      if (open.length === 0 || end <= earliest) break;
      const moment = this.momentBefore(end);
      const start = Math.max(
        earliest,
        moment.nanos,
        end - length,
        ...open.map((sampler) => memoOf(sampler)?.nanos ?? 0),
      );
      const seen = new Map(
        open.map((sampler): [Sampler, Log] => [
          sampler,
          memoOf(sampler)?.nanos === start ? { previous: memoOf(sampler)!.previous } : {},
        ]),
      );
      if (!this.watch(activation, seen, moment, start, end)) break;
      for (const [sampler, { sample, previous }] of seen)
        logs.set(sampler, { sample, previous: logs.get(sampler)!.previous ?? previous });
      end = start;
    }
    for (const [sampler, log] of logs) this.memos.set(sampler, { ...log, nanos: now, base });
    return [...logs.values()];
  }

  private forget(): void {
    this.moments = [];
    this.memos = new WeakMap();
  }

  /** After the user has moved the program counter, the code no longer tells what has been assigned. */
  private earliest(now: number): number {
    const jump = this.history.recording.inputs.findLast(({ input, nanos }) => input.kind === 'jump' && nanos <= now);
    return jump?.nanos ?? this.history.earliest;
  }

  private momentBefore(nanos: number): Moment {
    const { history } = this;
    return this.moments.reduce(
      (best, moment) => (moment.nanos < nanos && moment.nanos > best.nanos ? moment : best),
      history.checkpointAt(nanos - 1),
    );
  }

  /** Repeats a stretch, and fills the logs. Returns false if the budget runs out. */
  private watch(
    activation: Activation,
    logs: ReadonlyMap<Sampler, Log>,
    moment: Moment,
    start: number,
    end: number,
  ): boolean {
    const { history } = this;
    const twin = (this.twin ??= this.target.createTwin().machine);
    const { scheduler, cpu } = twin;
    const { inputs } = history.recording;
    const firstInput = history.checkpointAt(history.earliest).applied;
    let { applied } = moment;
    const runTo = (until: number): boolean => {
      const slice = Math.max(SLICE_NANOS, (until - scheduler.nanos) / 256);
      for (;;) {
        for (; inputs[applied - firstInput]?.nanos <= scheduler.nanos; applied++)
          twin.apply(inputs[applied - firstInput].input);
        const { nanos } = scheduler;
        if (nanos >= until || this.budget < 0) return this.budget >= 0;
        const before = cpu.instructions;
        twin.run(Math.min(until, nanos + slice, inputs[applied - firstInput]?.nanos ?? Infinity));
        this.budget -= cpu.instructions - before;
        if (scheduler.nanos === nanos) return false;
      }
    };
    this.budget -= COST_OF_RESTORE;
    twin.state.restore(moment.snapshot);
    if (!runTo(start)) return false;
    if (start > moment.nanos)
      this.moments = [
        ...this.moments.slice(1 - KEPT_MOMENTS),
        { nanos: scheduler.nanos, applied, snapshot: twin.state.save(moment.snapshot) },
      ];
    const disarm = this.arm(twin, activation, logs, end - start <= FIRST_STRETCH_NANOS);
    try {
      return runTo(end);
    } finally {
      disarm();
    }
  }

  private arm(
    twin: Machine,
    { flow, base, wasCalled, interrupted }: Activation,
    logs: ReadonlyMap<Sampler, Log>,
    brief: boolean,
  ): () => void {
    const { cells, code } = twin.memory;
    const look = (address: number, sp: number): void => {
      this.budget -= COST_OF_LOOK;
      const depth = flow.steps.get(address)?.depth;
      if (depth !== undefined && sp - depth !== base) return;
      for (const [sampler, log] of logs) {
        if (!sampler.addresses.has(address)) continue;
        log.sample =
          depth === undefined ? 'lost' : (sampler.observe(twin, { address, sp }, log.previous) ?? log.sample);
        log.previous = address;
      }
    };
    const onWrite = (cell: number): void => {
      // A new call has begun, or a task switch has put another task's stack there.
      if (wasCalled && cell === IDATA + base) for (const log of logs.values()) log.sample = 'lost';
      // An interrupt comes before the traps of the instruction that it delays, so it is seen by its return address.
      if (!interrupted || cell !== IDATA + interrupted.sp + 2 || cells[SP] !== interrupted.sp + 2) return;
      const last = decode(code, twin.cpu.instructionAddress);
      const isCall =
        last?.instruction.flow === 'call' && last.address + last.instruction.length === interrupted.address;
      if (!isCall && ((cells[cell] << 8) | cells[cell - 1]) === interrupted.address)
        look(interrupted.address, interrupted.sp);
    };
    const armed: [Trap, number[]][] = [
      [
        twin.traps.execute.create((address) => look(address, cells[SP]), { brief }),
        [...logs.keys()].flatMap(({ addresses }) => [...addresses]),
      ],
      [
        twin.traps.write.create(onWrite, { brief }),
        [...(wasCalled ? [IDATA + base] : []), ...(interrupted ? [IDATA + interrupted.sp + 2] : [])],
      ],
    ];
    for (const [trap, places] of armed) for (const place of places) trap.arm(place);
    return () => {
      for (const [trap, places] of armed) {
        for (const place of places) trap.disarm(place);
        trap.dispose();
      }
    };
  }
}

const searches = new WeakMap<Machine, HistorySearch>();

/** From now on, the locals of this target can be found in its history. */
export function findLocalsInHistory(target: Target, history: History): void {
  searches.set(target.machine, new HistorySearch(target, history));
}

export function historySearchOf(machine: Machine): HistorySearch | undefined {
  return searches.get(machine);
}

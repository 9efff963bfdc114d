import type { Input, Machine, Signal, Snapshot, StopReason } from '@probe51/emulator';
import type { Target } from '../launch';
import { pastOf, type Past } from '../runtime/past';

/** The most computing between two recent checkpoints, and so about what a step back has to repeat. */
const CHECKPOINT_MILLIS = 12;

export interface HistoryLimits {
  readonly checkpoints: number;
  /** Beyond this the start of the history is given up. */
  readonly inputBytes: number;
}

/** A checkpoint in which every memory has changed takes about 300 kB. */
const LIMITS: HistoryLimits = { checkpoints: 300, inputBytes: 40e6 };

interface Checkpoint {
  readonly nanos: number;
  /** How many inputs had been applied since the launch. */
  readonly applied: number;
  readonly snapshot: Snapshot;
}

function sizeOf(input: Input): number {
  return 150 + ('bytes' in input ? 8 * input.bytes.length : 0);
}

/**
 * The run so far: checkpoints, and every input with its time. A moment in it is named by its time alone, and includes
 * the inputs of that time. It keeps the machine's `Past` up to date, and so everything that depends on that.
 */
export class History {
  /** The furthest that the run has come. */
  latest: number;

  private readonly machine: Machine;
  private readonly past: Past;
  private checkpoints: Checkpoint[] = [];
  private readonly inputs: { readonly nanos: number; readonly input: Input }[] = [];
  /** How many inputs have left the front of `inputs`. */
  private forgotten = 0;
  private applied = 0;
  private inputBytes = 0;
  private busyMillis = 0;
  private isReplayingInput = false;

  constructor(
    target: Target,
    private readonly limits = LIMITS,
  ) {
    this.machine = target.machine;
    this.past = pastOf(this.machine);
    this.latest = this.now;
    this.checkpoint();
    this.machine.inputs.listen((input) => {
      if (!this.isReplayingInput) this.record(input);
    });
  }

  get forked(): Signal<number> {
    return this.past.forked;
  }

  get earliest(): number {
    return this.checkpoints[0].nanos;
  }

  /** What it takes to repeat the run on another machine: its start, and the inputs from there to now. */
  get recording(): { snapshot: Snapshot; inputs: History['inputs'] } {
    const { snapshot, applied } = this.checkpoints[0];
    return { snapshot, inputs: this.inputs.slice(applied - this.forgotten, this.applied - this.forgotten) };
  }

  /** Like `Machine.run`, but it also returns at a recorded input, and where the past ends. */
  run(untilNanos: number): StopReason {
    const end = this.now < this.latest ? (this.nextInput?.nanos ?? this.latest) : Infinity;
    const began = performance.now();
    const reason = this.machine.run(Math.min(untilNanos, end));
    this.busyMillis += performance.now() - began;
    this.latest = Math.max(this.latest, this.now);
    return reason;
  }

  /** Must follow every `run`. */
  applyRecordedInputs(): void {
    this.isReplayingInput = true;
    for (let next = this.nextInput; next && next.nanos <= this.now; next = this.nextInput) {
      this.applied++;
      this.machine.apply(next.input);
    }
    this.isReplayingInput = false;
    this.past.isReplay = this.now < this.latest;
  }

  checkpointIfDue(): void {
    if (this.busyMillis >= CHECKPOINT_MILLIS) this.checkpoint();
  }

  checkpoint(): void {
    const index = this.indexAt(this.now);
    this.busyMillis = 0;
    if (this.checkpoints[index]?.nanos === this.now) return;
    this.checkpoints.splice(index + 1, 0, this.capture());
    if (this.checkpoints.length > this.limits.checkpoints) this.thin();
  }

  capture(): Checkpoint {
    const earlier: Checkpoint | undefined = this.checkpoints[this.indexAt(this.now)];
    return { nanos: this.now, applied: this.applied, snapshot: this.machine.state.save(earlier?.snapshot) };
  }

  /** The last checkpoint at or before a time that is not before `earliest`. */
  checkpointAt(nanos: number): Checkpoint {
    return this.checkpoints[this.indexAt(nanos)];
  }

  restore({ snapshot, applied }: Checkpoint): void {
    this.past.isReplay = true;
    this.machine.state.restore(snapshot);
    this.applied = applied;
    this.busyMillis = 0;
    this.applyRecordedInputs();
  }

  private get now(): number {
    return this.machine.scheduler.nanos;
  }

  private get nextInput(): History['inputs'][number] | undefined {
    return this.inputs.at(this.applied - this.forgotten);
  }

  private indexAt(nanos: number): number {
    return this.checkpoints.findLastIndex((checkpoint) => checkpoint.nanos <= nanos);
  }

  private record(input: Input): void {
    const { now } = this;
    if (now < this.latest) {
      this.dropInputs(this.applied - this.forgotten, Infinity);
      this.checkpoints.length = this.indexAt(now) + 1;
      this.latest = now;
      this.past.fork();
    }
    if (this.inputBytes > this.limits.inputBytes) this.forgetStart();
    this.inputs.push({ nanos: now, input });
    this.inputBytes += sizeOf(input);
    this.applied++;
  }

  /** Moves the start up to a checkpoint that needs at most half of the inputs. */
  private forgetStart(): void {
    const half = this.forgotten + this.inputs.length / 2;
    this.checkpoints = this.checkpoints.filter(({ applied }) => applied >= half);
    if (this.checkpoints.length === 0) this.checkpoint();
    this.dropInputs(0, this.checkpoints[0].applied - this.forgotten);
    this.forgotten = this.checkpoints[0].applied;
  }

  private dropInputs(start: number, count: number): void {
    for (const { input } of this.inputs.splice(start, count)) this.inputBytes -= sizeOf(input);
  }

  /** Drops the checkpoint that leaves the smallest gap for its distance from here, so gaps grow with distance. */
  private thin(): void {
    const { checkpoints, now } = this;
    let [cheapest, lowest] = [1, Infinity];
    for (let index = 1; index < checkpoints.length - 1; index++) {
      const cost =
        (checkpoints[index + 1].nanos - checkpoints[index - 1].nanos) / Math.abs(now - checkpoints[index].nanos);
      if (cost < lowest) [cheapest, lowest] = [index, cost];
    }
    checkpoints.splice(cheapest, 1);
  }
}

/** What the firmware did with its pins in a trial. All detectors look at the same one. */
import { LINE_COUNT, count, has, isSingle, linesOf, lowestOf, range, type Line } from './lines';

export const MICROSECOND = 1e3;
export const MILLISECOND = 1e6;

/** One access to a port, or one change that a peripheral made. */
export interface Step {
  readonly nanos: number;
  /** Afterwards: 0 where the chip pulls a line low. What the board does to the lines is not in it. */
  readonly levels: number;
  /** The lines that the instruction wrote, changed or not. */
  readonly written: number;
  /** The lines whose level it made use of. */
  read: number;
  /** How often the instruction came again before any line changed, and when it last did. */
  repeats: number;
  lastNanos: number;
}

/** The time from one edge of a line to the next, with the indexes of their steps. */
export interface Pulse {
  readonly from: number;
  readonly to: number;
  readonly nanos: number;
}

/** So many steps or edges are enough to judge by. */
export const SAMPLE = 1000;

const PORTS = [0, 8, 16, 24].map((first) => range(first, 8));

export function stepAt(nanos: number, levels: number, written = 0, read = 0): Step {
  return { nanos, levels, written, read, repeats: 0, lastNanos: nanos };
}

export function readsOf(steps: readonly Step[], line: Line): number {
  return steps.reduce((sum, { read, repeats }) => (has(read, line) ? sum + 1 + repeats : sum), 0);
}

export class Recording {
  /** The lines that ever changed, that were ever written, and that were ever read. */
  readonly moved: number = 0;
  readonly written: number = 0;
  readonly read: number = 0;
  private readonly knownPulses: (Pulse[] | undefined)[] = [];
  private readonly byLevels = new Map<number, number>();
  private readonly edgesByLine = range(0, LINE_COUNT).map((): number[] => []);

  /** The first step has the levels at power-on. */
  constructor(
    readonly steps: readonly Step[],
    readonly end: number,
    /** From this time on, inputs were worked. */
    readonly stimulatedFrom: number,
    /** What a board file calls each line. */
    readonly nets: readonly string[],
    /** The lines that form bytes, each from bit 0 on. */
    readonly bytes: readonly (readonly Line[])[] = PORTS,
  ) {
    for (let index = 1; index < steps.length; index++) {
      const changed = this.changedAt(index);
      for (let rest = changed; rest !== 0; rest &= rest - 1) this.edgesByLine[lowestOf(rest)].push(index);
      this.moved |= changed;
      this.written |= steps[index].written;
      this.read |= steps[index].read;
    }
  }

  changedAt(index: number): number {
    return this.steps[index].levels ^ this.steps[index - 1].levels;
  }

  /** How long the levels of a step lasted. */
  lengthOf(index: number): number {
    return (this.steps[index + 1]?.nanos ?? this.end) - this.steps[index].nanos;
  }

  /** The steps at which a line changed; with `level`, only those to that level. */
  edges(line: Line, level?: 0 | 1): readonly number[] {
    const all = this.edgesByLine[line];
    return level === undefined ? all : all.filter((index) => has(this.steps[index].levels, line) === (level === 1));
  }

  /** The lines that changed at least so often. */
  busy(edges: number, among = -1): Line[] {
    return linesOf(this.moved & among).filter((line) => this.edgesByLine[line].length >= edges);
  }

  pulses(line: Line, level: 0 | 1): readonly Pulse[] {
    const { steps, knownPulses } = this;
    const key = 2 * line + level;
    if (knownPulses[key]) return knownPulses[key];
    const edges = this.edgesByLine[line];
    const pulses: Pulse[] = (knownPulses[key] = []);
    for (let index = 1; index < edges.length; index++) {
      const [from, to] = [edges[index - 1], edges[index]];
      if (has(steps[from].levels, line) === (level === 1))
        pulses.push({ from, to, nanos: steps[to].nanos - steps[from].nanos });
    }
    return pulses;
  }

  /** Those among the lines that change by themselves, as a clock or a strobe does, and not as part of a byte. */
  changingAlone(edges: number, among: number): Line[] {
    return this.busy(edges, among).filter((line) => {
      const sample = this.edgesByLine[line].slice(0, SAMPLE);
      return sample.filter((index) => isSingle(this.changedAt(index))).length >= 0.6 * sample.length;
    });
  }

  /** The steps from one on, for so long. */
  stepsFrom(index: number, nanos: number): Step[] {
    const { steps } = this;
    let end = index;
    while (end < steps.length && end < index + SAMPLE && steps[end].nanos - steps[index].nanos <= nanos) end++;
    return steps.slice(index, end);
  }

  /** How long each combination of levels lasted in all. */
  get durations(): ReadonlyMap<number, number> {
    if (this.byLevels.size === 0)
      this.steps.forEach(({ levels }, index) => count(this.byLevels, levels, this.lengthOf(index)));
    return this.byLevels;
  }

  /** The same, summed by what the levels mean. */
  timesBy<Key>(meaningOf: (levels: number) => Key): Map<Key, number> {
    const times = new Map<Key, number>();
    for (const [levels, nanos] of this.durations) count(times, meaningOf(levels), nanos);
    return times;
  }

  /** The share of the time in which a line was high, from its first change on. */
  shareHigh(line: Line): number {
    const edges = this.edgesByLine[line];
    if (edges.length === 0) return Number(has(this.steps[0].levels, line));
    const last = this.steps[edges.at(-1)!];
    const high = this.pulses(line, 1).reduce((sum, { nanos }) => sum + nanos, 0);
    return (high + (has(last.levels, line) ? this.end - last.nanos : 0)) / (this.end - this.steps[edges[0]].nanos || 1);
  }

  /** For a pin that a part may do without. */
  netOf(line: Line | undefined): string | undefined {
    return line === undefined ? undefined : this.nets[line];
  }

  /** For a board file: a whole byte by its one name, and anything else as a list. */
  list(lines: readonly Line[]): string | string[] {
    const names = lines.map((line) => this.nets[line]);
    const byte = names[0].replace(/\.0$/, '');
    return names.length === 8 && names.every((name, bit) => name === `${byte}.${bit}`) ? byte : names;
  }

  /** For a sentence, such as `P1.4 to P1.7`. */
  describe(lines: readonly Line[]): string {
    const sorted = lines.toSorted((a, b) => a - b);
    const names = this.list(sorted);
    if (typeof names === 'string' || names.length === 1) return String(names);
    const [byte, first] = names[0].split('.');
    const isRun = names.length > 2 && names.every((name, index) => name === `${byte}.${Number(first) + index}`);
    return isRun ? `${names[0]} to ${names.at(-1)}` : `${names.slice(0, -1).join(', ')} and ${names.at(-1)}`;
  }
}

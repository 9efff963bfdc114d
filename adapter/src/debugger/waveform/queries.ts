/** Questions about a recorded signal. */
import type { Series } from './series';

/** The values of a pin or handler. */
export enum Level {
  Low,
  High,
  Floating,
}

/** Stands for more changes than can be told apart. */
export const BUSY = -1;

export type Change = [nanos: number, value: number];

/**
 * The signal between two times, starting with the value it has at the first. Three or more changes within `resolution`
 * become a `BUSY` stretch, so the work and the answer grow with the width of the screen and not with the recording.
 */
export function summarise(series: Series, from: number, to: number, resolution: number): Change[] {
  const end = series.countUntil(to);
  const first = Math.max(0, series.countUntil(from) - 1);
  if (first >= end) return [];
  const changes: Change[] = [[series.time(first), series.value(first)]];
  for (let index = first + 1; index < end;) {
    const nanos = series.time(index);
    if (index + 2 >= end || series.time(index + 2) > nanos + resolution) {
      changes.push([nanos, series.value(index++)]);
      continue;
    }
    const joinsLast = changes.at(-2)?.[1] === BUSY && nanos - changes.at(-1)![0] <= resolution;
    if (joinsLast) changes.pop();
    else changes.push([nanos, BUSY]);
    index = Math.min(end, series.countUntil(nanos + resolution));
    changes.push([series.time(index - 1), series.value(index - 1)]);
  }
  return changes;
}

export interface Measurement {
  readonly edges: number;
  /** Over the whole periods between the two times, if there is one. */
  readonly hertz?: number;
  /** The share of the time that is not spent low: over those periods, or else over all of it. */
  readonly duty?: number;
}

/** An open-drain pin moves between low and floating, so whatever is not low counts as high. */
export function isEdge(series: Series, index: number): boolean {
  return index > 0 && (series.value(index) === +Level.Low) !== (series.value(index - 1) === +Level.Low);
}

/** Edges at either end count. `recordedUntil` is where the recording ends. */
export function measure(series: Series, from: number, to: number, recordedUntil: number): Measurement {
  const [start, end] = [series.countUntil(from - 1), series.countUntil(to)];
  const timeHigh = (since: number, until: number): number => {
    let total = 0;
    for (let index = series.countUntil(since) - 1; index < end && series.time(index) < until; index++) {
      const next = index + 1 < end ? Math.min(until, series.time(index + 1)) : until;
      if (series.value(index) !== +Level.Low) total += next - Math.max(since, series.time(index));
    }
    return total;
  };
  let [edges, firstEdge, lastAlike] = [0, 0, 0];
  for (let index = start; index < end; index++) {
    if (!isEdge(series, index)) continue;
    if (edges === 0) firstEdge = series.time(index);
    if (edges++ % 2 === 0) lastAlike = series.time(index);
  }
  if (edges >= 3) {
    const length = lastAlike - firstEdge;
    return {
      edges,
      hertz: (1e9 * Math.floor((edges - 1) / 2)) / length,
      duty: timeHigh(firstEdge, lastAlike) / length,
    };
  }
  const known = series.countUntil(from) > 0 && to <= recordedUntil && to > from;
  return { edges, duty: known ? timeHigh(from, to) / (to - from) : undefined };
}

/** The changes of several signals in order of time, each with the number of its signal. */
export function* merge(signals: readonly Series[]): Generator<[signal: number, nanos: number, value: number]> {
  const next = signals.map(() => 0);
  for (;;) {
    let [earliest, nanos] = [-1, Infinity];
    for (let signal = 0; signal < signals.length; signal++) {
      if (next[signal] >= signals[signal].length || signals[signal].time(next[signal]) >= nanos) continue;
      earliest = signal;
      nanos = signals[signal].time(next[signal]);
    }
    if (earliest < 0) return;
    yield [earliest, nanos, signals[earliest].value(next[earliest]++)];
  }
}

/** An ADC0804 or ADC0808: a pulse starts it, a pin says when it is done, and its result is read from a whole port. */
import type { Detector, Evidence, Proposal } from '../detector';
import { isSingle, linesOf, lowestOf, maskOf, median, type Line } from '../lines';
import { MILLISECOND, type Recording } from '../recording';

interface Handshake {
  readonly data: readonly Line[];
  /** The lines that were set for the read and set back after it, and their levels during it. */
  readonly around: number;
  readonly levels: number;
  /** The pin that was waited for, and the lines that were pulsed high and low before that. */
  readonly done?: Line;
  readonly high: number;
  readonly low: number;
}

const NEAR_STEPS = 24;

/** A clock for the converter, which would crowd out the other steps. */
function clockAmong(recording: Recording, free: number, reads: number): Line | undefined {
  return recording.busy(Math.max(200, 12 * reads), free).find((line) => {
    const [high, low] = ([1, 0] as const).map((level) =>
      median(recording.pulses(line, level).map(({ nanos }) => nanos)),
    );
    return high < MILLISECOND && Math.abs(high - low) < 0.3 * high;
  });
}

function handshakeAt(recording: Recording, read: number, data: readonly Line[], controls: number): Handshake {
  const { steps } = recording;
  const near = (step: number, most: number): number[] => {
    const found: number[] = [];
    for (let index = read + step; index > 0 && index < steps.length && found.length < most; index += step) {
      if (steps[index].read === steps[read].read) break;
      if ((recording.changedAt(index) | steps[index].read) & controls) found.push(index);
    }
    return found;
  };
  const before = near(-1, NEAR_STEPS);
  const changedIn = (indexes: number[]): number =>
    indexes.reduce((mask, index) => mask | recording.changedAt(index), 0) & controls;
  const wait = before.findIndex((index) => isSingle(steps[index].read & controls));
  const done = wait < 0 ? undefined : lowestOf(steps[before[wait]].read & controls);
  const around = changedIn(before.slice(0, wait < 0 ? 1 : wait));
  const starting = before
    .slice(wait < 0 ? 1 : wait)
    .filter((index) => recording.changedAt(index) & controls)
    .slice(0, 5);
  const pulsed = changedIn(starting) & ~around & ~maskOf([done]);
  const resting = steps[before[Math.max(wait, 0)] ?? read].levels;
  return { data, around, levels: steps[read].levels, done, high: pulsed & ~resting, low: pulsed & resting };
}

function adc0804(
  { data, around, levels, done, low }: Handshake,
  { recording, names, free }: Evidence,
): Proposal | undefined {
  const wr = names.pin(/\b(wr|write)\b/, low) ?? linesOf(low & ~names.pins(/\bcs\b/))[0];
  const rd = names.pin(/\b(rd|read)\b/, around) ?? linesOf(around & ~levels & ~names.pins(/\bcs\b/))[0];
  const cs = names.pin(/\bcs\b/, free & recording.written);
  if (
    wr === undefined ||
    (done === undefined && !names.pinsAndPorts(/adc|\bad\b/)) ||
    new Set([wr, rd ?? -1, cs ?? -2, done]).size < 4
  )
    return undefined;
  const part = {
    type: 'adc0804',
    data: recording.list(data),
    cs: recording.netOf(cs),
    rd: recording.netOf(rd),
    wr: recording.netOf(wr),
    intr: recording.netOf(done),
  };
  const reason = `A low pulse on ${recording.netOf(wr)} starts a conversion, whose result is read from ${recording.describe(data)}, as with an ADC0804.`;
  return { pins: maskOf([...data, cs, rd, wr, done]), parts: [{ part, reason }] };
}

function adc0808(
  { data, around, levels, done, high }: Handshake,
  { recording, names, free }: Evidence,
  clock?: Line,
): Proposal | undefined {
  const oe = linesOf(around & levels)[0];
  const named = (pattern: RegExp): Line | undefined =>
    names.pin(pattern, free & recording.written & ~maskOf([oe, done, clock]));
  const address = ['a|0', 'b|1', 'c|2'].map((which) =>
    named(new RegExp(`^(adc )?(add?r?|address|sel|ch|channel|a)? ?(${which})$`)),
  );
  const pulsed = high & ~maskOf(address);
  const ale = named(/\bale\b/);
  const start = names.pin(/\b(start|sc|soc|st)\b/, pulsed) ?? linesOf(pulsed & ~maskOf([ale]))[0] ?? ale;
  if (start === undefined || (done === undefined && !names.mention(/080[89]|\badc\b/))) return undefined;
  const part = {
    type: 'adc0808',
    data: recording.list(data),
    start: recording.netOf(start),
    ale: ale === start ? undefined : recording.netOf(ale),
    oe: recording.netOf(oe),
    eoc: recording.netOf(done),
    clock: recording.netOf(clock),
    address: address.includes(undefined) ? undefined : address.map((line) => recording.netOf(line)),
  };
  const reason = `A high pulse on ${recording.netOf(start)} starts a conversion, whose result is read from ${recording.describe(data)}, as with an ADC0808.`;
  return { pins: maskOf([...data, start, ale, oe, done, clock, ...address]) | pulsed, parts: [{ part, reason }] };
}

export const parallelAdc: Detector = (evidence) => {
  const { recording, unused, interrupts } = evidence;
  for (const data of recording.bytes) {
    const port = maskOf(data);
    if (port & ~unused || recording.busy(3, port).length > 0) continue;
    if (port & ~recording.read) continue;
    const reads = recording.steps.flatMap(({ read }, index) => (read === port ? index : []));
    if (reads.length === 0) continue;
    const clock = clockAmong(recording, unused, reads.length);
    const byInterrupt = isSingle(interrupts & unused) ? lowestOf(interrupts & unused) : undefined;
    // The setting up of the pins lies before the first read, so the second is the clearer.
    for (const read of reads.slice(0, 2).reverse()) {
      const seen = handshakeAt(recording, read, data, unused & ~port & ~maskOf([clock]));
      const handshake = { ...seen, done: seen.done ?? byInterrupt };
      const enablesHigh = seen.around !== 0 ? (seen.around & seen.levels) !== 0 : seen.low === 0;
      const proposal = enablesHigh ? adc0808(handshake, evidence, clock) : adc0804(handshake, evidence);
      if (proposal) return proposal;
    }
  }
  return undefined;
};

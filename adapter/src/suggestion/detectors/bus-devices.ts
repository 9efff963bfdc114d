/** Displays on the external bus of a classic chip. */
import { hexDigits } from '@probe51/emulator';
import type { BusLog, BusWrite } from '../bus-log';
import { hasPart, type Detector, type Evidence } from '../detector';
import { pairsOf } from '../frames';
import { maskOf, range } from '../lines';
import { expand } from '../expansion';
import { Recording, stepAt } from '../recording';
import { findDigits } from './digits';
import { findBcdDigits } from './digits/bcd';
import { DATA, interpret, sizeOf } from './hd44780-commands';

const LEAST_SCANS = 16;
const MOST_LATCHES = 4;
const NEIGHBOURS = 8;
/** RS and R/W are on single address lines. */
const DISTANCES = [1, 2, 0x100, 0x200];

function written(address: number): string {
  return `0x${hexDigits(address, 4)}`;
}

/** Variables lie side by side, and a device has few registers. */
function isApart({ writes }: BusLog, address: number, registers: number): boolean {
  return range(address - NEIGHBOURS, 2 * NEIGHBOURS + 1).filter((near) => writes.has(near)).length <= registers;
}

export const busDisplay: Detector = (evidence) => {
  const { writes, read } = evidence.bus;
  if (hasPart(evidence.found, ({ type }) => type === 'hd44780')) return undefined;
  for (const [address, commands] of writes) {
    if (commands.length < 3 || commands[0].value >> 4 !== 3 || !isApart(evidence.bus, address, 2)) continue;
    for (const dataAddress of DISTANCES.map((distance) => address ^ distance)) {
      const characters = (writes.get(dataAddress) ?? []).map(({ nanos, value }) => ({ nanos, value: DATA | value }));
      const bytes = [...commands, ...characters].sort((a, b) => a.nanos - b.nanos).map(({ value }) => value);
      const reading = interpret(bytes, false, true);
      if (!reading || reading.text.length < 3) continue;
      const status = DISTANCES.map((distance) => address ^ distance).find(
        (other) => read.has(other) && !writes.has(other),
      );
      const part = {
        type: 'hd44780',
        address: written(address),
        dataAddress: written(dataAddress),
        statusAddress: status === undefined ? undefined : written(status),
        ...sizeOf(reading),
      };
      const reason = `The program writes a character display's set-up to XDATA address ${hexDigits(address, 4)}h.`;
      return { pins: 0, parts: [{ part, reason }] };
    }
  }
  return undefined;
};

/** The addresses that are written again and again, with their writes. */
function latchesOf({ bus, found }: Evidence): [number, BusWrite[]][] {
  const latches = [...bus.writes].filter(
    ([address, { length }]) => length >= LEAST_SCANS && isApart(bus, address, MOST_LATCHES),
  );
  return hasPart(found, ({ type }) => type === 'latch') || latches.length > MOST_LATCHES ? [] : latches;
}

/** What the outputs of some latches do. */
function behindLatches(latches: readonly [number, BusWrite[]][], names: string[], { recording }: Evidence): Recording {
  const all = latches
    .flatMap(([, writes], which) => writes.map((write) => ({ ...write, which })))
    .sort((a, b) => a.nanos - b.nanos);
  const steps = [{ nanos: 0 }, ...all].map(({ nanos }) => stepAt(nanos, 0));
  const bytes = names.map((name, byte) => ({
    name,
    values: new Map(all.flatMap(({ value, which }, index) => (which === byte ? [[index + 1, value] as const] : []))),
  }));
  return expand(new Recording(steps, all.at(-1)!.nanos, recording.stimulatedFrom, recording.nets), bytes, 0)!.recording;
}

/** One address that takes a number in one half of its byte, and the choice of digit in the other. */
export const busBcdDigits: Detector = (evidence) => {
  for (const latch of latchesOf(evidence).filter(([address]) => !evidence.bus.read.has(address))) {
    const behind = behindLatches([latch], ['BUS_BCD'], evidence);
    const digits = findBcdDigits(behind, maskOf(behind.bytes[0]), evidence);
    if (!digits || !('digits' in digits.parts.at(-1)!.part)) continue;
    const part = { type: 'latch', address: written(latch[0]), outputs: 'BUS_BCD' };
    const reason = `The program writes a number and the choice of digit to XDATA address ${hexDigits(latch[0], 4)}h.`;
    return { ...digits, pins: 0, parts: [{ part, reason }, ...digits.parts] };
  }
  return undefined;
};

/** Two addresses that are written again and again: one for the segments, and one to choose the digit. */
export const busDigits: Detector = (evidence) => {
  const { bus } = evidence;
  const names = ['BUS_SEG', 'BUS_DIGIT'];
  for (const pair of pairsOf(latchesOf(evidence))) {
    if (bus.read.has(pair[0][0])) continue;
    const behind = behindLatches(pair, names, evidence);
    const digits = findDigits(behind, maskOf(behind.bytes[0]), maskOf(behind.bytes[1]), evidence);
    if (!digits || !('digits' in digits.parts.at(-1)!.part)) continue;
    const parts = pair.map(([address], which) => ({
      part: { type: 'latch', address: written(address), outputs: names[which] },
      reason: `The program writes ${which === 0 ? 'the segments' : 'the choice of digit'} to XDATA address ${hexDigits(address, 4)}h.`,
    }));
    const [, [select]] = pair;
    const input = {
      part: { type: 'input-port', address: written(select), inputs: Array<string>(8).fill('VCC') },
      reason: `The program also reads ${hexDigits(select, 4)}h, perhaps for keys; wire its inputs as your board has them.`,
    };
    return { ...digits, pins: 0, parts: [...parts, ...(bus.read.has(select) ? [input] : []), ...digits.parts] };
  }
  return undefined;
};

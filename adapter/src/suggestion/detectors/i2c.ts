/** An I2C bus, and the devices at the addresses that the firmware calls. */
import { hexDigits } from '@probe51/emulator';
import { freshName, hasPart, type Detector, type Evidence, type SuggestedPart } from '../detector';
import { pairsOf } from '../frames';
import { has, maskOf, share, type Line } from '../lines';
import { expand } from '../expansion';
import type { Recording } from '../recording';
import { findDisplay } from './hd44780';
import { heightOf } from './ssd1306';

const MOST_EDGES = 20_000;
const SAMPLE_EDGES = 600;

/** From a start condition to the next, or to a stop. The first byte is the address. */
interface Message {
  readonly bytes: number[];
  /** The step at which each byte was complete. */
  readonly at: number[];
  clocks: number;
}

interface Device {
  readonly address: number;
  /** What was written to it, and among that what was written just before reading from it. */
  readonly writes: readonly Message[];
  readonly beforeReads: readonly Message[];
  readonly bus: { readonly scl: string; readonly sda: string };
  readonly calls: string;
}

function messagesOf(recording: Recording, scl: Line, sda: Line, mostEdges: number): Message[] {
  const edges = Uint32Array.from([scl, sda].flatMap((line) => recording.edges(line).slice(0, mostEdges))).sort();
  const last = Math.min(...[scl, sda].map((line) => recording.edges(line)[mostEdges] ?? Infinity));
  const messages: Message[] = [];
  let open: Message | undefined;
  let bits = 0;
  for (const index of edges) {
    const { levels } = recording.steps[index];
    if (index >= last || !has(levels, scl)) continue;
    if (!has(recording.changedAt(index), scl)) {
      open = has(levels, sda) ? undefined : { bytes: [], at: [], clocks: 0 };
      if (open) messages.push(open);
    } else if (open) {
      bits = (bits << 1) | Number(has(levels, sda));
      if (++open.clocks % 9 !== 0) continue;
      open.bytes.push((bits >> 1) & 0xff);
      open.at.push(index);
    }
  }
  return messages.filter(({ clocks }) => clocks > 1);
}

/** The clock of a stop or of a repeated start is one more. */
function isWhole({ bytes, clocks }: Message): boolean {
  return bytes.length > 0 && clocks % 9 <= 2;
}

function eeprom(
  { address, writes, beforeReads, bus, calls }: Device,
  { names }: Evidence,
  all: number[],
): SuggestedPart[] {
  const blocks = all.filter((other) => other >> 3 === 0xa);
  if (address !== blocks[0]) return [];
  const named = ['512', '256', '128', '64', '32', '16', '08', '04', '02'].find((size) =>
    names.mention(new RegExp(`24 (c|lc) ${size}\\b`)),
  );
  const lengths = beforeReads.map(({ bytes }) => bytes.length - 1);
  const isWide = lengths.length > 0 ? lengths.includes(2) : Number(named) >= 32 && writes.length > 0;
  const small = blocks.length > 1 ? '16' : '02';
  const size = named !== undefined && Number(named) >= 32 === isWide ? named : isWide ? '256' : small;
  const strapped = size === '16' ? 0 : address & 7;
  const reason = `${calls}, where an EEPROM answers${size === named ? '' : '; its size is a guess'}.`;
  return [{ part: { type: `24c${size}`, ...bus, address: strapped || undefined }, reason }];
}

function expander({ address, writes, bus, calls }: Device, evidence: Evidence): SuggestedPart[] {
  const name = freshName('IO', evidence.found);
  const values = new Map(writes.flatMap(({ bytes, at }) => bytes.map((byte, n) => [at[n], byte] as const).slice(1)));
  const behind = expand(evidence.recording, [{ name, values }], 0)!;
  const display = findDisplay(behind.recording, behind.outputs);
  const type = address < 0x38 ? 'pcf8574' : 'pcf8574a';
  const pins = display ? name : Array<string>(8).fill('NC');
  // Without an answer, a driver may not get as far as its data.
  const isWorthTrying = values.size === 0 && !hasPart(evidence.tried, (part) => part.type === type);
  if (!display && !evidence.names.mention(/8574/) && !isWorthTrying) return [];
  const reason = `${calls}, where a port expander answers.`;
  return [{ part: { type, ...bus, address: address & 7, pins }, reason }, ...(display?.parts ?? [])];
}

function commandsIn(writes: readonly Message[]): number[] {
  return writes.flatMap(({ bytes }) => (bytes[1] === 0 ? bytes.slice(2) : []));
}

function partsAt(device: Device, evidence: Evidence, all: number[]): SuggestedPart[] {
  const { address, writes, bus, calls } = device;
  const { names } = evidence;
  const firstBytes = writes.flatMap(({ bytes }) => bytes.slice(1, 2));
  if (address >> 3 === 0xa && !names.mention(/85(63|83)/)) return eeprom(device, evidence, all);
  // An MPU-6050 has the same address, and its registers are higher.
  if (address === 0x68 && firstBytes.every((register) => register < 0x40) && !names.mention(/mpu/))
    return [{ part: { type: 'ds1307', ...bus }, reason: `${calls}, where a DS1307 clock answers.` }];
  // So has an LM75 thermometer.
  if (address >> 3 === 9 && (names.mention(/8591|\b(adc?|dac?)\b/) || firstBytes.some((control) => control >> 3 === 8)))
    return [
      {
        part: { type: 'pcf8591', ...bus, address: address & 7 || undefined },
        reason: `${calls}, where a PCF8591 converter answers.`,
      },
    ];
  if (address >> 1 === 0x1e && firstBytes.every((control) => (control & 0x3f) === 0))
    return [
      {
        part: {
          type: 'ssd1306',
          ...bus,
          address: address & 1 ? '0x3D' : undefined,
          height: heightOf(commandsIn(writes)),
        },
        reason: `${calls}, where an OLED display answers.`,
      },
    ];
  return address >> 3 === 4 || address >> 3 === 7 ? expander(device, evidence) : [];
}

export const i2c: Detector = (evidence) => {
  const { recording, free } = evidence;
  const lines = recording.changingAlone(4, free);
  const found = pairsOf(lines).find(([scl, sda]) => {
    const messages = recording.edges(scl).length < 18 ? [] : messagesOf(recording, scl, sda, SAMPLE_EDGES);
    const clocks = messages.reduce((sum, message) => sum + message.clocks, 0);

    return (
      share(messages, isWhole) >= 0.7 &&
      share(messages, ({ bytes }) => bytes[0] < 2) < 0.2 &&
      messages.some(({ clocks }) => clocks % 9 === 1) &&
      2 * clocks >= 0.5 * Math.min(SAMPLE_EDGES, recording.edges(scl).length)
    );
  });
  if (!found) return undefined;
  const messages = messagesOf(recording, ...found, MOST_EDGES).filter(isWhole);
  const [scl, sda] = found.map((line) => recording.nets[line]);
  const all = [...new Set(messages.map(({ bytes }) => bytes[0] >> 1))].sort((a, b) => a - b);
  const isScan = all.length > 12;
  const parts = (isScan ? [] : all).flatMap((address) => {
    const isWrite = ({ bytes }: Message): boolean => bytes[0] === 2 * address;
    const device = {
      address,
      writes: messages.filter(isWrite),
      beforeReads: messages.filter((message, n) => isWrite(message) && messages[n + 1]?.bytes[0] === 2 * address + 1),
      bus: { scl, sda },
      calls: `The program calls I2C address ${hexDigits(address)}h on ${scl} and ${sda}`,
    };
    return partsAt(device, evidence, all);
  });
  return { pins: maskOf(found), parts };
};

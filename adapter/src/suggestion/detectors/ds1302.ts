import type { Detector, Evidence } from '../detector';
import { byteOf, framesOf, pairsOf } from '../frames';
import { has, maskOf, share, type Line } from '../lines';

const CLOCK_BURST = 0xbe;

function isClockCommand(byte: number): boolean {
  return (byte >= 0x80 && byte <= 0x91) || (byte & 0xfe) === CLOCK_BURST;
}

type Wires = readonly [ce: Line, sclk: Line, io: Line];

/** While CE is high, a command for one of the clock's registers and its data, lowest bit first. */
function byCommands({ recording, free, unused }: Evidence): Wires | undefined {
  const lines = recording.changingAlone(2, free);
  for (const [ce, sclk] of pairsOf(lines)) {
    if (!has(unused, ce) || recording.edges(sclk).length < 7 * recording.edges(ce).length) continue;
    const frames = framesOf(recording, ce, 1, sclk).filter(({ clocked }) => clocked.length >= 8);
    if (share(frames, ({ clocked }) => clocked.length >= 15 && (clocked.length + 1) % 8 <= 2) < 0.7) continue;
    const io = lines.find((line) => {
      const commands = frames.map(({ clocked }) => byteOf(clocked, line, 'lsb'));
      const isVaried = new Set(commands.filter(isClockCommand)).size >= 3 || commands.includes(CLOCK_BURST + 1);
      return (
        line !== ce &&
        line !== sclk &&
        isVaried &&
        share(commands, (byte) => isClockCommand(byte) || byte >= 0xc0) >= 0.9
      );
    });
    if (io !== undefined) return [ce, sclk, io];
  }
  return undefined;
}

/** A driver with a fault in it needs its part most of all. */
function byNames({ recording, unused, names }: Evidence): Wires | undefined {
  const [ce, sclk, io] = ['ce|rst', 's?clk|sck', 'io|dat|data|sda'].map((job) =>
    names.pin(new RegExp(`1302 (${job})$`), unused & recording.moved),
  );
  return ce === undefined || sclk === undefined || io === undefined ? undefined : [ce, sclk, io];
}

export const ds1302: Detector = (evidence) => {
  const wires = byCommands(evidence) ?? byNames(evidence);
  if (!wires) return undefined;
  const [ce, sclk, io] = wires.map((line) => evidence.recording.nets[line]);
  const reason = `The program talks to a DS1302 clock on ${io}, clocked by ${sclk}.`;
  return { pins: 1 << wires[0], shared: maskOf(wires), parts: [{ part: { type: 'ds1302', ce, sclk, io }, reason }] };
};

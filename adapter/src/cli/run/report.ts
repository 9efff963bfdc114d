import { isAbsolute, relative } from 'node:path';
import { directCell, formatDuration, hex } from '@probe51/emulator';
import type { PlacedFinding } from '../../checks/findings';
import type { Figures } from '../../debugger/measurements';
import type { Target } from '../../launch/target';
import { describeFault } from '../../runtime/places';
import type { Stop } from './runner';

/** Relative for a file in or below the current folder. */
function shortPath(file: string): string {
  const short = relative('.', file);
  return short.startsWith('..') || isAbsolute(short) ? file : short;
}

export function describeFinding({ id, pc, file, line, message }: PlacedFinding): string {
  return `${file === undefined ? hex(pc, 4) : `${shortPath(file)}:${line}`}: warning: ${message} [${id}]`;
}

export function describeStop(target: Target, stop: Stop, until: string | undefined): string {
  const { cpu, scheduler } = target.machine;
  const what = {
    until: `Reached ${until}`,
    time: 'The time ran out',
    halt: 'The firmware halted',
    end: 'The program ended',
    fault: 'The firmware crashed',
    signal: 'Interrupted',
  }[stop];
  const sentences = [
    `${what} at ${hex(cpu.pc, 4)}, after ${formatDuration(scheduler.nanos)} (${scheduler.cycles} cycles).`,
  ];
  if (stop === 'fault') sentences.push(describeFault(target));
  if (until !== undefined && stop !== 'until') sentences.push(`It did not reach ${until}.`);
  return sentences.join(' ');
}

/** The text of the `--report` file. */
export function formatReport({ machine, findings, choices, board }: Target, stop: Stop, statistics?: Figures): string {
  const { cpu, scheduler, memory, bus } = machine;
  const toHex = (bytes: Uint8Array): string => Buffer.from(bytes).toString('hex');
  const sfr = Uint8Array.from({ length: 0x80 }, (_, index) => bus.peek(directCell(0x80 + index)));
  const report = {
    stop,
    chip: choices.chip.name,
    clock: choices.clock.hertz,
    pc: cpu.pc,
    instructions: cpu.instructions,
    cycles: scheduler.cycles,
    seconds: scheduler.nanos / 1e9,
    memory: { idata: toHex(memory.idata), sfr: toHex(sfr), xdata: toHex(memory.xdata), eeprom: toHex(memory.eeprom) },
    findings: findings.all.map((finding) => ({ ...finding, file: finding.file && shortPath(finding.file) })),
    parts: board.parts.map(({ shown }) => shown),
    statistics,
  };
  return `${JSON.stringify(report, undefined, 2)}\n`;
}

import { CHIPS, DEFAULT_CHIP, formatFrequency, type Chip } from '@probe51/emulator';
import type { Command } from 'commander';

const HEADINGS = ['Chip', 'Code', 'RAM', 'XDATA', 'EEPROM', 'Clocks/cycle', 'Top clock', 'Also called'];

function formatSize(bytes: number): string {
  if (bytes === 0) return '-';
  return bytes % 1024 === 0 ? `${bytes / 1024} kB` : `${bytes} B`;
}

function rowOf({ name, sizes, clocksPerCycle, maxClock, aliases }: Chip): string[] {
  const memories = [sizes.code, sizes.idata, sizes.xdata, sizes.eeprom].map(formatSize);
  return [name, ...memories, String(clocksPerCycle), formatFrequency(maxClock), aliases.join(' ')];
}

function listChips(): void {
  const rows = [HEADINGS, ...CHIPS.map(rowOf)];
  const widths = HEADINGS.map((_, column) => Math.max(...rows.map((row) => row[column].length)));
  for (const row of rows)
    console.log(
      row
        .map((cell, column) => cell.padEnd(widths[column]))
        .join('  ')
        .trimEnd(),
    );
  console.log(`\nThe default is ${DEFAULT_CHIP.name}. Names are accepted in any letter case.`);
}

export function registerChips(program: Command): void {
  program.command('chips').description('list the chips that can be emulated').action(listChips);
}

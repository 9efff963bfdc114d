/** The listing: every source line with the address and bytes that it made, then the symbols. */
import { hexDigits } from '@probe51/emulator';
import { analyse, type Analysis } from './assemble';
import type { Emission } from './core/pass-state';
import type { Pass } from './passes/pass';
import type { AssembleOptions, Assembly, AssemblySymbol, Place } from './types';

const BYTES_PER_ROW = 4;
const BLANK = ' '.repeat(6 + 3 * BYTES_PER_ROW);

function rowsOf({ address, bytes }: Emission, source: string): string[] {
  const rows: string[] = [];
  for (let offset = 0; offset < bytes.length; offset += BYTES_PER_ROW) {
    const digits = bytes.slice(offset, offset + BYTES_PER_ROW).map((byte) => hexDigits(byte));
    const left = `${hexDigits(address + offset, 4)}  ${digits.join(' ')}`;
    rows.push(offset === 0 ? left.padEnd(BLANK.length) + source : left);
  }
  return rows;
}

function groupByLine<Item>(items: readonly Item[], placeOf: (item: Item) => Place): (place: Place) => Item[] {
  const groups = new Map<string, Item[]>();
  const keyOf = ({ file, line }: Place): string => `${line} ${file}`;
  for (const item of items) {
    const key = keyOf(placeOf(item));
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return (place) => groups.get(keyOf(place)) ?? [];
}

function sourceRows({ assembly, pass }: Analysis): string[] {
  const emissionsAt = groupByLine(pass.emissions, (emission) => emission.calls.at(-1) ?? emission);
  const diagnosticsAt = groupByLine(assembly.diagnostics, (diagnostic) => diagnostic);
  return assembly.files.flatMap((file) => [
    file,
    '',
    ...rowsIn(pass, file).flatMap((text, index) => {
      const place = { file, line: index + 1 };
      const source = `${String(place.line).padStart(6)}  ${text}`;
      const emissions = emissionsAt(place);
      const rows = emissions.flatMap((emission) =>
        rowsOf(
          emission,
          emission.calls.length > 0 ? `     +  ${rowsIn(pass, emission.file)[emission.line - 1]}` : source,
        ),
      );
      if (emissions[0]?.calls.length !== 0) rows.unshift(BLANK + source);
      return [...rows, ...diagnosticsAt(place).map(({ severity, message }) => `*** ${severity}: ${message}`)];
    }),
    '',
  ]);
}

function rowsIn(pass: Pass, file: string): readonly string[] {
  return pass.job.sources.get(file)?.rows ?? [];
}

function symbolRow({ name, register, space, value }: AssemblySymbol): string {
  const meaning = register ? `REGISTER  ${register}` : `${space.toUpperCase().padEnd(8)}  ${hexDigits(value >>> 0, 4)}`;
  return `${name.padEnd(31)} ${meaning}`;
}

export function assembleWithListing(path: string, options?: AssembleOptions): Assembly & { listing: string } {
  const analysis = analyse(path, options);
  const symbols = analysis.assembly.symbols.toSorted((a, b) => a.name.localeCompare(b.name, 'en'));
  const rows = [...sourceRows(analysis), 'Symbols', '', ...symbols.map(symbolRow), ''];
  return { ...analysis.assembly, listing: rows.map((row) => row.trimEnd()).join('\n') };
}

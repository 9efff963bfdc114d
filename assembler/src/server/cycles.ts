import { instructionCycles, type Chip } from '@probe51/emulator';
import type { InlayHint, Range } from 'vscode-languageserver';
import type { Emission } from '../core/pass-state';
import { counted, describeCost } from './describe';
import type { CycleTotal } from './protocol';
import type { View } from './view';

export function totalOf(emissions: readonly Emission[], chip: Chip): CycleTotal {
  const sum = (amount: (emission: Emission) => number): number =>
    emissions.reduce((total, emission) => total + amount(emission), 0);
  const cycles = sum(({ instruction }) => (instruction ? instructionCycles(chip, instruction) : 0));
  return {
    instructions: sum(({ kind }) => Number(kind === 'code')),
    bytes: sum(({ size }) => size),
    cycles,
    clocks: cycles * chip.clocksPerCycle,
  };
}

/** The last token of each line whose code the range touches. */
function lineEnds(view: View, { start, end }: Range): { line: number; end: number }[] {
  return view.lines
    .filter((tokens) => {
      const [{ line, start: first }] = tokens;
      const after =
        line - 1 > start.line || (line - 1 === start.line && tokens[tokens.length - 1].end > start.character);
      return after && (line - 1 < end.line || (line - 1 === end.line && first < end.character));
    })
    .map((tokens) => tokens[tokens.length - 1]);
}

export function selectionTotal(view: View, ranges: readonly Range[]): CycleTotal {
  const emissions = ranges.flatMap((range) => lineEnds(view, range)).flatMap(({ line }) => view.emissionsOn(line));
  return totalOf([...new Set(emissions)], view.analysis.assembly.chip);
}

export function cycleHints(view: View, range: Range): InlayHint[] {
  const { chip } = view.analysis.assembly;
  return lineEnds(view, range).flatMap(({ line, end }) => {
    const { cycles, bytes } = totalOf(view.emissionsOn(line), chip);
    if (cycles === 0) return [];
    const tooltip = describeCost(chip, { length: bytes, cycles });
    return {
      position: { line: line - 1, character: end },
      label: counted(cycles, 'cycle'),
      tooltip,
      paddingLeft: true,
    };
  });
}

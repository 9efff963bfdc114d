import type { Chip } from '@probe51/emulator';
import type { BuildProblem } from '../files/errors';
import { pathKey } from '../files/paths';
import type { ChipChoice } from './build';
import type { ClockChoice } from './clock-choice';
import { configSegments } from './config-bytes';
import type { Segment } from './image';
import { countUpTo } from './lines';
import { reachableInstructions } from './reachable';
import type { DebugInfo, FunctionSymbol, Label, Line, SourcePlace, Variable } from './symbols';

/** Where a program comes from, and what was chosen on the way. */
export interface Provenance {
  readonly projectPath?: string;
  /** The sources and headers that it was made from, with or without lines. */
  readonly inputs: readonly string[];
  readonly choice: ChipChoice;
  /** For a guess that has left the default chip: how to undo it, and whether a forgotten port mode would explain it. */
  readonly undoing?: { readonly advice: string; readonly isMissingPortMode: boolean };
  /** The crystal that the sources or the project give. */
  readonly clock?: ClockChoice;
  /** The build's warnings that have a place in a source. */
  readonly problems: readonly BuildProblem[];
  readonly notes: readonly string[];
}

export interface ProgramParts extends Provenance {
  /** The main source or the image. */
  readonly path: string;
  /** Where it starts after a reset. */
  readonly start?: number;
  /** In rising order. */
  readonly segments: readonly Segment[];
  /** The configuration bytes in the image, by name. */
  readonly config: Readonly<Record<string, number>>;
  readonly debug: DebugInfo;
  readonly warnings: readonly string[];
}

/** The last of `items`, which rise by `key`, whose key is at most `address`. */
function lastAtOrBefore<Item>(items: readonly Item[], address: number, key: (item: Item) => number): Item | undefined {
  return items[countUpTo(items, address, key) - 1];
}

/** Firmware, ready to run and to be asked about. */
export class Program {
  readonly path: string;
  readonly chip: Chip;
  readonly provenance: Provenance;
  readonly start: number;
  readonly segments: readonly Segment[];
  readonly config: Readonly<Record<string, number>>;
  readonly warnings: readonly string[];
  readonly tool: DebugInfo['tool'];
  /** Whose language the source is in. */
  readonly language: DebugInfo['tool'];
  readonly stackStart: number | undefined;
  readonly variables: readonly Variable[];
  /** These three rise by address. */
  readonly lines: readonly Line[];
  readonly functions: readonly FunctionSymbol[];
  readonly labels: readonly Label[];
  private readonly knownInstructions: readonly number[];
  private codeEnd: number | undefined;
  private linesByFile: Map<string, Map<number, number[]>> | undefined;

  constructor(parts: ProgramParts) {
    const { path, choice, start = 0, segments, config, debug, warnings } = parts;
    this.provenance = parts;
    this.path = path;
    this.chip = choice.chip;
    this.start = start;
    this.segments = segments;
    this.config = config;
    this.warnings = warnings;
    this.tool = debug.tool;
    this.language = debug.isKeilC ? 'keil' : debug.tool;
    this.stackStart = debug.stackStart;
    this.variables = debug.variables;
    this.lines = debug.lines.toSorted((a, b) => a.start - b.start || a.end - b.end);
    this.functions = debug.functions.toSorted((a, b) => a.start - b.start);
    const entries = this.functions.map(({ name, start }) => ({ name, address: start }));
    this.labels = [...debug.labels, ...entries].sort((a, b) => a.address - b.address);
    this.knownInstructions = debug.instructions ?? [];
  }

  get byteOrder(): 'big' | 'little' {
    return this.tool === 'keil' ? 'big' : 'little';
  }

  /** The configuration bytes, at the addresses that they had in the image. */
  get configSegments(): Segment[] {
    return configSegments(this.config);
  }

  /** Every source that has code. */
  get files(): string[] {
    return [...new Set(this.lines.flatMap(({ file, calls = [] }) => [file, ...calls.map((call) => call.file)]))];
  }

  /** Addresses at which an instruction is known to start, in rising order. */
  get instructionStarts(): number[] {
    const starts = [...this.lines, ...this.functions].map(({ start }) => start);
    return [...new Set([...starts, ...this.knownInstructions])].sort((a, b) => a - b);
  }

  /** The address after the last instruction, if nothing lies there: an exercise that has no final loop ends at it. */
  get ending(): number | undefined {
    if (this.functions.length > 0) return undefined;
    this.codeEnd ??= (
      this.lines.length > 0
        ? this.lines.map(({ end }) => end)
        : reachableInstructions(this).map(({ address, instruction }) => address + instruction.length)
    ).reduce((highest, end) => Math.max(highest, end), 0);
    const { codeEnd } = this;
    return codeEnd > 0 && codeEnd < this.chip.sizes.code && !this.isLoaded(codeEnd) ? codeEnd : undefined;
  }

  /** Whether the image has a byte at this address. */
  isLoaded(address: number): boolean {
    const segment = lastAtOrBefore(this.segments, address, (candidate) => candidate.address);
    return segment !== undefined && address < segment.address + segment.bytes.length;
  }

  lineAt(address: number): Line | undefined {
    const line = lastAtOrBefore(this.lines, address, ({ start }) => start);
    return line && address < line.end ? line : undefined;
  }

  functionAt(address: number): FunctionSymbol | undefined {
    const found = lastAtOrBefore(this.functions, address, ({ start }) => start);
    return found && address < found.end ? found : undefined;
  }

  /** The nearest label or function at or before the address. */
  labelBefore(address: number): Label | undefined {
    return lastAtOrBefore(this.labels, address, (label) => label.address);
  }

  /** The address of a function or label. A C name needs no underscore, and letter case matters only to break a tie. */
  findLabel(name: string): number | undefined {
    const bare = (text: string): string => text.replace(/^_/, '').toLowerCase();
    const candidates = this.labels.filter((label) => bare(label.name) === bare(name));
    const exact =
      candidates.find((label) => label.name === name) ?? candidates.find((label) => `_${label.name}` === name);
    return (exact ?? candidates[0])?.address;
  }

  /**
   * Where a breakpoint on a line belongs: that line or the next with code, and the start of each piece of its code. A
   * macro call counts as the first instruction of its expansion. Undefined if the file has no code from there on.
   */
  codeFrom({ file, line }: SourcePlace): { line: number; addresses: readonly number[] } | undefined {
    const found = this.codeLinesOf(file).find((candidate) => candidate >= line);
    return found === undefined ? undefined : { line: found, addresses: this.placesIn(file).get(found)! };
  }

  /** The numbers of the lines of a file that have code, in rising order. */
  codeLinesOf(file: string): number[] {
    return [...this.placesIn(file).keys()].sort((a, b) => a - b);
  }

  private placesIn(file: string): Map<number, number[]> {
    this.linesByFile ??= this.indexLines();
    return this.linesByFile.get(pathKey(file)) ?? new Map<number, number[]>();
  }

  private indexLines(): Map<string, Map<number, number[]>> {
    const byName = new Map<string, Map<number, number[]>>();
    const add = ({ file, line }: SourcePlace, address: number): void => {
      const lines = byName.get(file) ?? byName.set(file, new Map()).get(file)!;
      const addresses = lines.get(line) ?? lines.set(line, []).get(line)!;
      if (addresses.at(-1) !== address) addresses.push(address);
    };
    const begunCalls = new Set<SourcePlace>();
    for (const line of this.lines) {
      if (line.start === line.end || line.isGlue) continue;
      add(line, line.start);
      for (const call of line.calls ?? []) {
        if (!begunCalls.has(call)) add(call, line.start);
        begunCalls.add(call);
      }
    }
    return new Map([...byName].map(([file, lines]) => [pathKey(file), lines]));
  }
}

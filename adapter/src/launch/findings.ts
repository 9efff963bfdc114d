import { Signal, type Finding, type Machine } from '@probe51/emulator';
import type { Program, SourcePlace } from '../firmware';
import type { CheckLevel, TargetOptions } from './options';
import { SourceLines } from './source-lines';

/** Firmware that runs wild can earn a finding at every address. */
const MOST_PLACES = 1000;

/** The comment that switches checks off for its line: those that it names, or else all. */
const IGNORE = /probe51-ignore\b:?((?:[\s,]*[a-z\d]+(?:-[a-z]+)+)*)/i;

export type PlacedFinding = Finding & Partial<SourcePlace>;

/** The firmware's mistakes, once for each check and place. */
export class Findings {
  readonly all: PlacedFinding[] = [];
  /** A finding at a new place. */
  readonly added = new Signal<PlacedFinding>();
  readonly sources = new SourceLines();
  readonly level: CheckLevel;
  private readonly disabled: readonly string[];
  /** By check: the addresses that have been dealt with. */
  private readonly seen = new Map<string, Set<number>>();

  constructor(
    private readonly program: Program,
    { checks, disabledChecks = [] }: Pick<TargetOptions, 'checks' | 'disabledChecks'>,
  ) {
    this.level = checks;
    this.disabled = disabledChecks;
  }

  isWanted(id: string): boolean {
    return this.level !== 'off' && !this.disabled.includes(id);
  }

  add({ id, pc, message }: Finding, machine: Machine): void {
    const seen = this.seen.get(id) ?? new Set();
    if (seen.has(pc) || seen.size >= MOST_PLACES || !this.isWanted(id)) return;
    this.seen.set(id, seen.add(pc));
    const places = this.placesOf(pc, machine);
    const { file, line } = places.at(0) ?? {};
    const isKnown =
      line !== undefined && this.all.some((other) => other.id === id && other.line === line && other.file === file);
    if (isKnown || places.some((place) => this.isIgnored(id, place))) return;
    const placed = { id, pc, file, line, message };
    this.all.push(placed);
    this.added.emit(placed);
  }

  /** The line, and the macro calls that led to it. For library code it is the line that called the library. */
  private placesOf(pc: number, { cpu }: Machine): SourcePlace[] {
    const { frames } = cpu.callStack;
    const handler = frames.findIndex(({ interrupt }) => interrupt);
    const callers = pc === cpu.instructionAddress ? frames.slice(0, handler < 0 ? undefined : handler) : [];
    const [line] = [pc, ...callers.map(({ from }) => from)].flatMap((address) => this.program.lineAt(address) ?? []);
    return line ? [line, ...(line.calls ?? [])] : [];
  }

  private isIgnored(id: string, place: SourcePlace): boolean {
    const named = IGNORE.exec(this.sources.around(place))?.[1];
    return (
      named === '' ||
      (named
        ?.toLowerCase()
        .split(/[\s,]+/)
        .includes(id) ??
        false)
    );
  }
}

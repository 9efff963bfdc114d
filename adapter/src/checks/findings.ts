import { Signal, type Finding, type Machine } from '@probe51/emulator';
import type { Program, SourcePlace } from '../firmware';
import { flashedProgram } from '../runtime/flashed-program';
import { framesOf } from '../runtime/frames';
import { Journal, pastOf } from '../runtime/past';
import { SourceLines } from '../runtime/source-lines';
import { Causes } from './causes';
import type { CheckLevel } from './ids';

/** Firmware that runs wild can earn a finding at every address. */
const MOST_PLACES = 1000;

/** The comment that switches checks off for its line: those that it names, or else all. */
const IGNORE = /probe51-ignore\b:?((?:[\s,]*[a-z\d]+(?:-[a-z]+)+)*)/i;

export type PlacedFinding = Finding & Partial<SourcePlace>;

/** The firmware's mistakes, once for each cause and place. */
export class Findings {
  /** A finding at a new place. */
  readonly added = new Signal<PlacedFinding>();
  readonly sources = new SourceLines();
  readonly level: CheckLevel;
  private readonly disabled: readonly string[];
  private causes: Causes | undefined;
  private journal: Journal<PlacedFinding> | undefined;
  /** By check: the addresses that need no second look. A mistake in a loop is made millions of times. */
  private readonly seen = new Map<string, Set<number>>();

  constructor(
    private readonly program: Program,
    { checks, disabledChecks = [] }: { checks: CheckLevel; disabledChecks?: readonly string[] },
  ) {
    this.level = checks;
    this.disabled = disabledChecks;
  }

  /** Those up to the present moment. */
  get all(): PlacedFinding[] {
    return this.journal?.entries ?? [];
  }

  /** Those that were reported at this very moment. */
  get present(): PlacedFinding[] {
    return this.journal?.present ?? [];
  }

  isWanted(id: string): boolean {
    return this.level !== 'off' && !this.disabled.includes(id);
  }

  add(reported: Finding, machine: Machine): void {
    const { id, pc } = reported;
    const causes = (this.causes ??= new Causes(machine, this.program));
    if (!this.isWanted(id) || causes.followsFromLostControl(reported)) return;
    const seen = this.seen.get(id) ?? new Set();
    if (seen.has(pc) || seen.size >= MOST_PLACES) return;
    this.seen.set(id, seen.add(pc));
    this.journal ??= this.openJournal(machine);
    const places = this.placesOf(pc, machine);
    const { file, line } = places.at(0) ?? {};
    const earlier = this.all.filter((other) => other.id === id);
    const isKnown = earlier.some((other) => other.line === line && other.file === file && (line || other.pc === pc));
    if (isKnown || earlier.length >= MOST_PLACES || places.some((place) => this.isIgnored(id, place))) return;
    const finding = causes.trace(reported);
    if (!finding) return;
    causes.noteShown(finding);
    const placed = { id, pc, file, line, message: finding.message };
    this.journal.add(placed);
    this.added.emit(placed);
  }

  private openJournal(machine: Machine): Journal<PlacedFinding> {
    pastOf(machine).forked.listen(() => this.seen.clear());
    return new Journal(machine);
  }

  /** The line, and the macro calls that led to it. For library code it is the line that called the library. */
  private placesOf(pc: number, machine: Machine): SourcePlace[] {
    const { cpu } = machine;
    const program = flashedProgram({ machine, program: this.program });
    const frames = framesOf({ machine, program });
    const handler = frames.findIndex(({ interrupt }) => interrupt);
    const callers = pc === cpu.instructionAddress ? frames.slice(0, handler < 0 ? undefined : handler) : [];
    const [line] = [pc, ...callers.map(({ from }) => from)].flatMap((address) => program.lineAt(address) ?? []);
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

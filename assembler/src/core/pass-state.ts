import { ChipNames, NO_CHOICE } from '../chips/chip-names';
import type { Dialect } from '../dialects';
import { LIMITS } from '../limits';
import { LimitExceeded, checkLength, type Report } from '../problems';
import type { SourceFile, Sources } from '../source/files';
import { lex, type Line, type Token } from '../source/lexer';
import { SymbolTable, type Reference } from '../symbols';
import type { AssembleOptions, ChipChoice, LineEntry, MacroCall, Span } from '../types';
import type { Extent, Memory, Section } from './sections';

/** What stays the same through all passes. */
export interface Job {
  readonly sources: Sources;
  readonly modules: readonly SourceFile[];
  readonly dialect: Dialect;
  readonly options: AssembleOptions;
  readonly fixedChip: ChipChoice | undefined;
  /** The chip that a project file names, which one named in the source overrules. */
  readonly projectChip: ChipChoice | undefined;
  /** Missing names that get only a warning, because the editor sees just a part of the program. */
  readonly toleratesMissing: 'externals' | 'all' | undefined;
  readonly lexed: Map<SourceFile, Line[]>;
}

export interface Emission extends LineEntry {
  readonly bytes: readonly number[];
  readonly span: Span;
  /** The operand that gives an instruction's `#data`. */
  readonly immediate?: Span;
}

export interface Include {
  readonly span: Span;
  /** Undefined for a chip file that is built in. */
  readonly path: string | undefined;
}

/** Sources for the LPC900 put UCFG1 and the other configuration bytes here, above the flash. */
const CONFIGURATION_BYTES = 0xfff0;

/** How much code memory the bytes need. */
export function flashEnd({ address, size, kind }: Emission): number {
  return kind === 'data' && address >= CONFIGURATION_BYTES ? 0 : address + size;
}

/** What the modules share during one pass. */
export class PassState {
  readonly number: number;
  readonly names: ChipNames;
  readonly publics: SymbolTable;
  readonly segments = new Map<string, Section>();
  readonly absolute: Record<Memory, Extent[]> = { code: [], data: [[0, 8]], idata: [], xdata: [], bit: [] };
  /** The address and size of each generic JMP and CALL, in order. */
  readonly jumps: Extent[] = [];
  readonly emissions: Emission[] = [];
  readonly references: Reference[] = [];
  readonly includes: Include[] = [];
  readonly reports: Report[] = [];
  /** EXTRN names that are used but that no module makes public. */
  readonly unresolved = new Set<string>();
  readonly files = new Set<string>();
  readonly bases = new Map<string, number>();
  /** What was known before this pass. */
  readonly before: Pick<PassState, 'jumps' | 'bases' | 'choice'> | undefined;
  choice = NO_CHOICE;
  stopped = false;
  missesNames = false;
  /** The errors that left an IF undecided. */
  readonly undecided: Report[] = [];
  charactersRead = 0;
  private linesRead = 0;

  constructor(
    readonly job: Job,
    previous?: PassState,
  ) {
    this.number = (previous?.number ?? 0) + 1;
    this.before = previous && { jumps: previous.jumps, bases: previous.bases, choice: previous.choice };
    this.names = new ChipNames(
      job.fixedChip,
      job.projectChip,
      previous && { choice: previous.choice, restsOnBits: previous.names.restsOnBits },
    );
    this.publics = new SymbolTable(previous?.publics);
  }

  /** The first pass never is, so it need not record what it makes. */
  get mayBeLast(): boolean {
    return this.number > 1;
  }

  linesOf(file: SourceFile): Line[] {
    this.files.add(file.path);
    let lines = this.job.lexed.get(file);
    if (!lines) this.job.lexed.set(file, (lines = lex(file.path, file.rows, this.job.dialect)));
    return lines;
  }

  /** Counts a line's text, and how many lines it is read as, towards the limits. */
  spend(at: Token, tokens: readonly Token[], lines = 0): void {
    let length = 0;
    for (const { text } of tokens) length += text.length;
    checkLength(at, length);
    this.linesRead += lines;
    this.charactersRead += length;
    if (this.linesRead <= LIMITS.lines && this.charactersRead <= LIMITS.characters) return;
    const limit = this.linesRead > LIMITS.lines ? `${LIMITS.lines} lines` : `${LIMITS.characters} characters`;
    throw new LimitExceeded(at, `The source comes to more than the limit of ${limit}. Check its repeats and macros.`);
  }

  error(span: Span, message: string, calls: readonly MacroCall[] = []): void {
    this.reports.push({ severity: 'error', span, calls, wording: { message } });
  }
}

/** One source file with all that it includes, during one pass. */
import { intelHex, type Instruction } from '@probe51/emulator';
import type { Dialect } from '../dialects';
import { Problem, LimitExceeded, type Report } from '../problems';
import type { SourceFile } from '../source/files';
import { spanOf, type Line, type Token } from '../source/lexer';
import { stringBytes } from '../source/literals';
import { UNKNOWN, type Definition, type SymbolTable, type Value } from '../symbols';
import type { Diagnostic, MacroCall, Span } from '../types';
import { Conditions } from './conditions';
import { Names } from './names';
import type { PassState } from './pass-state';
import { MEMORY_SIZES, Section, type Memory } from './sections';

/** The lines being read: a file, or one expansion of a macro or repeat. */
export interface Cursor {
  readonly lines: readonly Line[];
  next: number;
}

export interface Statement {
  /** The mnemonic or directive. */
  readonly head: Token;
  /** What follows it. */
  readonly tokens: readonly Token[];
  readonly cursor: Cursor;
}

export class Module {
  readonly dialect: Dialect;
  readonly names: Names;
  conditions = new Conditions();
  section: Section;
  /** The line being read. */
  line: Line = [];
  linesAfterEnd: readonly Line[] = [];
  /** The value of `$`. */
  statementAddress: Value = UNKNOWN;
  /** The labels that a following DS gives a size. */
  freshLabels: Definition[] = [];
  calls: readonly MacroCall[] = [];
  /** The files being read, outermost first. */
  readonly reading: SourceFile[] = [];
  expansions = 0;
  /** How many macros and repeats are being expanded. */
  nesting = 0;
  /** Set by END and EXITM. */
  leaving: 'module' | 'file' | 'macro' | undefined;
  /** The sections that `.area` has opened. */
  readonly areas = new Map<string, Section>();
  private readonly absoluteSections = new Map<string, Section>();

  constructor(
    readonly pass: PassState,
    readonly file: SourceFile,
    table: SymbolTable,
    /** Handed in, because the directives lie above this file, and those that include or expand call back into it. */
    private readonly runLine: (module: Module, line: Line, cursor: Cursor) => void,
  ) {
    this.dialect = pass.job.dialect;
    this.names = new Names(this, table);
    this.section = this.absoluteSection('code');
  }

  runFile(file: SourceFile): void {
    this.reading.push(file);
    this.runLines(this.pass.linesOf(file));
    this.reading.pop();
    if (this.leaving === 'file') this.leaving = undefined;
  }

  runLines(lines: readonly Line[]): void {
    const outer = this.conditions;
    this.conditions = new Conditions();
    const cursor: Cursor = { lines, next: 0 };
    while (cursor.next < lines.length && !this.leaving) {
      const line = lines[cursor.next++];
      this.pass.spend(line[0], line, 1);
      try {
        this.runLine(this, line, cursor);
      } catch (error) {
        if (!(error instanceof Problem) || error instanceof LimitExceeded) throw error;
        this.report('error', error.span, { message: error.message, fix: error.fix });
      }
    }
    if (!this.leaving) for (const { head } of this.conditions.open) this.error(head, `This ${head.text} has no ENDIF.`);
    this.conditions = outer;
  }

  absoluteSection(memory: Memory, name: string = memory): Section {
    let section = this.absoluteSections.get(name);
    if (!section) this.absoluteSections.set(name, (section = new Section(memory)));
    return section;
  }

  here(): Value {
    const { address, memory, segment } = this.section;
    return { value: address, space: memory, known: true, forward: false, segment };
  }

  /** Moves the address counter over `size` bytes or bits; false if they do not fit. */
  advance(at: Token, size: number): boolean {
    const { section } = this;
    const { address, memory } = section;
    const limit = MEMORY_SIZES[memory];
    section.address += size;
    section.top = Math.max(section.top, section.address);
    this.freshLabels = [];
    if (section.address > limit) {
      const message = `This goes past ${intelHex(limit - 1)}, the end of ${memory.toUpperCase()} memory.`;
      if (address <= limit && !section.relocation) this.error(at, message);
      return false;
    }
    if (!section.relocation && size > 0) {
      const extents = this.pass.absolute[memory];
      const last = extents.at(-1);
      if (last?.[1] === address) extents[extents.length - 1] = [last[0], section.address];
      else extents.push([address, section.address]);
    }
    return true;
  }

  emit(
    { head, tokens, cursor }: Statement,
    bytes: readonly number[],
    instruction?: Instruction,
    immediate?: Span,
  ): void {
    const { address, memory } = this.section;
    if (memory !== 'code') {
      const cure = instruction ? 'Put CSEG before it.' : 'Reserve space here with DS, or put CSEG before it.';
      throw new Problem(head, `${head.text} needs a code segment, but this is ${memory.toUpperCase()}. ${cure}`);
    }
    if (!this.advance(head, bytes.length) || bytes.length === 0 || !this.pass.mayBeLast) return;
    const span = spanOf(tokens, head);
    const { file, line } = cursor.lines[cursor.next - 1].origin ?? span;
    const kind = instruction ? 'code' : 'data';
    const { calls } = this;
    this.pass.emissions.push({
      file,
      line,
      address,
      size: bytes.length,
      kind,
      instruction,
      calls,
      bytes,
      span,
      immediate,
    });
  }

  bytesOf(token: Token): number[] {
    return stringBytes(token, this.dialect, this.pass.job.sources.get(token.file)?.encoding ?? 'utf8');
  }

  /** The text of the line that a token is on. */
  rowOf({ file, line }: Token): string {
    return this.pass.job.sources.get(file)?.rows[line - 1] ?? '';
  }

  report(severity: Diagnostic['severity'], span: Span, wording: Report['wording']): void {
    this.pass.reports.push({ severity, span, calls: this.calls, wording });
  }

  error(span: Span, message: string): void {
    this.report('error', span, { message });
  }
}

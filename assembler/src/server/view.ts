import type { Position, Range } from 'vscode-languageserver';
import type { Analysis } from '../assemble';
import type { Module } from '../core/module';
import type { Emission } from '../core/pass-state';
import type { Line, Token } from '../source/lexer';
import type { Reference } from '../symbols';
import type { Span } from '../types';

export function rangeOf({ line, start, end }: Span): Range {
  return { start: { line: line - 1, character: start }, end: { line: line - 1, character: end } };
}

export function covers({ line, start, end }: Span, position: Position): boolean {
  return line === position.line + 1 && start <= position.character && position.character <= end;
}

export function placeKey({ file, line, start }: Span): string {
  return `${line}:${start}:${file}`;
}

/** One file, seen within the program that it belongs to. */
export class View {
  private emissionsByLine: Map<number, Emission[]> | undefined;

  constructor(
    readonly analysis: Analysis,
    readonly file: string,
  ) {}

  get rows(): readonly string[] {
    return this.analysis.pass.job.sources.get(this.file)?.rows ?? [];
  }

  get lines(): readonly Line[] {
    const { job } = this.analysis.pass;
    const source = job.sources.get(this.file);
    return (source && job.lexed.get(source)) ?? [];
  }

  get module(): Module {
    const { modules } = this.analysis.pass;
    return modules.find(({ file }) => file.path === this.file) ?? modules[0];
  }

  /** Those that the text of this file shows, once for each place. */
  get references(): Reference[] {
    const shown = this.analysis.pass.references.filter(({ token }) => token.file === this.file && !token.pasted);
    return [...new Map(shown.reverse().map((reference) => [placeKey(reference.token), reference])).values()].sort(
      ({ token: a }, { token: b }) => a.line - b.line || a.start - b.start,
    );
  }

  /** A column beyond the end of its line means that end. */
  clamp({ line, character }: Position): Position {
    return { line, character: Math.min(character, this.rows[line]?.length ?? 0) };
  }

  lineAt(position: Position): Line | undefined {
    return this.lines.find(([first]) => first.line === position.line + 1);
  }

  /** Between two tokens, a word wins over a sign. */
  tokenAt(position: Position): Token | undefined {
    const touching = this.lineAt(position)?.filter((token) => covers(token, position)) ?? [];
    return touching.findLast(({ kind }) => kind !== 'sign') ?? touching.at(-1);
  }

  referenceAt(position: Position): Reference | undefined {
    const here = this.analysis.pass.references.filter(
      ({ token }) => token.file === this.file && covers(token, position),
    );
    return here.find(({ token }) => !token.pasted) ?? here.find(({ token }) => token.end > token.start);
  }

  /** What a line makes: for a macro call the whole expansion, and for a line of a macro its first expansion. */
  emissionsOn(line: number): readonly Emission[] {
    this.emissionsByLine ??= this.groupEmissions();
    return this.emissionsByLine.get(line) ?? [];
  }

  private groupEmissions(): Map<number, Emission[]> {
    const groups = new Map<number, Emission[]>();
    const firstCaller = new Map<number, unknown>();
    for (const emission of this.analysis.pass.emissions) {
      const lines = new Set<number>();
      for (const [depth, { file, line }] of [emission, ...emission.calls].entries()) {
        if (file !== this.file || lines.has(line)) continue;
        lines.add(line);
        if (!groups.has(line)) {
          groups.set(line, []);
          firstCaller.set(line, emission.calls[depth]);
        }
        if (firstCaller.get(line) === emission.calls[depth]) groups.get(line)?.push(emission);
      }
    }
    return groups;
  }
}

/** Preprocessed C as tokens, each with its place in the user's source. A rewrite changes what a token prints. */
import { legible } from '@probe51/assembler/code-pages';
import { BuildError, type BuildProblem } from '../../../files/errors';
import { lexemesIn, type Lexeme } from '../../c-lexer';

export interface Token {
  /** A `pragma` is a whole line, and so is `assembly`, which stood between `#pragma asm` and `#pragma endasm`. */
  readonly kind: Lexeme['kind'] | 'pragma' | 'assembly' | 'end';
  /** A character for each byte, whatever the file's encoding. */
  readonly text: string;
  /** As the preprocessor quoted it. */
  readonly file: string;
  readonly line: number;
  next?: Token;
  before: string;
  output: string;
  after: string;
}

/** A run of tokens. */
export interface Span {
  readonly first: Token;
  readonly last: Token;
}

const LINE_MARK = /^#\s*(?:line\s+)?(\d+)\s+"(.*)"/;

/** The last token is always `end`. */
export function tokenise(preprocessed: string): Token[] {
  const tokens: Token[] = [];
  let [file, line, isAssembly] = ['', 0, false];
  const add = (kind: Token['kind'], text: string): void => {
    const output = kind === 'pragma' ? '' : text;
    const token: Token = { kind, text, file, line, next: undefined, before: '', output, after: '' };
    if (tokens.length > 0) tokens[tokens.length - 1].next = token;
    tokens.push(token);
  };
  for (const row of preprocessed.split('\n')) {
    line++;
    const text = row.trim();
    const mark = LINE_MARK.exec(text);
    if (mark) [line, file] = [Number(mark[1]) - 1, mark[2]];
    else if (/^#\s*pragma\s+(end)?asm\b/i.test(text)) isAssembly = !/endasm/i.test(text);
    else if (/^#\s*pragma\b/.test(text)) add('pragma', text);
    else if (isAssembly && text) add('assembly', text);
    else for (const lexeme of lexemesIn(row)) add(lexeme.kind, lexeme.text);
  }
  ({ file, line } = tokens.at(-1) ?? { file, line });
  add('end', '');
  return tokens;
}

export function pathOf({ file }: Token): string {
  const unquoted = file.replace(/\\([0-7]{3}|.)/g, (_, escaped: string) =>
    escaped.length === 3 ? String.fromCharCode(parseInt(escaped, 8)) : escaped,
  );
  return legible(unquoted);
}

export function warningAt(token: Token, message: string): BuildProblem {
  return { file: pathOf(token), line: token.line, severity: 'warning', message };
}

export function errorAt(token: Token, message: string): BuildError {
  return new BuildError([{ ...warningAt(token, message), severity: 'error' }]);
}

/** Prints `text` in place of the whole span. */
export function replace({ first, last }: Span, text: string): void {
  for (let token = first; token !== last;) {
    token.after = '';
    token = token.next!;
    token.before = token.output = '';
  }
  first.output = text;
}

/** Leaves nothing of the span, not even what was wrapped around it. */
export function erase(span: Span): void {
  replace(span, '');
  span.first.before = span.last.after = '';
}

export function wrap({ first, last }: Span, before: string, after: string): void {
  first.before = `${before} ${first.before}`;
  last.after += ` ${after}`;
}

/** Makes what follows count as the line of `token`. */
export function lineMark({ file, line }: Token): string {
  return `\n#line ${line} "${file}"\n`;
}

/** C in which every token has the file and line that it had. */
export function print(tokens: readonly Token[]): string {
  const parts: string[] = [];
  let place: Token | undefined;
  for (const token of tokens) {
    const text = `${token.before}${token.output}${token.after}`;
    if (text === '') continue;
    if (place?.file !== token.file || place.line > token.line || place.line + 8 < token.line)
      parts.push(lineMark(token));
    else parts.push('\n'.repeat(token.line - place.line) || ' ');
    parts.push(text);
    place = text.includes('\n') ? undefined : token;
  }
  return `${parts.join('')}\n`;
}

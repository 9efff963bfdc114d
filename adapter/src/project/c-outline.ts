/** What a C file defines and needs, told without preprocessing it, in any dialect. */
import { withoutComments } from '../files/c-sources';

export interface OutlinedFunction {
  readonly name: string;
  /** The lines of its name and of its two braces. */
  readonly line: number;
  readonly openLine: number;
  closeLine: number;
  readonly isStatic: boolean;
  /** It stands inside an `#if`, so it may not be built. */
  readonly isConditional: boolean;
  /** For a handler: its number, or the name that stands for that. */
  readonly interrupt?: string;
}

export interface Outline {
  readonly includes: string[];
  readonly functions: OutlinedFunction[];
  /** The variables that it defines for other modules too. */
  readonly variables: Set<string>;
  /** Prototypes and `extern` variables. */
  readonly declared: Set<string>;
  readonly macros: Set<string>;
  /** The names in its code, and those of them that it calls. A handler's prototype counts as a use. */
  readonly mentioned: Set<string>;
  readonly called: Set<string>;
  /** The names under an `#if` and in macros, which the build may or may not use. */
  readonly conditional: Set<string>;
}

interface Token {
  readonly text: string;
  readonly line: number;
}

const TOKEN = /^[ \t]*#(?:.*\\\n){0,999}.*|\n|"(?:[^"\\\n]|\\.){0,9999}"|'\\?.'|\w+|\S/gm;
const NAME = /^[A-Za-z_]/;
const NOT_A_NAME = /^(_*(interrupt|using|at|attribute|critical|naked)_*|void|char|int|long|short|float|(un)?signed)$/;

/** The parts between the commas that are in no bracket. */
function splitAtCommas(words: readonly string[]): string[][] {
  const parts: string[][] = [[]];
  let depth = 0;
  for (const word of words) {
    if (word === '(' || word === '[') depth++;
    else if (word === ')' || word === ']') depth--;
    if (word === ',' && depth === 0) parts.push([]);
    else parts.at(-1)!.push(word);
  }
  return parts;
}

/** Where the name of a function stands; -1 if the words declare none. */
function functionNameIn(words: readonly string[]): number {
  const at = words.findIndex((word, index) => words[index + 1] === '(' && NAME.test(word) && !NOT_A_NAME.test(word));
  const isPointer = words[at + 2] === '*' || (words[at + 3] === '*' && words[at + 5] === ')' && words[at + 6] === '(');
  return isPointer || words.slice(0, at).some((word) => word === '=' || word === '[') ? -1 : at;
}

function variableNameIn(words: readonly string[]): string | undefined {
  const end = words.findIndex(
    (word, index) => /^(=|\[|_at_)$/.test(word) || (word === ')' && words[index + 1] === '('),
  );
  return (end < 0 ? words : words.slice(0, end)).findLast((word) => NAME.test(word));
}

/** Macros such as `INTERRUPT(tick, 1)` stand in for the keyword in portable code. */
function interruptIn(words: readonly string[]): string | undefined {
  const at = words.findIndex((word) => /^(__)?interrupt$|^(SI_)?INTERRUPT(_USING|_PROTO)?$/.test(word));
  return at < 0 ? undefined : words.slice(at + 1).find((word) => /\w/.test(word));
}

interface Condition {
  /** As they were at its start. */
  readonly depth: number;
  readonly statement: readonly Token[];
  isOff: boolean;
  /** The name that an `#ifndef` tests. If the next line defines it, this only guards against a second include. */
  readonly unless?: { readonly name: string; readonly line: number };
  isGuard?: boolean;
}

class Outliner {
  readonly outline: Outline = {
    includes: [],
    functions: [],
    variables: new Set(),
    declared: new Set(),
    macros: new Set(),
    mentioned: new Set(),
    called: new Set(),
    conditional: new Set(),
  };
  private line = 1;
  private depth = 0;
  private previous = '';
  /** The declaration at file level that is being read, and the last one that named a function. */
  private statement: Token[] = [];
  private heading: Token[] = [];
  private open: OutlinedFunction | undefined;
  private readonly conditions: Condition[] = [];

  read(text: string): Outline {
    for (const [token] of text.matchAll(TOKEN)) {
      if (token === '\n') {
        this.line++;
      } else if (token.length > 1 && token.trimStart().startsWith('#')) {
        this.directive(token);
        this.line += token.split('\n').length - 1;
      } else if (!this.conditions.at(-1)?.isOff) {
        this.take(token);
      }
    }
    return this.outline;
  }

  private get isConditional(): boolean {
    return this.conditions.some(({ isGuard }) => !isGuard);
  }

  private mention(name: string): void {
    this.outline[this.isConditional ? 'conditional' : 'mentioned'].add(name);
  }

  private directive(text: string): void {
    const { conditions, outline } = this;
    const [, word = '', rest = ''] = /^\s*#\s*(\w+)\s*([^]*)$/.exec(text) ?? [];
    const innermost = conditions.at(-1);
    if (word.startsWith('if')) {
      const isOff = innermost?.isOff === true || (word === 'if' && rest.trim() === '0');
      const unless = word === 'ifndef' ? { name: rest.trim(), line: this.line } : undefined;
      conditions.push({ depth: this.depth, statement: this.statement.slice(0, 100), isOff, unless });
    } else if (word === 'endif') {
      conditions.pop();
    } else if (innermost && /^el(se|if)$/.test(word)) {
      // Each branch may open the same brace.
      this.depth = innermost.depth;
      this.statement = [...innermost.statement];
      innermost.isOff = conditions.at(-2)?.isOff ?? false;
    } else if (word === 'include' && !innermost?.isOff) {
      outline.includes.push(...(/^["<]([^">]+)/.exec(rest)?.slice(1) ?? []));
    } else if (word === 'define' && !innermost?.isOff) {
      const [name, ...used] = rest.match(/\b[A-Za-z_]\w*/g) ?? [];
      if (name) outline.macros.add(name);
      if (innermost?.unless && innermost.unless.name === name && this.line - innermost.unless.line <= 2)
        innermost.isGuard = true;
      for (const other of used) outline.conditional.add(other);
    }
  }

  private take(text: string): void {
    const { outline, line } = this;
    if (text === '{') {
      if (this.depth++ === 0) this.openBrace();
    } else if (text === '}') {
      this.depth = Math.max(0, this.depth - 1);
      if (this.open) this.open.closeLine = line;
      if (this.depth === 0) this.open = undefined;
    } else if (this.depth > 0) {
      if (NAME.test(text)) this.mention(text);
      else if (text === '(' && NAME.test(this.previous) && !this.isConditional) outline.called.add(this.previous);
    } else if (text === ';') {
      this.declare(this.statement.splice(0));
    } else {
      this.statement.push({ text, line });
    }
    this.previous = text;
  }

  private openBrace(): void {
    // In the old style, the parameters' declarations stand between the heading and the brace.
    const tokens = this.statement.length > 0 ? this.statement : this.heading;
    const words = tokens.map(({ text }) => text);
    const at = words.includes('=') ? -1 : functionNameIn(words);
    if (at < 0) return void this.statement.push({ text: '{}', line: this.line });
    this.open = {
      name: words[at],
      line: tokens[at].line,
      openLine: this.line,
      closeLine: this.line,
      isStatic: words.includes('static'),
      isConditional: this.isConditional,
      interrupt: interruptIn(words),
    };
    this.outline.functions.push(this.open);
    this.statement = [];
    this.heading = [];
  }

  private declare(tokens: Token[]): void {
    const { declared, variables } = this.outline;
    const words = tokens.map(({ text }) => text);
    if (words.some((word) => /^(typedef|(__)?(sbit|sfr(16|32)?))$/.test(word))) return;
    const isTagOnly = /^(struct|union|enum)$/.test(words[0]) && (words.length <= 2 || words.at(-1) === '{}');
    if (isTagOnly && !words.includes('=')) return;
    const [isExtern, isStatic] = ['extern', 'static'].map((word) => words.includes(word));
    for (const part of splitAtCommas(words)) {
      const at = functionNameIn(part);
      const name = at < 0 ? variableNameIn(part) : part[at];
      if (name === undefined) continue;
      if (at >= 0) this.heading = tokens;
      if (at >= 0 && interruptIn(part) !== undefined) this.mention(name);
      if (at >= 0 || (isExtern && !part.includes('='))) declared.add(name);
      else if (!isStatic) variables.add(name);
      for (const word of part.includes('=') ? part.slice(part.indexOf('=')) : []) this.mention(word);
    }
  }
}

export function outlineC(text: string): Outline {
  return new Outliner().read(withoutComments(text));
}

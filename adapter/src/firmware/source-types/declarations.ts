/** Picks the declarations out of C that has not been preprocessed. What it does not understand, it passes over. */
import { lexemesIn } from '../c-lexer';

export interface Enumerator {
  readonly name: string;
  /** The tokens after `=`. */
  readonly value?: readonly string[];
  /** An `#if` comes before it in the list, so its place there is not known. */
  readonly isConditional: boolean;
}

/** What stands before the names in a declaration. */
export interface Specifiers {
  readonly file: string;
  /** Keywords, and the names of types and macros. */
  readonly words: string[];
  /** Such as `enum state`. */
  tag?: string;
  enumerators?: Enumerator[];
  members?: Map<string, Specifiers>;
}

export interface Declaration {
  /** A variable's name, `function variable` for a local, `typedef name`, or a tag. */
  readonly key: string;
  readonly specifiers: Specifiers;
}

const CLOSERS: Readonly<Record<string, string>> = { '(': ')', '[': ']', '{': '}' };
const STATEMENTS = /^(return|goto|else|case|do|sizeof|if|while|switch|for)$/;
const DEEPEST_NESTING = 64;

export function isName(token: string | undefined): boolean {
  return token !== undefined && /^[A-Za-z_]/.test(token);
}

function tokensOf(row: string): string[] {
  return lexemesIn(row).map(({ text }) => text);
}

export class DeclarationReader {
  readonly declarations: Declaration[] = [];
  /** Those without parameters, each with its tokens. */
  readonly macros: [name: string, body: string[]][] = [];
  private readonly tokens: string[] = [];
  /** The indexes of the tokens that follow an `#if` or its like. */
  private readonly conditionals = new Set<number>();
  private at = 0;

  constructor(
    private readonly file: string,
    text: string,
  ) {
    for (const row of text.replaceAll('\\\n', '').split('\n')) {
      const [, name, body] = /^\s*#\s*define\s+(\w+)\s(.*)/.exec(row) ?? [];
      if (name) this.macros.push([name, tokensOf(body)]);
      if (/^\s*#\s*(if|el|endif|include)/.test(row)) this.conditionals.add(this.tokens.length);
      if (!/^\s*#/.test(row)) for (const token of tokensOf(row)) this.tokens.push(token);
    }
    while (this.at < this.tokens.length)
      this.readBlock(0, undefined, (name, specifiers) => this.declare(name, specifiers));
  }

  private get token(): string {
    return this.tokens[this.at] ?? '';
  }

  private declare(key: string, specifiers: Specifiers): void {
    this.declarations.push({
      key: specifiers.words.includes('typedef') ? `typedef ${key.replace(/^.* /, '')}` : key,
      specifiers,
    });
  }

  /** Up to and including the bracket that ends it. `owner` is the function, or empty in a struct. */
  private readBlock(
    depth: number,
    owner: string | undefined,
    declare: (name: string, specifiers: Specifiers) => void,
  ): void {
    while (this.at < this.tokens.length && !/^[)}]$/.test(this.token)) {
      if (isName(this.token) && !STATEMENTS.test(this.token)) this.readDeclaration(depth, owner, declare);
      else if (/^[({]$/.test(this.tokens[this.at++]) && depth < DEEPEST_NESTING)
        this.readBlock(depth + 1, owner, declare);
    }
    this.at++;
  }

  private readDeclaration(
    depth: number,
    owner: string | undefined,
    declare: (name: string, specifiers: Specifiers) => void,
  ): void {
    const specifiers: Specifiers = { file: this.file, words: [] };
    const { words } = specifiers;
    while (this.token === '*' || (isName(this.token) && this.token !== '_at_')) {
      const word = this.tokens[this.at++];
      if (/^(enum|struct|union)$/.test(word)) this.readTagged(word, specifiers, depth);
      else if (word !== '*') words.push(word);
    }
    const hasType = words.length > 1 || specifiers.tag !== undefined;
    let name = words.pop();
    if (this.token === '(' && owner === undefined && name) return this.readFunction(name, depth);
    while (hasType && name && this.token !== '(') {
      declare(name, specifiers);
      this.skipTo(',', ';');
      // In a list of parameters, the next one has a type of its own.
      const next = this.tokens.slice(this.at + 1, this.at + 5).filter((token) => token !== '*');
      name = this.token === ',' && isName(next[0]) && (!isName(next[1]) || next[1] === '_at_') ? next[0] : undefined;
      if (name) this.at++;
    }
  }

  private readFunction(name: string, depth: number): void {
    const found: [string, Specifiers][] = [];
    const collect = (local: string, specifiers: Specifiers): number => found.push([`${name} ${local}`, specifiers]);
    this.at++;
    this.readBlock(depth + 1, name, collect);
    // Such as `interrupt 1` and `__using(1)`.
    while (/^[\w(]/.test(this.token)) this.skipGroup();
    if (this.token !== '{') return;
    this.at++;
    this.readBlock(depth + 1, name, collect);
    for (const [key, specifiers] of found) this.declare(key, specifiers);
  }

  private readTagged(keyword: string, specifiers: Specifiers, depth: number): void {
    const name = isName(this.token) ? this.tokens[this.at++] : '';
    specifiers.tag = `${keyword} ${name}`.trim();
    if (this.token !== '{' || depth >= DEEPEST_NESTING) return;
    this.at++;
    if (keyword === 'enum') specifiers.enumerators = this.readEnumerators();
    else {
      const members = (specifiers.members = new Map<string, Specifiers>());
      this.readBlock(depth + 1, '', (member, own) => members.set(member, own));
    }
    this.declarations.push({ key: specifiers.tag, specifiers });
  }

  private readEnumerators(): Enumerator[] {
    const enumerators: Enumerator[] = [];
    let isConditional = false;
    for (; isName(this.token); this.at += Number(this.token === ',')) {
      const start = this.at;
      this.skipTo(',');
      const [name, equals, ...value] = this.tokens.slice(start, this.at);
      for (let index = start; index < this.at; index++) isConditional ||= this.conditionals.has(index);
      // A macro that stands for several.
      if (equals && equals !== '=') isConditional = true;
      else enumerators.push({ name, value: equals ? value : undefined, isConditional });
    }
    this.skipTo();
    this.at++;
    return enumerators;
  }

  /** Or to the bracket that ends the present block. */
  private skipTo(...ends: string[]): void {
    while (this.at < this.tokens.length && !ends.includes(this.token) && !/^[)}]$/.test(this.token)) this.skipGroup();
  }

  private skipGroup(): void {
    let depth = 0;
    do depth += Number(Object.hasOwn(CLOSERS, this.token)) - Number(/^[)\]}]$/.test(this.token));
    while (++this.at < this.tokens.length && depth > 0);
  }
}

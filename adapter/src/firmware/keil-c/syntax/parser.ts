/** The state that the parts of the parser share: the place in the tokens, and what names mean there. */
import { errorAt, type Span, type Token } from './tokens';
import type { Declarator, Entity, Expression, FunctionDefinition, Specifiers, Unit } from './tree';
import { isUnbounded, type Type } from './types';

/** Far beyond real code, and within the stack of whatever walks the result. */
const DEEPEST_NESTING = 600;

/** C's grammar is recursive: a struct holds declarators, a cast does too, and an enum holds expressions. */
interface Grammar {
  readDeclarator(parser: Parser, specifiers: Specifiers, role: Declarator['role']): Declarator;
  readConditional(parser: Parser): Expression;
}

export class Parser {
  readonly unit: Unit;
  /** The function that is being read. */
  owner: FunctionDefinition | undefined;
  private readonly tokens: readonly Token[];
  private position = 0;
  private depth = 0;
  private readonly scopes: { names: Map<string, Declarator>; tags: Map<string, Type> }[];

  /** `externals` holds what all modules share, by name. */
  constructor(
    tokens: readonly Token[],
    private readonly externals: Map<string, Entity>,
    readonly grammar: Grammar,
  ) {
    this.tokens = tokens.filter(({ kind }) => kind !== 'pragma');
    this.unit = { tokens, functions: [], declarators: [], expressions: [], parameterLists: [], globals: new Map() };
    this.scopes = [{ names: this.unit.globals, tags: new Map() }];
  }

  get current(): Token {
    return this.peek(0);
  }

  get previous(): Token {
    return this.tokens[Math.max(0, this.position - 1)];
  }

  /** 0 outside any function, 1 among its parameters and its outermost locals. */
  get level(): number {
    return this.scopes.length - 1;
  }

  peek(distance: number): Token {
    return this.tokens[Math.min(this.position + distance, this.tokens.length - 1)];
  }

  take(): Token {
    const token = this.current;
    if (token.kind === 'end')
      throw errorAt(token, 'the file ends too early. A closing brace or a semicolon is missing.');
    this.position++;
    return token;
  }

  sees(text: string): boolean {
    return this.current.text === text;
  }

  accept(text: string): Token | undefined {
    return this.sees(text) ? this.take() : undefined;
  }

  expect(text: string): Token {
    // What is missing belongs after the token before.
    return this.accept(text) ?? this.fail(`"${text}"`, this.previous);
  }

  fail(wanted: string, place = this.current): never {
    const found = this.take().text.slice(0, 40);
    const cure = /[^ -~]/.test(found[0]) ? ' That character is not ASCII: type it again.' : '';
    throw errorAt(place, `syntax error: ${wanted} is expected before "${cure ? '?' : found}".${cure}`);
  }

  spanFrom(first: Token): Span {
    return { first, last: this.previous };
  }

  nested<Result>(read: () => Result): Result {
    this.refuseDepth(++this.depth);
    const result = read();
    this.depth--;
    return result;
  }

  refuseDepth(depth: number): void {
    if (depth > DEEPEST_NESTING) throw errorAt(this.current, 'this is nested too deeply. Split it into smaller parts.');
  }

  scoped<Result>(read: () => Result): Result {
    this.scopes.push({ names: new Map(), tags: new Map() });
    const result = this.nested(read);
    this.scopes.pop();
    return result;
  }

  find(name: string): Declarator | undefined {
    return this.scopes.findLast(({ names }) => names.has(name))?.names.get(name);
  }

  findTag(tag: string): Type | undefined {
    return this.scopes.findLast(({ tags }) => tags.has(tag))?.tags.get(tag);
  }

  declareTag(tag: string, type: Type): void {
    this.scopes[this.level].tags.set(tag, type);
  }

  /** Gives a name its meaning from here on. */
  bind(declarator: Declarator): void {
    if (declarator.name) this.scopes[this.level].names.set(declarator.name.text, declarator);
  }

  /** Binds a variable or function, and joins it with its other declarations. */
  declare(declarator: Declarator): void {
    const { name, role, specifiers, type } = declarator;
    if (name && specifiers.storage !== 'typedef') {
      const isLinked = role === 'global' || specifiers.storage === 'extern' || type.kind === 'function';
      const earlier = this.unit.globals.get(name.text);
      const isOwn = !isLinked || specifiers.register || specifiers.storage === 'static' || specifiers.isInline;
      const known = isLinked && !specifiers.register && !earlier?.specifiers.register ? earlier?.entity : undefined;
      const entity = known ?? (isOwn ? { name: name.text, declarators: [] } : this.external(name.text));
      entity.declarators.push(declarator);
      declarator.entity = entity;
      const isOnlyDeclared =
        type.kind === 'function' || specifiers.storage === 'extern' || (role === 'global' && isUnbounded(type));
      if (!isOnlyDeclared) entity.definition ??= declarator;
      if (!isLinked && this.owner) {
        declarator.owner = this.owner;
        declarator.isInInnerBlock = this.level > 1;
        this.owner.locals.push(declarator);
      }
    }
    this.bind(declarator);
  }

  private external(name: string): Entity {
    if (!this.externals.has(name)) this.externals.set(name, { name, declarators: [] });
    return this.externals.get(name)!;
  }
}

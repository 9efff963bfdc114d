/** The names of one module: defining them, looking them up, and saying why one is unknown. */
import { basename } from 'node:path';
import { predefinedNames } from '../chips/predefined';
import type { Dialect } from '../dialects';
import { Problem, plainSpan, type Report, type Wording } from '../problems';
import type { Line, Token } from '../source/lexer';
import { UNKNOWN, constant, type Definition, type Macro, type SymbolTable, type Value } from '../symbols';
import type { Span } from '../types';
import type { PassState } from './pass-state';
import { REGISTERS } from './registers';
import { whyUnknown } from './unknown-names';

/** What the names need of their `Module`. */
interface NamesHost {
  readonly pass: PassState;
  readonly dialect: Dialect;
  readonly line: Line;
  readonly linesAfterEnd: readonly Line[];
  report(severity: Report['severity'], span: Span, wording: Report['wording']): void;
  error(span: Span, message: string): void;
}

export class Names {
  readonly macros = new Map<string, Macro>();
  readonly defines = new Map<string, Macro>();
  /** Those of LIT, by their names in upper case. */
  readonly literals = new Map<string, Macro>();
  /** Names given to EXTRN, PUBLIC or .globl. */
  readonly externs = new Map<string, Token>();
  readonly exports = new Map<string, Token>();
  /** Cleared by $NOMOD51, until a chip file is read. */
  hasChipNames = true;
  bank = 0;
  /** Counts ordinary labels, between which labels like `1$` are private. */
  private region = 0;

  constructor(
    private readonly module: NamesHost,
    readonly table: SymbolTable,
  ) {}

  keyOf(token: Token): string {
    const key = this.module.dialect.caseSensitive ? token.text : token.key;
    if (token.scope !== undefined) return `${key} ${token.scope}`;
    return isNumberedLabel(token) ? `${parseInt(key)}$ ${this.region}` : key;
  }

  refer(token: Token, target: Definition | Macro): void {
    const { pass } = this.module;
    if (pass.mayBeLast) pass.references.push({ token: token.origin ?? token, target });
  }

  define(token: Token, kind: Definition['kind'], value: Value, register?: string): Definition {
    if (token.kind !== 'name') throw new Problem(token, `${token.text} cannot be a name: start it with a letter.`);
    if (REGISTERS.has(token.key) && token.key !== 'A' && token.key !== 'C' && kind !== 'label') {
      throw new Problem(token, `${token.text} is a register. Choose another name.`);
    }
    if (kind === 'label' && !isNumberedLabel(token)) this.region++;
    const key = this.keyOf(token);
    const earlier = this.table.current.get(key);
    if (earlier && !(kind === 'variable' && earlier.kind === 'variable')) {
      const harmless = kind !== 'label' && earlier.value === value.value && earlier.register === register;
      if (!harmless) this.module.report('error', token, redefinition(token, earlier));
      this.refer(token, earlier);
      return earlier;
    }
    // Spelt out, because spreading objects here took a fifth of the assembly time.
    const definition: Definition = {
      value: value.value,
      space: value.space,
      known: value.known,
      forward: value.forward,
      segment: value.segment,
      external: value.external,
      kind,
      name: token.text,
      token: earlier?.token ?? token,
      register,
      size: undefined,
      usedAs: undefined,
    };
    this.table.current.set(key, definition);
    this.refer(token, definition);
    return definition;
  }

  /** The text that #define or LIT puts in a name's place. */
  replacementOf({ text, key }: Token): Macro | undefined {
    return this.defines.get(text) ?? this.literals.get(key);
  }

  /** Whether the lines so far have defined it. */
  isDefined(token: Token): boolean {
    const found = this.replacementOf(token) ?? this.table.current.get(this.keyOf(token)) ?? this.macros.get(token.key);
    if (found) this.refer(token, found);
    return found !== undefined;
  }

  /** The register that a name is, or stands for. */
  register(token: Token): string | undefined {
    if (token.kind !== 'name') return undefined;
    if (REGISTERS.has(token.key)) return token.key;
    const definition = this.table.find(this.keyOf(token));
    if (definition?.register) this.refer(token, definition);
    return definition?.register;
  }

  value(token: Token): Value {
    const { pass } = this.module;
    const key = this.keyOf(token);
    const defined = this.table.current.get(key);
    const own = defined ?? this.table.previous.get(key);
    if (own) {
      this.refer(token, own);
      if (own.register) throw new Problem(token, `${token.text} stands for ${own.register}, which is not a number.`);
      if (own.kind !== 'label' && own.value >= 0x80) pass.names.useOwn(token.key, own.value);
      return defined ?? { value: own.value, space: own.space, known: own.known, forward: true, segment: own.segment };
    }
    // The ASxxxx assemblers take any undefined name as external.
    const linked = (this.externs.has(key) || this.module.dialect.asxxxx) && pass.publics.find(key);
    if (linked) {
      this.refer(token, linked);
      return { ...linked, forward: true, external: true };
    }
    if (/^AR[0-7]$/.test(token.key)) return constant(8 * this.bank + Number(token.key[2]), 'data');
    const predefined = this.hasChipNames && !this.externs.has(key) && pass.names.find(token.key);
    if (predefined) {
      this.refer(token, predefined);
      this.useChipName(token, predefined);
      return predefined;
    }
    // SDCC's output does not declare the names that its library and linker supply.
    const external = this.externs.has(key) || (this.module.dialect.asxxxx && /^[ls]?_/.test(key));
    if (external || this.module.dialect.asxxxx) pass.unresolved.add(token.text);
    pass.missesNames = true;
    const isTolerated = pass.job.toleratesMissing === 'all' || (external && pass.job.toleratesMissing === 'externals');
    // Keil's C library has these, so an untouched STARTUP.A51 is not at fault.
    if (isTolerated && external && /^\?C[_?]/.test(token.key)) return UNKNOWN;
    const { line } = this.module;
    this.module.report(isTolerated ? 'warning' : 'error', token, () => whyUnknown(this.module, this, token, line));
    return UNKNOWN;
  }

  /** Notes that an instruction takes a plain constant as an address. */
  noteUse(token: Token, use: Definition['usedAs']): void {
    const definition = this.table.current.get(this.keyOf(token));
    if (definition?.space === 'number') definition.usedAs ??= use;
  }

  /** Hands the public names to the other modules. */
  publish(): void {
    const { publics } = this.module.pass;
    for (const [key, token] of this.exports) {
      const definition = this.table.current.get(key);
      const other = publics.current.get(key);
      if (!definition) {
        if (!this.externs.has(key)) this.module.error(token, `${token.text} is PUBLIC, but is never defined here.`);
      } else if (other && (other.kind === 'label' || other.value !== definition.value)) {
        this.module.report('error', token, redefinition(token, other));
      } else {
        publics.current.set(key, definition);
      }
    }
    for (const [key, token] of [...this.externs, ...this.exports]) {
      const target = this.table.current.get(key) ?? publics.find(key);
      if (target) this.refer(token, target);
    }
  }

  private useChipName(token: Token, { space, value }: Definition): void {
    const { names } = this.module.pass;
    const { chip } = names;
    const { text, key } = token;
    const isFirstUse = !names.isUsed(key);
    if (space !== 'code') names.use(key, space);
    if (!predefinedNames(chip).has(key) && !names.isForAnotherPart) {
      const message = `The ${chip.title}, which is to run this program, has no ${text}. Is its definition missing?`;
      this.module.report('warning', token, { message });
    } else if (isFirstUse && names.mayBeForgottenDefinition(key)) {
      const register = chip.registers.find(({ address }) => address === (value & 0xf8));
      const message =
        `${text} is not defined here, so it is taken as ${register?.name}.${value & 7}, as on the ${chip.title}. ` +
        `Nothing else in the source is for that chip. Define ${text}, or name the chip.`;
      this.module.report('warning', token, { message });
    }
  }
}

export function isNumberedLabel({ kind, text }: Token): boolean {
  return kind === 'name' && text.charCodeAt(0) <= 0x39 && text.endsWith('$');
}

function redefinition(token: Token, { token: first = token }: Definition): Wording {
  if (first.line === token.line && first.start === token.start && first.file === token.file) {
    const cure = 'In a macro, make it LOCAL (or end it in %M); include a file only once.';
    return { message: `${token.text} is defined again each time this line is read. ${cure}` };
  }
  const where = first.file === token.file ? `on line ${first.line}` : `at ${basename(first.file)}:${first.line}`;
  return {
    message: `${token.text} is already defined ${where}. Rename one of them.`,
    related: [{ ...plainSpan(first), message: 'First defined here' }],
  };
}

/** Names that stand for text: the C preprocessor that Keil's assembler runs first, and AX51's LIT. */
import type { Module } from '../core/module';
import { LIMITS } from '../limits';
import { Problem, LimitExceeded, checkLength } from '../problems';
import { Lexer, closingParenthesis, spanOf, splitAtCommas, textOf, type Line, type Token } from '../source/lexer';
import { include } from './controls';
import { byName, nameOf, operandOf, type Directive, type NamingDirective } from './directive';
import { substitute } from './substitution';

export function defineFromOptions(module: Module): void {
  const { path } = module.file;
  for (const [name, value] of Object.entries(module.pass.job.options.defines ?? {})) {
    const [token, ...body] = new Lexer(path, module.dialect)
      .tokens(`${name} ${value}`, 1)
      .map((word) => ({ ...word, start: 0, end: 0, pasted: true }));
    if (token) module.names.defines.set(name, { kind: 'define', name, token, parameters: undefined, body: [body] });
  }
}

/** Such a line is not expanded, so that a name can be given new text. */
export function isLiteralDefinition(line: Line): boolean {
  return line[1]?.key === 'LIT' && line[2]?.kind === 'string';
}

export const defineLiteral: NamingDirective = (module, token, statement) => {
  const [quoted, extra] = operandOf(statement, 'text in quotes');
  if (quoted.kind !== 'string' || extra) {
    throw new Problem(extra ?? quoted, `Write ${token.text} LIT, followed by text in quotes.`);
  }
  const quote = quoted.text[0];
  const text = quoted.text.slice(1, -1).replaceAll(quote + quote, quote);
  const isInPlace = !quoted.pasted && text.length === quoted.text.length - 2;
  const body = new Lexer(quoted.file, module.dialect)
    .tokens(' '.repeat(quoted.start + 1) + text, quoted.line)
    .map((word) => (isInPlace ? word : { ...word, pasted: true }));
  const literal = { kind: 'define', name: token.text, token, parameters: undefined, body: [body] } as const;
  module.names.literals.set(token.key, literal);
  module.names.refer(token, literal);
};

/** `expanding` holds the names being replaced, which are not replaced again. */
export function expandDefines(
  module: Module,
  line: readonly Token[],
  expanding: readonly string[] = [],
): readonly Token[] {
  const { names } = module;
  if (names.defines.size + names.literals.size === 0 || !line.some((token) => names.replacementOf(token))) return line;
  const result: Token[] = [];
  for (let index = 0; index < line.length; index++) {
    const token = line[index];
    const define = names.replacementOf(token);
    const isTested = line.slice(Math.max(0, index - 2), index).some(({ key }) => key === 'DEFINED');
    if (!define || isTested || expanding.includes(define.name) || (define.parameters && line[index + 1]?.key !== '(')) {
      result.push(token);
      continue;
    }
    if (expanding.length >= LIMITS.macroDepth) {
      throw new LimitExceeded(token, `#define nests deeper than the limit of ${LIMITS.macroDepth}.`);
    }
    names.refer(token, define);
    let [body] = define.body;
    if (define.parameters) {
      const close = closingParenthesis(line, index + 1);
      if (close < 0) throw new Problem(line[index + 1], 'This ( is never closed.');
      const values = splitAtCommas(line.slice(index + 2, close));
      const named = new Map(define.parameters.map(({ key }, n) => [key, values[n] ?? []]));
      body = substitute(module, body, { named });
      index = close;
    }
    module.pass.spend(token, [token, ...body]);
    // Faults in the replacement are shown where the name is used.
    const { file, line: row, start, end } = token;
    for (const [n, word] of expandDefines(module, body, [...expanding, define.name]).entries()) {
      const origin = word.origin ?? (word.pasted ? undefined : word);
      result.push({ ...word, file, line: row, start, end, glued: n ? word.glued : token.glued, pasted: true, origin });
    }
    checkLength(token, result.length);
  }
  return result;
}

export const PREPROCESSOR: ReadonlyMap<string, Directive> = byName<Directive>({
  INCLUDE: include,
  DEFINE({ names }, statement) {
    const token = nameOf(statement);
    const rest = statement.tokens.slice(1);
    const close = rest[0]?.key === '(' && rest[0].glued ? closingParenthesis(rest, 0) : -1;
    const parameters = close < 0 ? undefined : rest.slice(0, close).filter(({ kind }) => kind === 'name');
    const define = { kind: 'define', name: token.text, token, parameters, body: [rest.slice(close + 1)] } as const;
    names.defines.set(token.text, define);
    names.refer(token, define);
  },
  UNDEF({ names }, statement) {
    const name = nameOf(statement);
    if (names.isDefined(name)) names.defines.delete(name.text);
  },
  'ERROR WARNING'(module, { head, tokens }) {
    const severity = head.key === 'ERROR' ? 'error' : 'warning';
    module.report(severity, spanOf([head, ...tokens]), { message: `The source reports: ${textOf(tokens)}` });
  },
  'PRAGMA LINE': () => undefined,
});

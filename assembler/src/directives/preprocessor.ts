/** The C preprocessor that Keil's assembler runs first. */
import type { Module } from '../core/module';
import { Problem, Runaway, checkLength } from '../core/problems';
import { LIMITS } from '../limits';
import { Lexer, closingParenthesis, spanOf, splitAtCommas, textOf, type Token } from '../source/lexer';
import { include } from './controls';
import { byName, nameOf, type Directive } from './directive';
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

/** `expanding` holds the names being replaced, which are not replaced again. */
export function expandDefines(
  module: Module,
  line: readonly Token[],
  expanding: readonly string[] = [],
): readonly Token[] {
  const { defines } = module.names;
  if (defines.size === 0 || !line.some(({ text }) => defines.has(text))) return line;
  const result: Token[] = [];
  for (let index = 0; index < line.length; index++) {
    const token = line[index];
    const define = defines.get(token.text);
    const isTested = line.slice(Math.max(0, index - 2), index).some(({ key }) => key === 'DEFINED');
    if (!define || isTested || expanding.includes(token.text) || (define.parameters && line[index + 1]?.key !== '(')) {
      result.push(token);
      continue;
    }
    if (expanding.length >= LIMITS.macroDepth) {
      throw new Runaway(token, `#define nests deeper than the limit of ${LIMITS.macroDepth}.`);
    }
    module.names.refer(token, define);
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
    for (const [n, word] of expandDefines(module, body, [...expanding, token.text]).entries()) {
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

/** Macros and repeats: MACRO ... ENDM, CrossIDE's MAC ... ENDMAC, and `.macro`. */
import { evaluate } from '../core/expression';
import { FORMS } from '../core/forms';
import type { Module, Statement } from '../core/module';
import { LIMITS } from '../limits';
import { Problem, LimitExceeded } from '../problems';
import { closingParenthesis, spanOf, splitAtCommas, textOf, type Line, type Token } from '../source/lexer';
import type { Macro } from '../symbols';
import { countOf, directiveKey, nameOf, type Directive, type NamingDirective } from './directive';
import { substitute, type Bindings } from './substitution';

const OPENERS = new Set(['MACRO', 'MAC', 'REPT', 'IRP', 'IRPC']);
const CLOSERS = new Set(['ENDM', 'ENDMAC']);

/** 1 for a line that opens a macro or repeat, -1 for one that closes it. */
export function blockStep(line: Line): number {
  if (line[0].key === '$') return 0;
  const words = (line[1]?.key === ':' ? line.slice(2, 3) : line.slice(0, 2)).map(directiveKey);
  if (CLOSERS.has(words[0])) return -1;
  return Number(OPENERS.has(words[0]) || ((words[1] === 'MACRO' || words[1] === 'MAC') && !FORMS.has(words[0])));
}

function readBody(module: Module, { head, cursor }: Statement): Line[] {
  const start = cursor.next;
  for (let depth = 1; cursor.next < cursor.lines.length;) {
    const line = cursor.lines[cursor.next++];
    module.pass.spend(line[0], line, 1);
    depth += blockStep(line);
    if (depth > 0) continue;
    const label = line[1]?.key === ':' ? [line.slice(0, 2)] : [];
    return [...cursor.lines.slice(start, cursor.next - 1), ...label];
  }
  throw new Problem(head, `This ${head.text} has no ${head.key === 'MAC' ? 'ENDMAC' : 'ENDM'}.`);
}

const isLocalList = (line: Line): boolean => line[0].key === 'LOCAL' && line[1]?.kind === 'name';

function expand(module: Module, at: Token, body: readonly Line[], bindings: Bindings, locals: string[] = []): void {
  if (module.nesting >= LIMITS.macroDepth) {
    throw new LimitExceeded(
      at,
      `Macros nest deeper than the limit of ${LIMITS.macroDepth}. Does ${at.text} call itself?`,
    );
  }
  module.pass.spend(at, [], 1);
  const declared = body.filter(isLocalList).flatMap((line) => line.slice(1).filter(({ kind }) => kind === 'name'));
  const all = {
    named: bindings.named,
    numbered: bindings.numbered,
    locals: new Set([...locals, ...declared.map(({ key }) => key)]),
    serial: ++module.expansions,
  };
  const lines = body.flatMap((line) => {
    const tokens = substitute(module, line, all);
    module.pass.spend(at, tokens.length < line.length ? line : tokens);
    return tokens.length > 0 ? [Object.assign(tokens, { origin: line.origin ?? line[0] })] : [];
  });
  module.nesting++;
  module.runLines(lines);
  module.nesting--;
}

/** EXITM ends a macro, or all rounds of a repeat. */
function hasLeft(module: Module): boolean {
  const { leaving } = module;
  if (leaving === 'macro') module.leaving = undefined;
  return leaving !== undefined;
}

/** Angle brackets keep commas in one argument, and a leading `%` passes the value of an expression. */
function argumentsOf(module: Module, tokens: readonly Token[]): Token[][] {
  const values: Token[][] = [];
  for (const part of splitAtCommas(tokens)) {
    const last = values.at(-1);
    if (last?.[0]?.key === '<' && last.at(-1)?.key !== '>' && tokens.some(({ key }) => key === '>')) {
      last.push({ ...last[0], key: ',', text: ',' }, ...part);
    } else values.push(part);
  }
  return values.map((value) => {
    if (value[0]?.key === '<' && value.at(-1)?.key === '>') return value.slice(1, -1);
    if (value[0]?.key !== '%' || value.length < 2) return value;
    const text = String(evaluate(module, value.slice(1)).value & 0xffff);
    return [{ ...value[0], kind: 'number', text, key: text, pasted: true }];
  });
}

function bind(module: Module, { name, parameters, body }: Macro, { head, tokens }: Statement): Bindings {
  if (!parameters) {
    const enclosed = tokens[0]?.key === '(' && closingParenthesis(tokens, 0) === tokens.length - 1;
    const numbered = splitAtCommas(enclosed ? tokens.slice(1, -1) : tokens);
    const used = body.flatMap((line) => [...textOf(line.filter(({ kind }) => kind !== 'string')).matchAll(/%(\d)/g)]);
    const needed = used.reduce((most, match) => Math.max(most, Number(match[1]) + 1), 0);
    if (numbered.length >= needed) return { numbered };
    throw new Problem(
      spanOf([head, ...tokens]),
      `${name} uses %${needed - 1}, so it needs ${needed} in its parentheses.`,
    );
  }
  const values = argumentsOf(module, tokens);
  if (values.length > parameters.length) {
    const takes = parameters.length === 0 ? 'no arguments' : `only ${parameters.map(({ text }) => text).join(', ')}`;
    throw new Problem(spanOf(tokens), `${name} takes ${takes}.`);
  }
  return { named: new Map(parameters.map(({ key }, index) => [key, values[index] ?? []])) };
}

export function callMacro(module: Module, macro: Macro, statement: Statement): void {
  const { head } = statement;
  module.names.refer(head, macro);
  const named = new Map<string, readonly Token[]>();
  const bindings = bind(module, macro, statement);
  // In `.macro`, a parameter written `?name` becomes a private label when no argument is given.
  const locals: string[] = [];
  for (const [key, value] of bindings.named ?? []) {
    const isLabel = module.dialect.asxxxx && key[0] === '?';
    if (isLabel && value.length === 0) locals.push(key.slice(1));
    else named.set(isLabel ? key.slice(1) : key, value);
  }
  const outer = module.calls;
  const { file, line, start, end } = head;
  module.calls = [{ file, line, start, end, macro: macro.name }, ...outer];
  expand(module, head, macro.body, { named, numbered: bindings.numbered }, locals);
  module.calls = outer;
  hasLeft(module);
}

const defineMacro: NamingDirective = (module, token, statement) => {
  const body = readBody(module, statement);
  const parameters = statement.head.key === 'MAC' ? undefined : statement.tokens.filter(({ kind }) => kind === 'name');
  const macro: Macro = { kind: 'macro', name: token.text, token, parameters, body };
  module.names.macros.set(token.key, macro);
  module.names.refer(token, macro);
};

function repeatFor(items: (module: Module, list: readonly Token[]) => Token[][]): Directive {
  return (module, statement) => {
    const body = readBody(module, statement);
    const { key } = nameOf(statement);
    for (const item of items(module, statement.tokens.slice(2))) {
      expand(module, statement.head, body, { named: new Map([[key, item]]) });
      if (hasLeft(module)) return;
    }
  };
}

export const MACROS_BY_NAME: Record<string, NamingDirective> = { 'MACRO MAC': defineMacro };

export const MACRO_DIRECTIVES: Record<string, Directive> = {
  '.MACRO': (module, statement) =>
    defineMacro(module, nameOf(statement), { ...statement, tokens: statement.tokens.slice(1) }),
  REPT(module, statement) {
    const body = readBody(module, statement);
    for (let rounds = countOf(module, statement, 0x10000) ?? 0; rounds > 0; rounds--) {
      expand(module, statement.head, body, {});
      if (hasLeft(module)) return;
    }
  },
  IRP: repeatFor((module, list) => argumentsOf(module, list).flatMap(splitAtCommas)),
  IRPC: repeatFor((module, list) =>
    [...textOf(argumentsOf(module, list).flat())].map((text) => {
      const kind = /\d/.test(text) ? 'number' : /\w/.test(text) ? 'name' : 'sign';
      return [{ ...list[0], kind, text, key: text.toUpperCase(), pasted: true }];
    }),
  ),
  'EXITM .MEXIT LOCAL'(module, { head }) {
    if (module.nesting === 0) throw new Problem(head, `${head.text} belongs inside a macro.`);
    if (head.key !== 'LOCAL') module.leaving = 'macro';
  },
  'ENDM ENDMAC'(_, { head }) {
    throw new Problem(head, `${head.text} has no macro to end.`);
  },
};

/** Directives that give names their values, and share them between modules. */
import { intelHex } from '@probe51/emulator';
import { evaluate } from '../core/expression';
import type { Module, Statement } from '../core/module';
import { MEMORY_SIZES, type Memory } from '../core/sections';
import { Problem } from '../problems';
import { spanOf, type Token } from '../source/lexer';
import { UNKNOWN, constant, type Definition, type Value } from '../symbols';
import { countOf, listOf, nameOf, operandOf, type Directive, type NamingDirective } from './directive';
import { SEGMENT_DIRECTIVES } from './segments';

/** A name whose value has a fault is still defined, so that its uses bring no further errors. */
function define(module: Module, name: Token, kind: Definition['kind'], compute: () => Value): void {
  let value = UNKNOWN;
  try {
    value = compute();
  } finally {
    module.names.define(name, kind, value);
  }
}

function assign(kind: 'constant' | 'variable'): NamingDirective {
  return (module, name, statement) => {
    const { tokens } = statement;
    if (name.key === '.') return SEGMENT_DIRECTIVES.ORG(module, statement);
    const register = tokens.length === 1 && module.names.register(tokens[0]);
    if (register) module.names.define(name, kind, constant(0), register);
    else define(module, name, kind, () => evaluate(module, operandOf(statement)));
  };
}

function address(space: Memory): NamingDirective {
  return (module, name, statement) =>
    define(module, name, 'constant', () => {
      const value = evaluate(module, operandOf(statement, 'an address'));
      if (value.value >= 0 && value.value < MEMORY_SIZES[space]) return { ...value, space };
      const range = `${space.toUpperCase()} addresses run from 0 to ${intelHex(MEMORY_SIZES[space] - 1)}`;
      throw new Problem(spanOf(statement.tokens), `${range}, so ${intelHex(value.value)} is none.`);
    });
}

/** For `.equ name, value` and Keil's `sfr name = value`. */
function nameFirst(directive: NamingDirective): Directive {
  return (module, statement) => {
    const name = nameOf(statement);
    const [, separator, ...tokens] = statement.tokens;
    if (separator?.key !== ',' && separator?.key !== '=') {
      throw new Problem(separator ?? name, `Write ${statement.head.text} ${name.text}, followed by a value.`);
    }
    directive(module, name, { ...statement, tokens });
  };
}

const MEMORY_TYPE = /^(CODE|DATA|IDATA|XDATA|BIT|NUMBER)$/;

/** The names in `a, b` or `CODE (a, b), DATA (c)`. */
function namesIn(statement: Statement): Token[] {
  return listOf(statement, 'a name')
    .flat()
    .filter((token) => token.kind === 'name' && !MEMORY_TYPE.test(token.key));
}

function declare(...lists: ('externs' | 'exports')[]): Directive {
  return ({ names }, statement) => {
    for (const name of namesIn(statement)) for (const list of lists) names[list].set(names.keyOf(name), name);
  };
}

export const DEFINING_BY_NAME: Record<string, NamingDirective> = {
  'EQU REG': assign('constant'),
  'SET =': assign('variable'),
  '=='(module, name, statement) {
    assign('variable')(module, name, statement);
    module.names.exports.set(module.names.keyOf(name), name);
  },
  BIT: address('bit'),
  DATA: address('data'),
  IDATA: address('idata'),
  XDATA: address('xdata'),
  CODE: address('code'),
};

export const DEFINING: Record<string, Directive> = {
  '.EQU': nameFirst(assign('constant')),
  '.FLAG': nameFirst(address('bit')),
  'SFR SFR16': nameFirst(address('data')),
  SBIT(module, statement) {
    const tokens = statement.tokens.map((token) => (token.key === '^' ? { ...token, key: '.' } : token));
    nameFirst(address('bit'))(module, { ...statement, tokens });
  },
  PUBLIC: declare('exports'),
  'EXTRN EXTERN': declare('externs'),
  '.GLOBL': declare('externs', 'exports'),
  USING(module, statement) {
    const bank = countOf(module, statement, 3) ?? 0;
    module.names.bank = bank;
    module.pass.absolute.data.push([8 * bank, 8 * bank + 8]);
  },
};

/** All that differs between the assemblers whose sources we read. Directives of any of them work in every dialect. */
import type { DialectName } from './types';

export interface Dialect {
  readonly name: DialectName;
  /** Which targets let a generic JMP or CALL take a short form; `refused` where there is no such instruction. */
  readonly genericJumps: 'backward' | 'any' | 'refused';
  /** Backslash escapes in quotes. Without them a quote is embedded by doubling it. */
  readonly escapes: boolean;
  /** What division, right shifts and comparisons take a negative number for. */
  readonly negative: (value: number) => number;
  readonly truth: number;
  /** The higher, the tighter an operator binds. */
  readonly precedence: ReadonlyMap<string, number>;
  /** How the current address is written. */
  readonly here: string;
  /** A value too big for its byte is cut down, which is worth a warning rather than an error. */
  readonly truncates: boolean;
  /** A may stand for ACC, as in `push a`. */
  readonly addressesA: boolean;
  /** What an END inside an included file ends. */
  readonly endLeaves: 'module' | 'file';
  readonly caseSensitive: boolean;
  /** The ASxxxx notation: `1$` labels, `'c` characters, `0h1F` numbers, `.ascii /text/`, bare macro parameters. */
  readonly asxxxx: boolean;
}

const COMPARISONS = '== != < <= > >=';

/** Levels from the loosest to the tightest. */
function ranks(...levels: string[]): Map<string, number> {
  return new Map(['||', '&&', ...levels].flatMap((level, rank) => level.split(' ').map((name) => [name, rank + 1])));
}

const INTEL: Dialect = {
  name: 'intel',
  genericJumps: 'backward',
  escapes: false,
  negative: (value) => value & 0xffff,
  truth: 0xffff,
  precedence: ranks('| ^', '&', COMPARISONS, '+ -', '* / % << >>'),
  here: '$',
  truncates: false,
  addressesA: false,
  endLeaves: 'module',
  caseSensitive: false,
  asxxxx: false,
};

const C_LIKE: Dialect = {
  ...INTEL,
  escapes: true,
  negative: (value) => value,
  truth: 1,
  precedence: ranks('|', '^', '&', COMPARISONS, '<< >>', '+ -', '* / %'),
};

export const DIALECTS: Readonly<Record<DialectName, Dialect>> = {
  intel: INTEL,
  keil: {
    ...INTEL,
    name: 'keil',
    genericJumps: 'any',
    truth: 1,
    precedence: ranks('| ^', '&', COMPARISONS, '<< >>', '+ -', '* / %'),
  },
  crosside: { ...C_LIKE, name: 'crosside', endLeaves: 'file', truncates: true },
  as31: {
    ...C_LIKE,
    name: 'as31',
    here: '*',
    truncates: true,
    genericJumps: 'refused',
    precedence: ranks('+ -', '* / %', '| &', '<< >>'),
  },
  sdas: {
    ...C_LIKE,
    name: 'sdas',
    genericJumps: 'refused',
    precedence: ranks('|', '&', '^', '<< >>', '+ -', '* / %'),
    negative: (value) => value >>> 0,
    here: '.',
    truncates: true,
    addressesA: true,
    caseSensitive: true,
    asxxxx: true,
  },
};

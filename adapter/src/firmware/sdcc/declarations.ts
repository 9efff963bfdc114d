/**
 * SDCC writes no types for the locals of a function that calls no other, so they are read from the source. Only plain
 * declarations are understood; for anything else there is no type rather than a guess.
 */
import {
  BIT_TYPE,
  FLOAT_TYPE,
  VOID_TYPE,
  arrayOf,
  integerType,
  pointerTo,
  type PointerSpace,
  type Type,
} from '../types';

const SPACES: Record<string, PointerSpace> = {
  xdata: 'xdata',
  far: 'xdata',
  code: 'code',
  data: 'idata',
  near: 'idata',
  idata: 'idata',
  pdata: 'pdata',
};
const QUALIFIERS = /^(const|volatile|register|static|auto)$/;
const DEEPEST_TYPEDEF = 8;

export interface TypeNames {
  /** The text of all the program's sources, for its typedefs. */
  readonly text: string;
  readonly structs: ReadonlyMap<string, Type>;
  readonly isCharSigned: boolean;
}

function namedType(name: string, names: TypeNames, depth: number): Type | undefined {
  const [, unsigned, bits] = /^(u?)int(?:_least|_fast)?(8|16|32|64)_t$/.exec(name) ?? [];
  if (bits) return integerType(Number(bits) / 8, !unsigned);
  if (name === 'size_t') return integerType(2, false);
  if (depth > DEEPEST_TYPEDEF) return undefined;
  const definition = new RegExp(
    String.raw`\btypedef\s+([\w\s]+?)\s*(?:\{[^{}]*\})?\s*\b${name}\s*;|#\s*define[ \t]+${name}[ \t]+([\w \t]+)$`,
    'gm',
  );
  const meanings = new Set([...names.text.matchAll(definition)].map((match) => (match[1] ?? match[2]).trim()));
  return meanings.size === 1 ? baseType([...meanings][0].split(/\s+/), names, depth + 1) : undefined;
}

function baseType(allWords: readonly string[], names: TypeNames, depth = 0): Type | undefined {
  const words = allWords.filter((word) => !QUALIFIERS.test(word) && !(word.replace(/^__/, '') in SPACES));
  const has = (word: string): boolean => words.includes(word);
  if (words.length === 0) return undefined;
  if (words.every((word) => /^(signed|unsigned|char|short|int|long)$/.test(word))) {
    if (has('char')) return integerType(1, has('signed') || (names.isCharSigned && !has('unsigned')));
    return integerType(2 << words.filter((word) => word === 'long').length, !has('unsigned'));
  }
  if (/^(struct|union)$/.test(words[0])) return names.structs.get(words[1]);
  if (words.length > 1) return undefined;
  const simple: Record<string, Type> = {
    float: FLOAT_TYPE,
    double: FLOAT_TYPE,
    void: VOID_TYPE,
    __bit: BIT_TYPE,
    bool: integerType(1, false),
    _Bool: integerType(1, false),
  };
  return Object.hasOwn(simple, words[0]) ? simple[words[0]] : namedType(words[0], names, depth);
}

function declaredType(specifiers: string, stars: string, bounds: string, names: TypeNames): Type | undefined {
  const words = specifiers.trim().split(/\s+/);
  let type = baseType(words, names);
  if (!type || stars.split('*').length > 2) return undefined;
  if (stars.includes('*')) {
    const space = words.map((word) => SPACES[word.replace(/^__/, '')]).find(Boolean) ?? 'generic';
    type = pointerTo(type, space);
  }
  for (const [, bound] of [...bounds.matchAll(/\[([^\]]*)\]/g)].reverse()) {
    if (!(Number(bound) > 0)) return undefined;
    type = arrayOf(type, Number(bound));
  }
  return type;
}

/** The type of a variable that the text of a function declares exactly once. */
export function typeInSource(functionText: string, name: string, names: TypeNames): Type | undefined {
  const specifiers = String.raw`(?<=[(,;{}]\s*)(?!(?:return|else|do|goto|case|sizeof)\b)([A-Za-z_]\w*(?:\s+[A-Za-z_]\w*){0,5})\b`;
  const earlier = String.raw`(?:[\s*]*\w+\s*(?:\[\w*\]\s*)*(?:=[^,;()]*(?:\([^()]*\)[^,;()]*)?)?,){0,16}?`;
  const declarator = String.raw`([\s*]*(?:(?:const|volatile)\s+)?)\b${name}\s*((?:\[\w*\]\s*)*)(?=[,;=)])`;
  const found = [...functionText.replace(/\s+/g, ' ').matchAll(new RegExp(specifiers + earlier + declarator, 'g'))];
  const types = found.flatMap(([, words, stars, bounds]) => declaredType(words, stars, bounds, names) ?? []);
  return types.length === 1 ? types[0] : undefined;
}

/** Reads the start of a declaration: its storage class, qualifiers and base type. */
import type { Parser } from './parser';
import type { Token } from './tokens';
import type { Specifiers } from './tree';
import {
  BIT,
  FLOAT,
  INT,
  integer,
  offsetsOf,
  qualified,
  type Member,
  type Qualifiers,
  type Space,
  type Type,
} from './types';

const SPACES = new Map<string, Space>([
  ...(['code', 'data', 'idata', 'pdata', 'xdata'] as const).flatMap((space): [string, Space][] => [
    [space, space],
    [`__${space}`, space],
  ]),
  ['bdata', 'bdata'],
  ['far', 'xdata'],
]);
const BYTE = integer(1, false);
const WHOLE_TYPES = new Map<string, Type>([
  ['void', { kind: 'void' }],
  ['float', FLOAT],
  ['double', FLOAT],
  ['_Bool', BYTE],
  ['bit', BIT],
  ['__bit', BIT],
  ['sbit', BIT],
  ['__sbit', BIT],
  ['sfr', BYTE],
  ['__sfr', BYTE],
  ['sfr16', integer(2, false)],
  ['__sfr16', integer(2, false)],
  ['__sfr32', integer(4, false)],
]);
const INTEGER_WORDS = /^(char|short|int|long|signed|unsigned)$/;
const OTHER_WORDS = /^(typedef|extern|static|auto|register|inline|_Noreturn|alien|struct|union|enum|__at)$/;

export function spaceOf({ text }: Token): Space | undefined {
  return SPACES.get(text);
}

export function qualifierOf(token: Token): Qualifiers | undefined {
  const space = spaceOf(token);
  if (space) return { space };
  if (token.text === 'restrict') return {};
  return token.text === 'const' ? { isConst: true } : token.text === 'volatile' ? { isVolatile: true } : undefined;
}

export function isSpecifierWord(token: Token): boolean {
  const { text } = token;
  return WHOLE_TYPES.has(text) || INTEGER_WORDS.test(text) || OTHER_WORDS.test(text) || !!qualifierOf(token);
}

function typedefOf(parser: Parser, { kind, text }: Token): Type | undefined {
  const found = kind === 'name' ? parser.find(text) : undefined;
  return found?.specifiers.storage === 'typedef' ? found.type : undefined;
}

export function startsDeclaration(parser: Parser, token = parser.current): boolean {
  return token.kind === 'name' && (isSpecifierWord(token) || typedefOf(parser, token) !== undefined);
}

function readMembers(parser: Parser): Member[] {
  const members: Member[] = [];
  while (!parser.accept('}')) {
    if (parser.accept(';')) continue;
    const specifiers = readSpecifiers(parser);
    if (specifiers.tokens.length === 0) parser.fail('a type');
    do {
      const { name, type } = parser.grammar.readDeclarator(parser, specifiers, 'member');
      const width = parser.accept(':') && parser.grammar.readConditional(parser).value;
      members.push({ name: name?.text ?? '', type, width });
    } while (parser.accept(','));
    parser.expect(';');
  }
  return members;
}

/** Both compilers give an enum one byte if its values allow. */
function readEnumerators(parser: Parser): Type {
  let [value, least, most]: (number | undefined)[] = [-1, 0, 0];
  while (!parser.sees('}')) {
    const name = parser.current.kind === 'name' ? parser.take() : parser.fail('a name');
    value = parser.accept('=')
      ? parser.grammar.readConditional(parser).value
      : value === undefined
        ? undefined
        : value + 1;
    const specifiers = { first: name, tokens: [], type: INT, hasType: true, isInline: false };
    parser.bind({ role: 'global', specifiers, name, type: INT, ownWords: [], value });
    [least, most] = [Math.min(least, value ?? 0), Math.max(most, value ?? 0)];
    if (!parser.accept(',')) break;
  }
  parser.expect('}');
  return integer(least < -128 || most > (least < 0 ? 127 : 255) ? 2 : 1, least < 0);
}

function readTagged(parser: Parser, keyword: Token): { type: Type; tag?: Token; body?: Token } {
  const tag = parser.current.kind === 'name' ? parser.take() : undefined;
  const body = parser.accept('{');
  if (!tag && !body) parser.fail('"{"');
  const spelling = tag && `${keyword.text} ${tag.text}`;
  let type = spelling === undefined ? undefined : parser.findTag(spelling);
  if (keyword.text === 'enum') type = body ? readEnumerators(parser) : (type ?? INT);
  else if (type?.kind !== 'record' || (body && type.layout.members))
    type = { kind: 'record', layout: { isUnion: keyword.text === 'union', spelling } };
  if (spelling) parser.declareTag(spelling, type);
  if (body && type.kind === 'record') {
    type.layout.members = parser.nested(() => readMembers(parser));
    type.layout.size = offsetsOf(type.layout)?.size;
  }
  return { type, tag, body };
}

/** Plain `char` is signed, as in Keil. */
function integerOf(words: readonly string[]): Type {
  const size = words.includes('char') ? 1 : 2 << Math.min(2, words.filter((word) => word === 'long').length);
  return { kind: 'integer', size, isSigned: !words.includes('unsigned'), isShort: words.includes('short') };
}

/** There may be none, since `int` can be left out. */
export function readSpecifiers(parser: Parser): Specifiers {
  const first = parser.current;
  const tokens: Token[] = [];
  const integerWords: string[] = [];
  let qualifiers: Qualifiers = {};
  let whole: Type | undefined;
  let leadingSpace: Token | undefined;
  let untaggedBody: Token | undefined;
  for (;;) {
    const token = parser.current;
    const hasType = whole !== undefined || integerWords.length > 0;
    const named = hasType ? undefined : typedefOf(parser, token);
    if (token.kind !== 'name' || (!named && !isSpecifierWord(token))) break;
    tokens.push(parser.take());
    if (named || WHOLE_TYPES.has(token.text)) whole = named ?? WHOLE_TYPES.get(token.text);
    else if (INTEGER_WORDS.test(token.text)) integerWords.push(token.text);
    else if (token.text === '__at') parser.grammar.readConditional(parser);
    else if (spaceOf(token) && !hasType) leadingSpace = token;
    else if (/^(struct|union|enum)$/.test(token.text)) {
      const { type, tag, body } = readTagged(parser, token);
      whole = type;
      if (tag) tokens.push(tag);
      else untaggedBody = body;
    } else qualifiers = { ...qualifiers, ...qualifierOf(token) };
  }
  const word = (pattern: RegExp): Token | undefined => tokens.find(({ text }) => pattern.test(text));
  return {
    first,
    tokens,
    type: qualified(whole ?? integerOf(integerWords), qualifiers),
    storage: word(/^(typedef|extern|static)$/)?.text as Specifiers['storage'],
    register: word(/^(__)?(sfr|sfr16|sfr32|sbit)$/),
    leadingSpace,
    untaggedBody,
    hasType: whole !== undefined || integerWords.length > 0,
    isInline: word(/^inline$/) !== undefined,
  };
}

/** Tells by its text whether a file is 8051 assembly. Many languages share the endings .asm, .inc, .s and .src. */

/**
 * - `8051`: it has lines that speak for the 8051, and they are not drowned by others.
 * - `possible`: every line would do for the 8051 and for other processors. An empty file is one.
 * - `doubtful`: one line would not, which may be a slip or half typed.
 * - `foreign`: more would not.
 */
export type Verdict = '8051' | 'possible' | 'doubtful' | 'foreign';

const MOST_LINES = 2000;
const LONGEST_LINE = 200;
/** Calls of macros are unknown lines too, and some sources consist mostly of them. */
const UNKNOWN_LINES_PER_PROOF = 10;

const anyOf = (...patterns: string[]): RegExp => new RegExp(patterns.join('|'), 'i');
const words = (list: string): string => `(?:${list.replaceAll(' ', '|')})(?![\\w$])`;

const COMMENT_OR_STRING = /"[^"\n]*"|'[^'\n]*'|\/\*[^]*?\*\/|(?:;|\/\/|^\*).*/gm;
const LABEL = /^[\w?$.@%]+\s*::?\s*/;
/** Some dialects need no colon after a label. */
const START = String.raw`^(?:[\w?$]+\s+)?`;

/** What hardly any other processor has. */
const PROOF = anyOf(
  String.raw`${START}(?:${words('cjne ajmp acall jbc xchd')}|(?:mul|div)\s+ab$|(?:subb|movc)\s+a\s*,|jn?b\s+[^,]+,)`,
  String.raw`${START}(?:anl|orl|xrl|movx|djnz)\s+[^,]+,`,
  String.raw`${START}(?:mov|setb|clr|cpl|inc|dec|push|pop)\s.*\b${words('dptr tmod scon sbuf acc psw p[0-3] t[hlr][01]')}`,
  String.raw`^[\w?]+\s+(?:(?:bit|data|[ix]data)\s+[\da-f]\w*(?:\.\d)?$|segment\s+${words('code bit [ix]?data')})`,
  String.raw`^\w+\s+\.?${words('equ bit set reg')}\s*(?:p[0-7]|acc|psw)[.^][0-7]$`,
  String.raw`^${words('sfr sbit')}\s+\w+\s*=|^[bcdix]seg\s+at\s|^\$\s*(?:no)?mod\w+$|\s-mmcs51\b`,
);

/** What a few others have too. */
const HINT = anyOf(
  String.raw`${START}(?:mov|addc?|xch)\s+(?:a\s*,|[^,]+,\s*a$)`,
  String.raw`${START}(?:${words('sjmp ljmp lcall')}\s+[^,*]+$|setb\s|(?:clr|cpl)\s+c$|da\s+a$)`,
  String.raw`${START}mov\s+(?:\d\w*h\s*,|@r[01]\s*,|[^,]+,\s*#\s*\d\w*h$)`,
);

const DIRECTIVES =
  'org end equ set bit data [ix]data code d[bwsd] dbit byte word ascii[z]? blkb [bcdirx]seg using name public extrn ' +
  'extern globl module area macro endm(?:ac)? local rept if(?:n?def)? else(?:if)? elif endif include define undef';
const COMMON = anyOf(
  String.raw`${START}[.#]?${words(DIRECTIVES)}`,
  String.raw`${START}(?:${words('nop reti?')}$|${words('inc dec clr cpl r[lr]c? swap push pop call jmp jn?[cz]')}\s+[^,]+$|mov\s+[^,]+,[^,]+$)`,
  String.raw`^\$\s*[a-z]+\s*(?:\(.*\))?$|^\w+\s*=\s*[\w ()+*<|-]+$`,
);

/** Operands that make an instruction another processor's, however familiar its mnemonic is. */
const OTHER_REGISTERS = words('[er]?[a-d]x [er]?[sd]i [er]bp [er]sp [a-d][hl] [cdes]s hl bc de af');
const OTHER_OPERANDS = anyOf(
  String.raw`^${words('mov push pop inc dec setb call jmp')}\s(?:.*[[%]|(?:.*,)?\s*${OTHER_REGISTERS})`,
);

export function recognise(text: string): Verdict {
  let [lines, proofs, hints, unknown] = [0, 0, 0, 0];
  const code = text.replace(COMMENT_OR_STRING, (found) => (/^["']/.test(found) ? '0' : ' '));
  for (const line of code.split(/[\r\n]+/)) {
    const statement = line.trim().slice(0, LONGEST_LINE).replace(LABEL, '');
    if (statement === '') continue;
    if (PROOF.test(statement)) proofs++;
    else if (OTHER_OPERANDS.test(statement)) unknown++;
    else if (HINT.test(statement)) hints++;
    else if (!COMMON.test(statement)) unknown++;
    if (++lines === MOST_LINES) break;
  }
  if (proofs + hints > 0 && UNKNOWN_LINES_PER_PROOF * proofs + hints >= unknown) return '8051';
  return unknown === 0 ? 'possible' : unknown === 1 ? 'doubtful' : 'foreign';
}

/** Whether a source has a line that includes a file of this name. */
export function includes(source: string, fileName: string): boolean {
  const lines = source.toLowerCase().match(/^[^;\n]*\binclude\b.*/gm) ?? [];
  return lines.some((line) =>
    line.split(/["'<>()/\\;]|\binclude\b/).some((part) => part.trim() === fileName.toLowerCase()),
  );
}

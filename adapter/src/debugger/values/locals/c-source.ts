/** What the text of a C function says about one of its variables. It is a matter of patterns: nothing is compiled. */

export interface Usage {
  /** It is static or volatile, or its address is taken, so the compiler keeps it in memory throughout. */
  readonly staysInHome: boolean;
  readonly isStatic: boolean;
  /** The numbers of the lines that assign it. */
  readonly assignments: readonly number[];
  /** Those where a `for` counts it upwards. */
  readonly countsUp: readonly number[];
  /** The lines that pass it to what looks like a macro, which may assign it. */
  readonly macros: readonly number[];
}

const ASSIGNS = String.raw`(?:[-+*/%&|^]|<<|>>)?=(?!=)`;
const LONGEST_LINE = 1000;

/** The lines of a source, with comments and the contents of literals blanked. */
export function codeLines(text: string): string[] {
  return text
    .replace(/\/\*[^]*?(?:\*\/|$)|\/\/.*|"(?:[^"\\\n]|\\.){0,9999}"|'(?:[^'\\\n]|\\.){0,9}'/g, (hidden) =>
      hidden.replace(/[^\n]+/g, ' '),
    )
    .split('\n')
    .map((line) => line.replace(/\s+/g, ' ').slice(0, LONGEST_LINE));
}

function wordPattern(name: string): string {
  return String.raw`(?<![\w.]|-> ?)${name.replace(/\W/g, '.')}\b`;
}

function assigns(line: string, name: string): boolean {
  const word = wordPattern(name);
  const declares = /^ ?(?!else\b|do\b|return\b)\w+[ *]+\w/.test(line);
  return [
    String.raw`(?<!\* ?)${word} ?${ASSIGNS}`,
    String.raw`${word} ?(\+\+|--)|(\+\+|--) ?${word}(?! ?(\.|\[|->))`,
    String.raw`(?<![\w*] ?)\( ?${word} ?\) ?(${ASSIGNS}|\+\+|--)`,
    // `*p = 0` leaves p alone, but `char *p = 0` and `void (*p)(void) = 0` do not.
    String.raw`\(\* ?${word} ?\) ?\(.*\) ?=(?!=)`,
    ...(declares ? [String.raw`[\w,] ?[* ]*\* ?${word} ?=(?!=)`] : []),
  ].some((pattern) => new RegExp(pattern).test(line));
}

/** `first` and `last` are line numbers, from 1. */
export function usageOf(lines: readonly string[], first: number, last: number, name: string): Usage {
  const word = wordPattern(name);
  const mentions = new RegExp(word);
  const numbers = Array.from({ length: Math.min(last, lines.length) - first + 1 }, (_, index) => first + index).filter(
    (number) => mentions.test(lines[number - 1]),
  );
  const matching = (pattern: string): number[] =>
    numbers.filter((number) => new RegExp(pattern).test(lines[number - 1]));
  const declarator = String.raw`(?:[^;(){}*=]*|[^;(){}*]*, ?)${word} ?[,;=)]`;
  const isStatic = matching(String.raw`\bstatic (?:[^;(){}=]*|[^;(){}]*,[ *]*)${word} ?[,;=]`).length > 0;
  return {
    isStatic,
    staysInHome:
      isStatic ||
      matching(String.raw`\bvolatile\b${declarator}`).length > 0 ||
      matching(String.raw`(?:[(,=?:]|\* ?\)|return) ?& ?${word}(?! ?(\[|->))`).length > 0,
    assignments: numbers.filter((number) => assigns(lines[number - 1], name)),
    countsUp: matching(String.raw`\bfor ?\(.*;.*;.*(${word} ?(\+\+|\+=|=.*\+)|\+\+ ?${word})`),
    macros: matching(String.raw`\b[A-Z][A-Z\d_]* ?\((.*[,(])? ?${word} ?[,)]`),
  };
}

/** Whether a line is more than one assignment, so that the last write to a register need not be this variable's. */
export function assignsSeveral(line: string): boolean {
  const targets = [
    ...line.matchAll(new RegExp(String.raw`(?<![\w.*>])(\w+) ?(?:${ASSIGNS}|\+\+|--)|(?:\+\+|--) ?(\w+)`, 'g')),
  ];
  return new Set(targets.map((match) => match[1] ?? match[2])).size > 1;
}

/** The names of a function's parameters, from the definition whose body starts at or near line `near`. */
export function parametersOf(lines: readonly string[], near: number, name: string): string[] | undefined {
  const text = lines.slice(Math.max(0, near - 12), near + 12).join(' ');
  const inParentheses = String.raw`(?:[^(){};]|\((?:[^(){};]|\([^(){};]*\))*\))*`;
  // In the old style the declarations follow a list of bare names.
  const head = String.raw`\((${inParentheses})\)(?:[\w ]|\(\w*\))*\{|\(([\w, ]+)\)(?: ?\w[\w ,*[\]]*;)+ ?\{`;
  const [, modern, old] = new RegExp(`${wordPattern(name)} ?(?:${head})`).exec(text) ?? [];
  return (modern ?? old)
    ?.replace(/\([\w ]*\*[\w *]*?\b(\w+) ?(?:\[\w*\] ?)*\)(?: ?\((?:[^()]|\([^()]*\))*\))?[^,]*/g, ' $1')
    .replace(/\((?:[^()]|\([^()]*\))*\)[^,]*|\[.*?]/g, '')
    .split(',')
    .map((declaration) => /\w+(?= *$)/.exec(declaration)?.[0] ?? '')
    .filter((parameter) => parameter !== '' && parameter !== 'void');
}

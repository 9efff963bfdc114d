/** Reads the operations of one function from a file that `--dump-i-code` has written. */
import type { Operand, Operation, OperationKind } from '../../intermediate';
import type { Location } from '../../types';
import { parseType, type FindStruct } from './types';

export interface Symbols {
  readonly findStruct: FindStruct;
  /** The storage of a variable, of spilt temporaries, or of one of the bit registers b0-b7. */
  locate(symbol: string): Location;
}

/** An operation's comment in the listing, with the address of the first instruction after it. */
export interface Mark {
  readonly sequence: number;
  readonly address: number;
}

/** Line, place in the generated code, key and text. Inline assembly leaves the next operation on its own last line. */
const OPERATION = /\(l(\d+):s(\d+):k(\d+):[^()\n]*\)\t((?:(?!\(l\d+:s\d+:k).)*)/g;
const TYPE = String.raw`\{((?:[^{}]|\{\d+,\d+\})*)\}`;
const OPERAND = new RegExp(
  String.raw`([\w$]+) \[k\d[^\]]*\]\{([^{}]*)\}${TYPE}(?:\{ sir@ ([^}]+)\})?(?:\[([^\]]*)\])?|(-?\d[\w.+-]*) ${TYPE}`,
  'g',
);

/** An operation's text with `#` for each operand. The first form that fits counts; its group is the operator. */
const FORMS: readonly (readonly [RegExp, OperationKind])[] = [
  [/^\w+\(\$\d+\) :$/, 'label'],
  [/^goto \w+\(\$\d+\)$/, 'goto'],
  [/^if # ([=!]=) 0 goto \w+\(\$\d+\)$/, 'branch'],
  [/^jtab\s/, 'switch'],
  [/^ret\b/, 'return'],
  [/^(?:# = )?p?call #$/, 'call'],
  [/^(?:send|push) #(?!\{parmPush = 0)/, 'argument'],
  [/^# = recv\b/, 'parameter'],
  [/^# := #$/, 'copy'],
  [/^# = \(.*\)#$/, 'cast'],
  [/^# = &\[# , #\]$/, 'address'],
  [/^# = @\[#(?: \+ #)?\]$/, 'load'],
  [/^\*\(#\) :?= /, 'store'],
  [/^# = (?:# )?([-+*/%&|^~<>]|<<|>>|[<>=!]=|not) #$/, 'arithmetic'],
  [/^(?:# :?= |e?proc #|critical_|dummy|push |pop )/, 'other'],
];

function locationOf(name: string, place: string | undefined, symbols: Symbols): Location {
  const parts = place?.trim().split(' ') ?? [];
  if (parts.length === 0 || !parts.every((part) => /^r[0-7]$/.test(part))) return symbols.locate(parts[0] ?? name);
  return { kind: 'registers', registers: parts.map((part) => Number(part[1])) };
}

function operandOf(match: readonly (string | undefined)[], symbols: Symbols): Operand {
  const [, name, flags, type, standsFor, place, literal, literalType] = match;
  return {
    ...parseType(type ?? literalType!, symbols.findStruct),
    name,
    literal,
    standsFor,
    isTemporary: /^iTemp\d+$/.test(name ?? ''),
    isInReturnRegisters: flags?.includes('ru1') ?? false,
    isInBitRegister: /^b[0-7] $/.test(place ?? ''),
    location: name === undefined ? { kind: 'unknown' } : locationOf(name, place, symbols),
  };
}

function describe(text: string, symbols: Symbols): Omit<Operation, 'key' | 'line'> | undefined {
  const operands = [...text.matchAll(OPERAND)].map((match) => operandOf(match, symbols));
  const form = text.replace(OPERAND, '#').trim();
  const [pattern, kind] = FORMS.find(([candidate]) => candidate.test(form)) ?? [];
  // What is not understood could assign anything, or lead anywhere.
  if (!kind)
    return text.includes(' [k') || form.includes('goto') ? undefined : { kind: 'assembly', operands: [], labels: [] };
  const result = /^# :?= /.test(form) ? operands.shift() : undefined;
  const labels = [...form.matchAll(kind === 'switch' ? /; (\w+)/g : /(\w+)\(\$\d+\)/g)].map(([, label]) => label);
  return { kind, operator: pattern!.exec(form)![1], result, operands, labels };
}

/** Undefined if any of it is not understood. Only the last dump has the sequence numbers that `marks` have. */
export function parseOperations(dump: string, symbols: Symbols, marks: readonly Mark[] = []): Operation[] | undefined {
  const blocks = dump
    .split(/^Basic Block /m)
    .slice(1)
    .filter((block) => !/^(?!_return ).* noPath/.test(block));
  const numberOf = (block: string): number => Number(/\bbb:(\d+)/.exec(block)?.[1]);
  const operations: Operation[] = [];
  let placed = 0;
  for (const block of blocks.sort((a, b) => numberOf(a) - numberOf(b))) {
    for (const [, line, sequence, key, text] of block.matchAll(OPERATION)) {
      const described = describe(text, symbols);
      if (!described) return undefined;
      // Some labels have no mark, and the pushes that free a register share one number.
      const address = marks[placed]?.sequence === Number(sequence) ? marks[placed++].address : undefined;
      operations.push({ ...described, key: Number(key), line: Number(line), address });
    }
  }
  const isWhole = operations[0]?.labels[0] === '_entry' && new Set(blocks.map(numberOf)).size === blocks.length;
  return isWhole ? operations : undefined;
}

/** The variables that a dump names, with their types as they are printed. */
export function variablesIn(dump: string): Map<string, string> {
  const named = [...dump.matchAll(OPERAND)].filter(([, name]) => name !== undefined && !name.startsWith('iTemp'));
  return new Map(named.map(([, name, , type]) => [name, type]));
}

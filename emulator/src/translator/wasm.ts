/** Just enough of WebAssembly's binary format. Every value is an i32; an expression is the code that pushes it. */

/** Any object names a block; a branch to it leaves the block, or repeats it if it is a loop. */
export type Label = object;
type Marker = { readonly open: Label } | { readonly close: true } | { readonly depthOf: Label };
export type Code = number | Marker | Uint8Array | readonly Code[];
/** An expression, or a number that stands for its constant. */
export type Value = number | readonly Code[];

const I32 = 0x7f;
const NO_RESULT = 0x40;
const END = 0x0b;

function unsigned(value: number): Code {
  return value < 0x80 ? value : [(value & 0x7f) | 0x80, unsigned(value >>> 7)];
}

function signed(value: number): Code {
  return value >= -0x40 && value < 0x40 ? value & 0x7f : [(value & 0x7f) | 0x80, signed(value >> 7)];
}

function push(value: Value): readonly Code[] {
  return typeof value === 'number' ? [0x41, signed(value)] : value;
}

function binary(opcode: number): (first: Value, ...rest: Value[]) => Value {
  return (first, ...rest) => [push(first), rest.map((value) => [push(value), opcode])];
}

export const equal = binary(0x46);
export const unequal = binary(0x47);
export const less = binary(0x48);
export const greater = binary(0x4a);
export const add = binary(0x6a);
export const subtract = binary(0x6b);
export const multiply = binary(0x6c);
export const divide = binary(0x6e);
export const remainder = binary(0x70);
export const and = binary(0x71);
export const or = binary(0x72);
export const xor = binary(0x73);
export const shiftLeft = binary(0x74);
export const shiftRight = binary(0x76);
export const isZero = (value: Value): Value => [push(value), 0x45];
export const countOnes = (value: Value): Value => [push(value), 0x69];
export const choose = (test: Value, yes: Value, no: Value): Value => [push(yes), push(no), push(test), 0x1b];
export const smaller = (a: Value, b: Value): Value => choose(less(a, b), a, b);

function load(opcode: number): (base: number, index?: Value) => Value {
  return (base, index = 0) => [push(index), opcode, 0, unsigned(base)];
}

function store(opcode: number): (base: number, index: Value, value: Value) => Code {
  return (base, index, value) => [push(index), push(value), opcode, 0, unsigned(base)];
}

export const load8 = load(0x2d);
export const load16 = load(0x2f);
export const load32 = load(0x28);
export const store8 = store(0x3a);
export const store32 = store(0x36);

export interface Local {
  readonly get: Value;
  set(value: Value): Code;
}

export function local(index: number): Local {
  return { get: [0x20, index], set: (value) => [push(value), 0x21, index] };
}

const CLOSE: Code = [END, { close: true }];

export const block = (label: Label, ...body: Code[]): Code => [0x02, NO_RESULT, { open: label }, body, CLOSE];
export const loop = (label: Label, ...body: Code[]): Code => [0x03, NO_RESULT, { open: label }, body, CLOSE];
export const when = (test: Value, ...body: Code[]): Code => [push(test), 0x04, NO_RESULT, { open: {} }, body, CLOSE];
export const branch = (label: Label): Code => [0x0c, { depthOf: label }];
export const tailCall = (index: number, values: readonly Value[]): Code => [values.map(push), 0x12, unsigned(index)];

/** A `switch` whose cases fall through. A case can branch to the label of any later one. */
export function cases(selector: Value, arms: readonly { label: Label; body: Code }[], otherwise: Label): Code {
  const targets = [...arms.map(({ label }) => label), otherwise].map((label) => ({ depthOf: label }));
  return [
    arms.map(({ label }) => [0x02, NO_RESULT, { open: label }]).reverse(),
    [push(selector), 0x0e, unsigned(arms.length), targets],
    arms.map(({ body }) => [CLOSE, body]),
  ];
}

const isSequence = Array.isArray as (code: Code) => code is readonly Code[];

export function encode(whole: Code): Uint8Array<ArrayBuffer> {
  let bytes = new Uint8Array(64);
  let length = 0;
  const labels: Label[] = [];
  const reserve = (count: number): void => {
    const full = bytes;
    if (length + count > full.length) (bytes = new Uint8Array(2 * length + count)).set(full);
  };
  const append = (code: Code): void => {
    if (typeof code === 'number') {
      reserve(1);
      bytes[length++] = code;
    } else if (isSequence(code)) {
      for (let index = 0; index < code.length; index++) append(code[index]);
    } else if (code instanceof Uint8Array) {
      reserve(code.length);
      bytes.set(code, length);
      length += code.length;
    } else if ('open' in code) labels.push(code.open);
    else if ('close' in code) labels.pop();
    else append(unsigned(labels.length - 1 - labels.lastIndexOf(code.depthOf)));
  };
  append(whole);
  return bytes.slice(0, length);
}

function sized(content: Code): Code {
  const bytes = encode(content);
  return [unsigned(bytes.length), bytes];
}

const list = (items: readonly Code[]): Code => [unsigned(items.length), items];
const name = (text: string): Code => list([...text].map((character) => character.charCodeAt(0)));

export type Routine = (argument: number) => number;

/**
 * Compiles functions that share `memory`, and returns the first. It has one parameter and the others have `parameters`,
 * which count among their `locals`. All have one result.
 */
export function compile(
  first: Code,
  others: readonly Code[],
  parameters: number,
  locals: number,
  memory: WebAssembly.Memory,
): Routine {
  const type = (count: number): Code => [0x60, list(Array<number>(count).fill(I32)), list([I32])];
  const body = (code: Code, count: number): Code => sized([list([[locals - count, I32]]), code, END]);
  const bytes = encode([
    [0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0],
    [1, sized(list([type(1), type(parameters)]))],
    [2, sized(list([[name('chip'), name('memory'), 2, 0, 0]]))],
    [3, sized(list([0, ...others.map(() => 1)]))],
    [7, sized(list([[name('first'), 0, 0]]))],
    [10, sized(list([body(first, 1), ...others.map((code) => body(code, parameters))]))],
  ]);
  const module = new WebAssembly.Module(bytes);
  return new WebAssembly.Instance(module, { chip: { memory } }).exports.first as Routine;
}

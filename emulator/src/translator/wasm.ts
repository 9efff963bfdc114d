/** Just enough of WebAssembly's binary format. Every value is an i32; an expression is the code that pushes it. */

/** Any object names a block; a branch to it leaves the block, or repeats it if it is a loop. */
export type Label = object;
interface Marker {
  readonly kind: 'open' | 'close' | 'depth';
  readonly label: Label;
}
export type Code = number | Marker | Uint8Array | readonly Code[];
/** An expression, or a number that stands for its constant. */
export type Value = number | readonly Code[];

const I32 = 0x7f;
const NO_RESULT = 0x40;
const FUNCTION_REFERENCE = 0x70;
const ELSE = 0x05;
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

function binary(opcode: number): (first: Value, second: Value, ...more: Value[]) => Value {
  const apply = (a: Value, b: Value): Value => [push(a), push(b), opcode];
  return (first, second, ...more) => more.reduce(apply, apply(first, second));
}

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

const open = (label: Label): Marker => ({ kind: 'open', label });
const depthOf = (label: Label): Marker => ({ kind: 'depth', label });
const CLOSE: Code = [END, { kind: 'close', label: {} }];

export const block = (label: Label, ...body: Code[]): Code => [0x02, NO_RESULT, open(label), body, CLOSE];
export const loop = (label: Label, ...body: Code[]): Code => [0x03, NO_RESULT, open(label), body, CLOSE];
export const when = (test: Value, ...body: Code[]): Code => [push(test), 0x04, NO_RESULT, open({}), body, CLOSE];
export const either = (test: Value, yes: Code, no: Code): Code => when(test, yes, ELSE, no);
export const branch = (label: Label): Code => [0x0c, depthOf(label)];
export const call = (index: number, values: readonly Value[]): Value => [values.map(push), 0x10, unsigned(index)];
export const tailCall = (index: number, values: readonly Value[]): Code => [values.map(push), 0x12, unsigned(index)];

/** Goes on in the function at a place in the table. */
export function tailCallListed(place: Value, values: readonly Value[]): Code {
  return [values.map(push), push(place), 0x13, values.length, 0];
}

/** A `switch` whose cases fall through. A case can branch to the label of any later one. */
export function cases(selector: Value, arms: readonly { label: Label; body: Code }[], otherwise: Label): Code {
  const targets = [...arms.map(({ label }) => label), otherwise].map(depthOf);
  return [
    arms.map(({ label }) => [0x02, NO_RESULT, open(label)]).reverse(),
    [push(selector), 0x0e, unsigned(arms.length), targets],
    arms.map(({ body }) => [CLOSE, body]),
  ];
}

const isSequence = Array.isArray as (code: Code) => code is readonly Code[];

class Encoder {
  bytes = new Uint8Array(0x1000);
  length = 0;
  private readonly labels: Label[] = [];

  append(code: Code): void {
    if (typeof code === 'number') {
      this.reserve(1)[this.length++] = code;
    } else if (isSequence(code)) {
      for (let index = 0; index < code.length; index++) {
        const item = code[index];
        if (typeof item === 'number' && this.length < this.bytes.length) this.bytes[this.length++] = item;
        else this.append(item);
      }
    } else if (code instanceof Uint8Array) {
      this.reserve(code.length).set(code, this.length);
      this.length += code.length;
    } else if (code.kind === 'open') this.labels.push(code.label);
    else if (code.kind === 'close') this.labels.pop();
    else this.append(unsigned(this.labels.length - 1 - this.labels.lastIndexOf(code.label)));
  }

  private reserve(count: number): Uint8Array {
    const { bytes, length } = this;
    if (length + count > bytes.length) (this.bytes = new Uint8Array(2 * length + count)).set(bytes);
    return this.bytes;
  }
}

export function encode(code: Code): Uint8Array<ArrayBuffer> {
  const encoder = new Encoder();
  encoder.append(code);
  return encoder.bytes.slice(0, encoder.length);
}

function sized(content: Code): Code {
  const bytes = encode(content);
  return [unsigned(bytes.length), bytes];
}

const list = (items: readonly Code[]): Code => [unsigned(items.length), items];
const name = (text: string): Code => list([...text].map((character) => character.charCodeAt(0)));

/** It has one result. Its parameters count among its locals. */
export interface Procedure {
  readonly parameters: number;
  readonly locals: number;
  readonly code: Code;
}

/** What the modules of one machine share. */
export interface Imports {
  readonly memory: WebAssembly.Memory;
  readonly table: WebAssembly.Table;
  /** Function 0. */
  readonly callback: (a: number, b: number) => number;
}

export type Routine = (argument: number) => number;

/** Compiles a module whose functions are numbered from 1, and returns the first. `listed` are added to the table. */
export function compile(imports: Imports, own: readonly Procedure[], listed: readonly Procedure[]): Routine {
  const all = [...own, ...listed];
  // Type n has n parameters.
  const types = Array.from({ length: 1 + Math.max(2, ...all.map(({ parameters }) => parameters)) }, (_, count) => [
    0x60,
    list(Array<number>(count).fill(I32)),
    list([I32]),
  ]);
  const imported = (field: keyof Imports, ...kind: number[]): Code => [name('chip'), name(field), kind];
  const firstPlace = imports.table.grow(listed.length);
  const listedNumbers = listed.map((_, index) => unsigned(1 + own.length + index));
  const bytes = encode([
    [0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0],
    [1, sized(list(types))],
    [
      2,
      sized(
        list([imported('callback', 0, 2), imported('table', 1, FUNCTION_REFERENCE, 0, 0), imported('memory', 2, 0, 0)]),
      ),
    ],
    [3, sized(list(all.map(({ parameters }) => parameters)))],
    [7, sized(list([[name('first'), 0, 1]]))],
    [9, sized(list([[0, push(firstPlace), END, list(listedNumbers)]]))],
    [
      10,
      sized(list(all.map(({ parameters, locals, code }) => sized([list([[locals - parameters, I32]]), code, END])))),
    ],
  ]);
  return new WebAssembly.Instance(new WebAssembly.Module(bytes), { chip: { ...imports } }).exports.first as Routine;
}

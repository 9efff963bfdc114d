import { InputError, type Input } from '@probe51/emulator';
import type { Named } from '../values/chip-values';
import { formatBrief, formatScalar, formatValue, stringOf } from '../values/display';
import type { Radix } from '../values/numbers';
import { isScalar } from '../values/types';
import { cellsOf, decodeScalar, inputsToStore, read, type Context, type Subject, type Value } from '../values/value';
import { Evaluator } from './evaluator';
import { requireName } from './names';
import { isTrue } from './operators';
import { parse, type Node } from './syntax';

export { nameOfGlobal, nameOnChip, namesAt } from './names';

const SUFFIXES: Readonly<Record<string, Radix>> = { x: 'hex', b: 'binary', d: 'decimal' };

/** The bytes that a data breakpoint watches. */
export interface Place {
  readonly cells: readonly number[];
  readonly bit?: number;
  describe?(bytes: number[]): string;
}

export function placeOf(subject: Subject, value: Value): Place {
  const cells = cellsOf(subject, value);
  if (!isScalar(value.type)) return { cells };
  const describe = (bytes: number[]): string => formatScalar(subject, value, decodeScalar(value, bytes), 'decimal');
  return { cells, describe, bit: value.bits?.width === 1 && cells.length === 1 ? value.bits.bit : undefined };
}

function namesIn(node: Node): string[] {
  if (node.type === 'Identifier') return [node.name];
  const children = Object.values(node).filter((field): field is Node => typeof field === 'object' && field !== null);
  return children.flatMap(namesIn);
}

/** An expression in C, parsed once. Every fault is an `InputError`. A frame is named by its depth. */
export class Expression {
  /** What a suffix such as `,x` asks for. */
  readonly radix: Radix | undefined;
  private readonly root: Node;
  private readonly names = new Map<string, Named>();

  constructor(
    text: string,
    private readonly subject: Subject,
    /** For a request that names no frame: a local does not hide a global. */
    private readonly globalsFirst = false,
  ) {
    const [, body, suffix] = /^([^]*?)(?:, ?([xbd]))?$/i.exec(text.trim())!;
    this.radix = SUFFIXES[suffix?.toLowerCase()];
    this.root = parse(body);
  }

  /** For a value that was edited in place, where what we showed after the number may be left standing. */
  static edited(text: string, subject: Subject, globalsFirst = false): Expression {
    return new Expression(/^\s*(-?\d\w*)(?: \([^()]*\)| {2}|$)/.exec(text)?.[1] ?? text, subject, globalsFirst);
  }

  /** Throws if it names something that is unknown at this code address. */
  check(address: number): void {
    for (const name of namesIn(this.root)) this.lookUp(address, name);
  }

  value(depth = 0): Value {
    return this.evaluate(depth, false).value;
  }

  /** Also allows assignments, and returns the inputs that carry them out. */
  execute(depth = 0): { value: Value; inputs: Input[] } {
    return this.evaluate(depth, true);
  }

  isTrue(depth = 0): boolean {
    return isTrue(this.subject, this.value(depth));
  }

  number(depth = 0): number {
    return Number(read(this.subject, this.value(depth)));
  }

  show(depth = 0, radix: Radix = 'decimal'): string {
    return formatValue(this.subject, this.value(depth), this.radix ?? radix);
  }

  /** For a log message: a number alone, or a string without its quotes. */
  brief(): string {
    const value = this.value();
    const text = stringOf(this.subject, value);
    return (
      (text && !text.includes(0)
        ? String.fromCharCode(...text)
        : formatBrief(this.subject, value, this.radix ?? 'decimal')) + (value.stale ? '?' : '')
    );
  }

  place(depth = 0): Place {
    return placeOf(this.subject, this.value(depth));
  }

  /** The inputs that give its result to `target`. */
  inputsToSet(target: Value, depth = 0): Input[] {
    if (target.unavailable !== undefined) throw new InputError(`The value is unavailable: ${target.unavailable}.`);
    const { root } = this;
    if (target.pins && root.type === 'Identifier' && /^z$/i.test(root.name))
      return target.pins.map((pin) => ({ kind: 'pin', pin, level: 'z' }));
    const evaluator = this.evaluator(depth, false);
    return inputsToStore(this.subject, target, evaluator.converted(evaluator.evaluate(root), target.type));
  }

  private evaluate(depth: number, mayAssign: boolean): { value: Value; inputs: Input[] } {
    const evaluator = this.evaluator(depth, mayAssign);
    const value = evaluator.evaluate(this.root);
    return { value: evaluator.isStale ? { ...value, stale: true } : value, inputs: evaluator.inputs };
  }

  private evaluator(depth: number, mayAssign: boolean): Evaluator {
    const context: Context = { machine: this.subject.machine, program: this.subject.program, depth };
    return new Evaluator(context, (address, name) => this.lookUp(address, name), mayAssign);
  }

  private lookUp(address: number, name: string): Named {
    const key = `${address} ${name}`;
    if (!this.names.has(key)) this.names.set(key, requireName(this.subject, address, name, this.globalsFirst));
    return this.names.get(key)!;
  }
}

import type { Input } from '@probe51/emulator';
import type { Address } from '../../runtime/addresses';
import { Expression, nameOnChip } from '../expressions';
import { findChipValue } from '../values/chip-values';
import { formatValue, partsOf } from '../values/display';
import type { Radix } from '../values/numbers';
import { targetOf } from '../values/pointers';
import { isScalar, typeName } from '../values/types';
import { read, startOf, type Context, type Value } from '../values/value';

/** The moment of the stop before this one. */
export interface Moment {
  readonly cycles: number;
  readonly nanos: number;
}

export interface View extends Context {
  readonly radix: Radix;
  readonly lastStop: Moment;
}

/** One line of a tree of values. */
export interface Row {
  readonly name: string;
  readonly text: string;
  readonly type?: string;
  /** Text that evaluates to it. */
  readonly expression?: string;
  readonly value?: Value;
  readonly address?: Address;
  /** How many elements it has, if it is an array. */
  readonly length?: number;
  /** An array gives only the elements asked for. */
  readonly children?: (start?: number, count?: number) => Row[];
  readonly inputsToSet?: (text: string) => Input[];
}

export function annotated(row: Row, note: string | undefined): Row {
  return note ? { ...row, text: `${row.text}  ${note}` } : row;
}

function pointee(view: View, value: Value): Value | undefined {
  const { type } = value;
  if (type.kind !== 'pointer' || type.target.size === 0) return undefined;
  const stored = read(view, value) as bigint;
  const address = stored === 0n && type.space === 'generic' ? undefined : targetOf(view, type, stored);
  return address && { type: type.target, address, stale: value.stale };
}

function childrenOf(view: View, value: Value, expression: string | undefined): Row['children'] {
  const { type } = value;
  const operand = expression && (/^[\w$:.[\]]+$/.test(expression) ? expression : `(${expression})`);
  if (type.kind === 'array' || type.kind === 'struct') {
    const path = (name: string): string | undefined =>
      operand && operand + (type.kind === 'struct' ? `.${name}` : name);
    return (start, count) => partsOf(value, start, count).map(([name, part]) => valueRow(view, name, part, path(name)));
  }
  const target = pointee(view, value);
  if (!target) return undefined;
  const path = operand && `*${operand}`;
  return target.type.kind === 'struct'
    ? childrenOf(view, target, path)
    : () => [valueRow(view, path ?? '*', target, path)];
}

export function valueRow(view: View, name: string, value: Value, expression?: string): Row {
  const { type } = value;
  const text = formatValue(view, value, view.radix);
  const row = { name, text, type: typeName(type), expression };
  if (text.startsWith('<unavailable')) return row;
  const isSettable =
    isScalar(type) && value.readOnly === undefined && (value.number === undefined || value.set !== undefined);
  return {
    ...row,
    value,
    address: pointee(view, value)?.address ?? startOf(value),
    length: type.kind === 'array' ? type.length : undefined,
    children: childrenOf(view, value, expression),
    inputsToSet: isSettable ? (typed) => Expression.edited(typed, view).inputsToSet(value, view.depth) : undefined,
  };
}

/** For a register or bit of the chip, even if the program has given its name to something else. */
export function chipRow(view: View, name: string): Row {
  return valueRow(view, name, findChipValue(view.machine.chip, name)!.value(view), nameOnChip(view, name));
}

/** Values as text. A scalar's text starts with its number. */
import { InputError, hex } from '@probe51/emulator';
import { formatAddress } from '../../runtime/addresses';
import { readMemory } from './memory';
import { formatFloat, formatInteger, inRadix, isPrintable, quote, type Radix } from './numbers';
import { targetOf } from './pointers';
import { isScalar, wrap, type TypeOf } from './types';
import { memberOf, partOf, read, type Scalar, type Subject, type Value } from './value';

const LONGEST_STRING = 80;

/** How much of an array or struct is written out. */
interface Extent {
  readonly parts: number;
  readonly depth: number;
  readonly letters: number;
}

const PREVIEW: Extent = { parts: 8, depth: 2, letters: LONGEST_STRING };
export const WHOLE: Extent = { parts: Infinity, depth: Infinity, letters: Infinity };

function isByte(type: Value['type']): boolean {
  return type.kind === 'integer' && type.size === 1 && !type.enumeration;
}

function isText(byte: number): boolean {
  return isPrintable(byte) || [9, 10, 13].includes(byte);
}

/** All of the array but the zeros at its end, so that nothing hides behind the first. */
function textOfArray(bytes: readonly number[]): number[] | undefined {
  const text = bytes.slice(0, bytes.findLastIndex((byte) => byte !== 0) + 1);
  // What is left of a longer string may follow the end of this one. Single letters between zeros are a table.
  const isString = text.length > 0 && !text.slice(0, 2).includes(0);
  return isString && text.every((byte) => byte === 0 || isText(byte)) ? text : undefined;
}

/** The string that a character array holds, or that a character pointer leads to. */
export function stringOf(subject: Subject, value: Value): number[] | undefined {
  const { type, address } = value;
  if (type.kind === 'array')
    return isByte(type.element) && address
      ? textOfArray([...readMemory(subject.machine, address, type.size)])
      : undefined;
  if (type.kind !== 'pointer' || !isByte(type.target)) return undefined;
  const target = targetOf(subject, type, read(subject, value) as bigint);
  const bytes = target ? [...readMemory(subject.machine, target, LONGEST_STRING)] : [];
  const text = bytes.includes(0) ? bytes.slice(0, bytes.indexOf(0)) : bytes;
  const isWhole = text.length < bytes.length || bytes.length === LONGEST_STRING;
  return isWhole && text.length > 0 && text.every(isText) ? text : undefined;
}

function formatPointer(subject: Subject, type: TypeOf<'pointer'>, stored: bigint): string {
  const target = targetOf(subject, type, stored);
  if (!target) return `${hex(Number(stored), 6)} (no memory space)`;
  const number = hex(target.address, target.space === 'idata' || target.space === 'direct' ? 2 : 4);
  if (stored === 0n) return `${number} (NULL)`;
  const label = type.target.kind === 'function' ? subject.program.labelBefore(target.address) : undefined;
  return `${number} (${label?.address === target.address ? label.name : formatAddress(target)})`;
}

function enumeratorOf({ type }: Value, number: bigint): string | undefined {
  if (type.kind !== 'integer') return undefined;
  return type.enumeration?.values.find(
    ({ value }) => wrap(BigInt(value), type) === number && Math.abs(value) < 256 ** type.size,
  )?.name;
}

/** The other reading of a bit-field whose sign is not known, if there is one. */
function ifSigned({ bits, isSignUnknown }: Value, number: Scalar): string | undefined {
  const signed = bits && isSignUnknown ? BigInt.asIntN(bits.width, number as bigint) : 0n;
  return signed < 0n ? `(or ${signed}, if it is signed)` : undefined;
}

export function formatScalar(subject: Subject, value: Value, number: Scalar, radix: Radix): string {
  const { type, bits } = value;
  if (typeof number === 'number') return formatFloat(number);
  if (type.kind === 'pointer') return formatPointer(subject, type, number);
  if (type.kind === 'bit') return `${number}`;
  // A count of cycles would otherwise get sixteen digits.
  const width =
    bits?.width ?? (type.size === 8 && number >= 0n ? Math.max(8, number.toString(2).length) : 8 * type.size);
  const name = enumeratorOf(value, number);
  return name ? `${inRadix(number, width, radix)} (${name})` : formatInteger(number, width, radix);
}

/** The elements or members of a value, with their names. */
export function partsOf(value: Value, start = 0, count = Infinity): [string, Value][] {
  const { type } = value;
  if (type.kind === 'struct')
    return type.members.slice(start, start + count).map((member) => [member.name, memberOf(value, member)]);
  if (type.kind !== 'array') return [];
  return Array.from({ length: Math.max(0, Math.min(count, type.length - start)) }, (_, offset) => [
    `[${start + offset}]`,
    partOf(value, type.element, (start + offset) * type.element.size),
  ]);
}

/** The number or string alone, as in a preview or a log message. */
export function formatBrief(subject: Subject, value: Value, radix: Radix, extent = PREVIEW): string {
  const { type } = value;
  if (isScalar(type)) {
    const number = read(subject, value);
    if (typeof number === 'number' || type.kind === 'bit') return formatScalar(subject, value, number, radix);
    return (
      enumeratorOf(value, number) ??
      inRadix(number, value.bits?.width ?? 8 * type.size, type.kind === 'pointer' ? 'hex' : radix)
    );
  }
  if (type.kind !== 'array' && type.kind !== 'struct') return value.address ? formatAddress(value.address) : type.kind;
  const text = stringOf(subject, value);
  if (text) return quote(text.slice(0, extent.letters), '"') + (text.length > extent.letters ? '…' : '');
  if (extent.depth === 0) return '{…}';
  const inner = { ...extent, depth: extent.depth - 1 };
  const parts = partsOf(value, 0, extent.parts + 1).map(([name, part], index) => {
    if (index === extent.parts) return '…';
    return (type.kind === 'struct' ? `${name} = ` : '') + formatBrief(subject, part, radix, inner);
  });
  return `{${parts.join(', ')}}`;
}

export function formatValue(subject: Subject, value: Value, radix: Radix, extent = PREVIEW): string {
  if (value.unavailable !== undefined) return `<unavailable: ${value.unavailable}>`;
  try {
    const text = value.type.kind === 'pointer' ? stringOf(subject, value) : undefined;
    const shown = isScalar(value.type)
      ? formatScalar(subject, value, read(subject, value), radix)
      : formatBrief(subject, value, radix, extent);
    const doubt = value.untyped ? '(its first byte: the type is not known)' : value.stale && '(possibly stale)';
    return [shown, text && quote(text, '"'), value.isSignUnknown && ifSigned(value, read(subject, value)), doubt]
      .filter(Boolean)
      .join(' ');
  } catch (error) {
    if (error instanceof InputError) return `<unavailable: ${error.message}>`;
    throw error;
  }
}

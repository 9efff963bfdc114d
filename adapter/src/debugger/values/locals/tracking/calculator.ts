/** What the operations of the intermediate code compute, as terms. */
import type { Operand, Operation, Type } from '../../../../firmware';
import { SDCC_TAGS } from '../../pointers';
import { constant, isSigned, type Bytes, type Terms } from './terms';

/** Before optimisation a temporary for an address may bear the type of what lies there. */
const SIZE_IF_UNKNOWN = 4;
const UNARY = /^(not|~|-)$/;
const ON_BYTES_ALONE = /^[-+*&|^]$/;

function isWhole(type: Type | undefined): boolean {
  return type?.kind === 'integer' || type?.kind === 'bit';
}

export function sizeOf({ type }: Operand): number {
  return type && type.size > 0 && type.size <= 8 ? type.size : SIZE_IF_UNKNOWN;
}

export class Calculator {
  constructor(private readonly terms: Terms) {}

  literal(operand: Operand): Bytes {
    const text = operand.literal!;
    const isExact = operand.type?.kind !== 'float' && /^0x[\da-f]+$/i.test(text);
    if (isExact || text === '0') return constant(BigInt(text), sizeOf(operand));
    return this.terms.opaque(text, sizeOf(operand));
  }

  /** Undefined if the result does not follow from the operands. */
  resultOf({ kind, operator, operands, result }: Operation, values: readonly Bytes[]): Bytes | undefined {
    if (!result) return undefined;
    if (kind === 'copy' || kind === 'cast' || operator === 'cast')
      return this.converted(values[0], operands[0], result);
    if (kind === 'address') return this.addressOf(operands[0], operands[1], result);
    if (operator === undefined || (kind !== 'arithmetic' && kind !== 'call')) return undefined;
    const size = sizeOf(result);
    const fits = operands.every(({ type }, index) => type?.size === values[index].length);
    const types = [result, ...operands].map(({ type }) => type);
    const isKnown = UNARY.test(operator) ? operands.length === 1 || operator === '-' : operands.length === 2;
    const isExact =
      fits &&
      isKnown &&
      types.every(isWhole) &&
      !(result.isBoolean && !/^([<>=!]=?|not)$/.test(operator)) &&
      !this.mixesSigns(operator, operands);
    if (isExact) return this.wholeResult(operator, operands, values, size);
    if (
      fits &&
      result.type?.kind === 'pointer' &&
      operands[0].type?.kind === 'pointer' &&
      isWhole(operands[1]?.type) &&
      values[0].length === size &&
      /^[-+]$/.test(operator)
    ) {
      // The byte that names the space stays.
      return [...this.terms.arithmetic(operator, operands, values, Math.min(2, size)), ...values[0].slice(2)];
    }
    const inputs = values.map((bytes, index) => `${isSigned(operands[index].type)} ${bytes.join()}`);
    return this.terms.opaque(
      `${result.type?.kind} ${operator} ${(/^[+*]$/.test(operator) ? inputs.sort() : inputs).join(' ')}`,
      size,
    );
  }

  /** The value that `to` gets from `from`. */
  converted(bytes: Bytes, from: Operand, to: Operand): Bytes {
    const { terms } = this;
    const [size, source, target] = [sizeOf(to), from.type, to.type];
    if (source?.kind === 'float' || target?.kind === 'float' || !source || !target) {
      const isSame = source?.kind === 'float' && target?.kind === 'float';
      return isSame
        ? bytes
        : target && source
          ? terms.opaque(
              `${source.kind} ${isSigned(source)} ${bytes.join()} to ${target.kind} ${isSigned(target)} ${to.isBoolean}`,
              size,
            )
          : terms.fresh(size);
    }
    if (to.isBoolean && !from.isBoolean)
      return terms.truthOf(bytes.slice(0, source.kind === 'pointer' ? 2 : undefined));
    if (size <= bytes.length) return bytes.slice(0, size);
    if (isWhole(source) && isWhole(target) && source.size === bytes.length)
      return terms.resized(bytes, isSigned(source), size);
    if (
      source.kind === 'pointer' &&
      target.kind === 'pointer' &&
      size === 3 &&
      source.space in SDCC_TAGS &&
      source.space !== 'pdata'
    )
      return [...terms.resized(bytes, false, 2), SDCC_TAGS[source.space as keyof typeof SDCC_TAGS]];
    const isNull = from.literal !== undefined && bytes.every((term) => term === 0);
    return isNull
      ? constant(0n, size)
      : [...bytes, ...terms.opaque(`beyond ${source.kind} ${bytes.join()}`, size - bytes.length)];
  }

  /** Then C would convert one of them first, to a type that is not printed. */
  private mixesSigns(operator: string, operands: readonly Operand[]): boolean {
    const isNatural = ({ type, literal }: Operand): boolean =>
      !isSigned(type) || (literal !== undefined && BigInt.asIntN(8 * type!.size, BigInt(literal)) >= 0n);
    const ignoresSigns = ON_BYTES_ALONE.test(operator) || operator === '<<' || operator === '>>';
    return !ignoresSigns && !operands.every(isNatural) && !operands.every(({ type }) => isSigned(type));
  }

  private wholeResult(operator: string, operands: readonly Operand[], values: readonly Bytes[], size: number): Bytes {
    const [[operand], [value]] = [operands, values];
    if (operands.length === 2) return this.terms.arithmetic(operator, operands, values, size);
    if (operator === 'not') return this.terms.arithmetic('==', [operand, operand], [value, [0]], size);
    return this.terms.arithmetic('-', [operand, operand], [constant(operator === '~' ? -1n : 0n, size), value], size);
  }

  private addressOf({ name, location }: Operand, offset: Operand, result: Operand): Bytes {
    const size = sizeOf(result);
    const isKnown = location.kind === 'static' && result.type?.kind === 'pointer' && size <= 2 && offset.literal;
    return isKnown
      ? constant(BigInt(location.address) + BigInt(offset.literal), size)
      : this.terms.opaque(`&${name} ${offset.literal}`, size);
  }
}

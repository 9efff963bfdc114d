import { FUNCTION_TYPE, VOID_TYPE, arrayOf, type Member, type PointerSpace, type Type } from '../types';
import { BASIC_TYPES } from './model';

export interface Field {
  readonly name: string;
  readonly offset: number;
  readonly type: number;
}

/** A type as a record describes it, with indexes for the types that it is made of. */
export type Descriptor =
  | { readonly kind: 'array'; readonly counts: readonly number[]; readonly element: number }
  | {
      readonly kind: 'pointer';
      readonly size: number;
      readonly space: PointerSpace | undefined;
      readonly target: number;
    }
  | {
      readonly kind: 'struct';
      readonly size: number;
      readonly name: () => string;
      readonly fields: () => readonly Field[];
    }
  | { readonly kind: 'bit-field'; readonly base: number; readonly bit: number; readonly width: number }
  | { readonly kind: 'function' | 'other' };

const DEEPEST = 64;

/** Turns descriptors into types. What is not understood has no type. */
export class TypeTable {
  readonly descriptors: Descriptor[] = [];
  private readonly built = new Map<number, Type | undefined>();

  constructor(private readonly firstIndex: number) {}

  at(index: number, depth = 0): Type | undefined {
    if (index < this.firstIndex) return BASIC_TYPES[index];
    if (!this.built.has(index) && depth < DEEPEST) this.built.set(index, this.build(index, depth + 1));
    return this.built.get(index);
  }

  private build(index: number, depth: number): Type | undefined {
    const descriptor = this.descriptors[index - this.firstIndex] as Descriptor | undefined;
    switch (descriptor?.kind) {
      case 'function':
        return FUNCTION_TYPE;
      case 'array': {
        const element = this.at(descriptor.element, depth);
        const array = element && descriptor.counts.reduceRight(arrayOf, element);
        return array && array.size <= 0x10000 ? array : undefined;
      }
      case 'pointer': {
        const { size, space, target } = descriptor;
        if (space === undefined || size < 1 || size > 3) return undefined;
        return { kind: 'pointer', size, space, target: this.at(target, depth) ?? VOID_TYPE };
      }
      case 'struct': {
        const fields = descriptor.fields();
        const members: Member[] = [];
        const union =
          fields.length > 1 && fields.every(({ offset, type }) => offset === 0 && !this.bitField(type)?.bit);
        const struct: Type = {
          kind: 'struct',
          size: Math.min(descriptor.size, 0x10000),
          name: descriptor.name(),
          union,
          members,
        };
        this.built.set(index, struct);
        members.push(...fields.flatMap((field) => this.member(field, depth)).filter(({ type }) => type !== struct));
        return struct;
      }
      default:
        return undefined;
    }
  }

  private bitField(index: number): Extract<Descriptor, { kind: 'bit-field' }> | undefined {
    const descriptor = this.descriptors[index - this.firstIndex] as Descriptor | undefined;
    return descriptor?.kind === 'bit-field' ? descriptor : undefined;
  }

  private member({ name, offset, type: index }: Field, depth: number): Member[] {
    const bits = this.bitField(index);
    if (bits)
      return [
        {
          name,
          offset,
          type: { kind: 'integer', size: bits.base ? 2 : 1, signed: false },
          bits: { bit: bits.bit, width: bits.width },
          // Its sign is not recorded. No real file has confirmed its layout.
          isDoubtful: true,
        },
      ];
    const type = this.at(index, depth);
    return type ? [{ name, offset, type }] : [];
  }
}

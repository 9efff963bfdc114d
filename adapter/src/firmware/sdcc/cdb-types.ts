/** The type chains of a .cdb file, such as `{6}DA3d,DX,SC:U`. */
import {
  BIT_TYPE,
  FLOAT_TYPE,
  FUNCTION_TYPE,
  UNSIGNED_CHAR,
  VOID_TYPE,
  arrayOf,
  pointerTo,
  type PointerSpace,
  type Member,
  type Type,
} from '../types';

type Struct = { -readonly [Key in keyof Extract<Type, { kind: 'struct' }>]: Extract<Type, { kind: 'struct' }>[Key] };

const POINTERS: Record<string, PointerSpace> = {
  DG: 'generic',
  DC: 'code',
  DX: 'xdata',
  DD: 'idata',
  DI: 'idata',
  DP: 'pdata',
};
const INTEGER_SIZES = new Map(Object.entries({ SC: 1, SS: 2, SI: 2, SL: 4 }));
const LONGEST_CHAIN = 32;
const DEEPEST_STRUCT = 64;

const MEMBER = /\(\{(\d+)\}S:S\$([^$(]*)\$[^(]*\(([^()]*)\)/g;

/** The types of one module. */
export class CdbTypes {
  private readonly definitions = new Map<string, string>();
  private readonly structs = new Map<string, Struct>();
  private depth = 0;

  /** `members` is what a T: record has between its square brackets. */
  define(name: string, members: string): void {
    this.definitions.set(name, members);
  }

  parse(chain: string): Type {
    const [, size = '1', links = '', sign] = /^\{(\d+)\}(.*):([SU])$/.exec(chain) ?? [];
    const parts = links.split(',');
    return parts.length > LONGEST_CHAIN ? UNSIGNED_CHAR : this.build(parts, sign === 'S', Number(size));
  }

  /** `size` is known for the whole, and for the elements of arrays. Only it tells a long long from an int. */
  private build([link, ...rest]: readonly string[], signed: boolean, size?: number): Type {
    if (link === undefined || link === 'SV') return VOID_TYPE;
    if (link === 'DF') return FUNCTION_TYPE;
    if (Object.hasOwn(POINTERS, link)) return pointerTo(this.build(rest, signed), POINTERS[link]);
    if (link.startsWith('DA')) {
      const length = Math.min(parseInt(link.slice(2)) || 0, 0x10000);
      return arrayOf(this.build(rest, signed, size && length ? size / length : undefined), length);
    }
    if (link.startsWith('ST')) return this.struct(link.slice(2), size);
    if (link === 'SF') return FLOAT_TYPE;
    if (link === 'SX') return BIT_TYPE;
    const wanted = size !== undefined && [1, 2, 4, 8].includes(size) ? size : (INTEGER_SIZES.get(link) ?? 1);
    // A _Bool has no letter.
    return { kind: 'integer', size: wanted, signed: signed && link !== '' };
  }

  struct(name: string, size?: number): Type {
    const known = this.structs.get(name);
    if (known) return known;
    const members: Member[] = [];
    const struct: Struct = {
      kind: 'struct',
      name: /^__\d+$/.test(name) ? '' : name,
      size: size ?? 0,
      union: false,
      members,
    };
    if (this.depth === DEEPEST_STRUCT) return struct;
    this.structs.set(name, struct);
    const definition = this.definitions.get(name) ?? '';
    this.definitions.delete(name);
    const records = [...definition.matchAll(MEMBER)];
    // The size comes first, since a member may be an array of pointers back to this struct.
    struct.size ||= Math.max(
      0,
      ...records.map(([, offset, , chain]) => Number(offset) + (parseInt(chain.slice(1)) || 0)),
    );
    this.depth++;
    for (const [, offset, memberName, chain] of records) {
      const [, bit, width] = /\}SB(\d\d?)\$(\d\d?):/.exec(chain) ?? [];
      const type = this.parse(chain);
      if (type === struct) continue;
      members.push({
        name: memberName,
        offset: Number(offset),
        type,
        bits: width ? { bit: Number(bit), width: Number(width) } : undefined,
      });
    }
    this.depth--;
    struct.union = members.length > 1 && members.every(({ offset, bits }) => offset === 0 && !bits?.bit);
    return struct;
  }
}

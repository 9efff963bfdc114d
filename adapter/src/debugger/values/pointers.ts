/** Pointers as each compiler stores them. A generic pointer has a third, highest byte that names the space. */
import { InputError, hex } from '@probe51/emulator';
import type { Address } from '../../runtime/addresses';
import type { PointerSpace, TypeOf } from './types';
import { isBigEndian, type Subject } from './value';

export const SDCC_TAGS = { xdata: 0x00, idata: 0x40, pdata: 0x60, code: 0x80 };
const KEIL_TAGS = { idata: 0x00, xdata: 0x01, pdata: 0xfe, code: 0xff };

function spaceOfTag({ program }: Subject, tag: number): PointerSpace | undefined {
  const tags = isBigEndian(program) ? KEIL_TAGS : SDCC_TAGS;
  return (Object.keys(tags) as (keyof typeof tags)[]).find((space) => tags[space] === tag);
}

/** Where `MOVX @Ri` reaches at present. */
export function pagedAddress({ machine }: Subject, low: number): Address {
  return { space: 'xdata', address: (machine.cpu.page << 8) | (low & 0xff) };
}

/** Where a pointer leads; undefined if it is generic and names no space. */
export function targetOf(subject: Subject, type: TypeOf<'pointer'>, stored: bigint): Address | undefined {
  const address = Number(stored & 0xffffn);
  const space = type.space === 'generic' ? spaceOfTag(subject, Number(stored >> 16n)) : type.space;
  if (space === undefined || space === 'generic') return undefined;
  if (space === 'pdata') return pagedAddress(subject, address);
  return { space, address: space === 'idata' ? address & 0xff : address };
}

export function requireTarget(subject: Subject, type: TypeOf<'pointer'>, stored: bigint): Address {
  const target = targetOf(subject, type, stored);
  if (!target) throw new InputError(`The pointer ${hex(Number(stored), 6)} names no memory space.`);
  return target;
}

/** How a pointer of this type to that address is stored. */
export function pointerFor({ program }: Subject, type: TypeOf<'pointer'>, target: Address): bigint {
  const space = target.space === 'direct' && target.address < 0x80 ? 'idata' : target.space;
  if (type.space !== 'generic') return BigInt.asUintN(8 * type.size, BigInt(target.address));
  if (space === 'direct' || space === 'eeprom') throw new InputError('A generic pointer cannot reach SFRs or EEPROM.');
  return BigInt(((isBigEndian(program) ? KEIL_TAGS : SDCC_TAGS)[space] << 16) | target.address);
}

/** Reads SDCC's .cdb file, in the form of version 2 and in today's. */
import { forEachMatch } from '../../files/text';
import { BIT_TYPE, type Location, type Type } from '../types';
import { CdbTypes } from './cdb-types';
import { detached } from './detached';

export interface CdbSymbol {
  readonly name: string;
  readonly module: string;
  readonly visibility: 'global' | 'file' | 'local';
  /** For a local. */
  readonly functionName?: string;
  readonly level: number;
  readonly block: number;
  readonly type: Type;
  readonly location: Location;
}

export interface CdbFunction {
  readonly name: string;
  readonly module: string;
  readonly start: number;
  /** The address of its last instruction. */
  readonly last: number;
  readonly interrupt?: number;
  readonly bank: number;
}

export interface CdbLine {
  readonly file: string;
  readonly line: number;
  readonly level: number;
  readonly block: number;
  readonly address: number;
}

export interface Cdb {
  readonly modules: readonly string[];
  readonly symbols: readonly CdbSymbol[];
  readonly functions: readonly CdbFunction[];
  /** Where one line has several pieces of code in one block, only the last is here. */
  readonly lines: readonly CdbLine[];
  /** The address of every instruction. */
  readonly instructions: readonly number[];
  /** The lines of assembly modules, and perhaps of the assembly that the compiler wrote. */
  readonly assemblyLines: readonly { readonly module: string; readonly line: number; readonly address: number }[];
  /** The linker's addresses, by the whole name of each symbol. */
  readonly addresses: ReadonlyMap<string, number>;
  findStruct(module: string, name: string): Type;
}

type StaticSpace = Extract<Location, { kind: 'static' }>['space'];
const SPACES: Record<string, StaticSpace> = {
  C: 'code',
  D: 'code',
  E: 'idata',
  F: 'xdata',
  G: 'idata',
  I: 'direct',
  P: 'pdata',
};

const ASSEMBLY_LINE = /^L:A\$([^$]*)\$([1-9]\d*):([0-9A-Fa-f]{1,8})\s*$/;
const C_LINE = /^L:C\$([^$]*)\$(\d+)(?:\$([^$]*)\$([^$]*))?:([0-9A-Fa-f]{1,8})$/;
const SYMBOL = /^[SF]:(([GFL])([^$]*)\$([^$]+)\$(\d+)(?:_\d+)?\$(\d+))\(([^)]*)\),(\w?),(\d+),(-?\d+)(?:,(.*))?$/;

function locationOf(space: string, type: Type, address: number | undefined, offset: number, rest: string): Location {
  if (space === 'B') return { kind: 'stack', offset };
  if (space === 'R') {
    const names = rest.replace(/[[\]]/g, '').split(',');
    const isWhole = names.length === type.size && names.every((name) => /^r[0-7]$/.test(name));
    return isWhole ? { kind: 'registers', registers: names.map((name) => Number(name[1])) } : { kind: 'unknown' };
  }
  if (address === undefined) return { kind: 'unknown' };
  if (space === 'H' || space === 'J') return { kind: 'bit', address: address & 0xff };
  if (space === 'I' && type.size > 1) {
    return {
      kind: 'sfrs',
      addresses: Array.from({ length: Math.min(4, type.size) }, (_, n) => (address >>> (8 * n)) & 0xff),
    };
  }
  return space in SPACES ? { kind: 'static', space: SPACES[space], address: address & 0xffff } : { kind: 'unknown' };
}

/** Records that make no sense are skipped, so a damaged file gives less, never an error. `listed` fills gaps. */
export function parseCdb(
  text: string,
  listed: Iterable<[string, number]> = [],
  listedModules: readonly string[] = [],
): Cdb {
  const addresses = new Map(listed);
  const lines: CdbLine[] = [];
  const assemblyLines: Cdb['assemblyLines'][number][] = [];
  const instructions: number[] = [];
  const types = new Map<string, CdbTypes>();
  const typesOf = (module: string): CdbTypes => types.get(module) ?? types.set(module, new CdbTypes()).get(module)!;

  let module = '';
  const declarations: string[] = [];
  // Nine records in ten are assembly lines, one for each instruction. A listing has them all already.
  const known = listedModules.filter((name) => /^\w+$/.test(name)).join('|');
  const wanted = new RegExp(String.raw`^(?!L:A\$(?:${known})\$).+`, 'gm');
  forEachMatch(text, wanted, (match) => {
    const row = match[0];
    const assembled = ASSEMBLY_LINE.exec(row);
    if (assembled) {
      const address = parseInt(assembled[3], 16);
      if (address > 0xffff) return;
      instructions.push(address);
      if (!types.has(assembled[1])) assemblyLines.push({ module: assembled[1], line: Number(assembled[2]), address });
      return;
    }
    const record = detached(row.trim());
    const compiled = C_LINE.exec(record);
    if (compiled) {
      const address = parseInt(compiled[5], 16);
      const line = Number(compiled[2]);
      if (address <= 0xffff && line > 0)
        lines.push({ file: compiled[1], line, level: parseInt(compiled[3]), block: Number(compiled[4]), address });
      return;
    }
    if (!record.startsWith('L:')) {
      declarations.push(record);
      if (record.startsWith('M:')) typesOf((module = record.slice(2)));
      const [, struct, members] = /^T:F[^$]*\$([^[]+)\[(.*)\]$/.exec(record) ?? [];
      if (struct) typesOf(module).define(struct, members);
      return;
    }
    const [, key, digits] = /^L:(.*):([0-9A-Fa-f]{1,8})$/.exec(record) ?? [];
    if (key && !key.startsWith('C$')) addresses.set(key, parseInt(digits, 16));
  });

  const symbols: CdbSymbol[] = [];
  const functions: CdbFunction[] = [];
  const seen = new Set<string>();
  for (const record of declarations) {
    if (record.startsWith('M:')) module = record.slice(2);
    const match = SYMBOL.exec(record);
    // Old versions repeat records.
    if (!match || seen.has(module + record)) continue;
    seen.add(module + record);
    const [, key, scope, owner, name, level, block, chain, space, , offset, rest = ''] = match;
    if (record.startsWith('F')) {
      const [start, last] = ['', 'X'].map((prefix) => addresses.get(`${prefix}${scope}${owner}$${name}$0$0`));
      const [isHandler, number, bank] = rest.split(',').map(Number);
      if (start === undefined || start > 0xffff) continue;
      functions.push({
        name,
        module,
        start,
        last: last ?? start,
        interrupt: isHandler ? number : undefined,
        bank: bank & 3,
      });
      continue;
    }
    const type = space === 'H' || space === 'J' ? BIT_TYPE : typesOf(module).parse(chain);
    // These are the compiler's own: strings, initial values and spilt temporaries.
    if (type.kind === 'function' || /^(__?str_\d|__xinit_|sloc\d)/.test(name)) continue;
    symbols.push({
      name,
      module,
      visibility: scope === 'G' ? 'global' : scope === 'F' ? 'file' : 'local',
      functionName: scope === 'L' ? owner.replace(/^.*\./, '') : undefined,
      level: Number(level),
      block: Number(block),
      type,
      location: locationOf(space, type, addresses.get(key), Number(offset), rest),
    });
  }
  const findStruct = (owner: string, name: string): Type => typesOf(owner).struct(name);
  return { modules: [...types.keys()], symbols, functions, lines, assemblyLines, instructions, addresses, findStruct };
}

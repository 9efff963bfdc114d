/** OMF2, as LX51 writes it. */
import type { Image } from '../image';
import type { Range } from '../symbols';
import { KeilModule, addSymbol, bitAddress, type KeilFunction, type SymbolSpace } from './model';
import type { Fields } from './records';
import { TypeTable, type Descriptor, type Field } from './type-table';

const CLASSES: Readonly<Record<number, SymbolSpace | undefined>> = {
  1: 'xdata',
  2: 'data',
  3: 'idata',
  4: 'bit',
  5: 'code',
  9: 'pdata',
  11: 'code',
  14: 'number',
};
const POINTER_SPACES = { 0: 'generic', 1: 'xdata', 2: 'idata', 3: 'idata', 5: 'code', 9: 'pdata', 11: 'code' } as const;
const FIRST_TYPE = 0x80;
const CODE_SPACE = 0x0100_0000;

/** Descriptors may refer forwards, so all are read before any is used. */
function readTypes(records: readonly Fields[]): TypeTable {
  const table = new TypeTable(FIRST_TYPE);
  const fields = new Map<number, Field>();
  const lists = new Map<number, number[]>();
  const describe = (record: Fields, index: number): Descriptor => {
    const tag = record.u8();
    if (tag === 0x20)
      fields.set(index, { offset: record.skip(1).u32(), type: record.skip(2).u16(), name: record.skip(2).name() });
    if (tag === 0x21)
      lists.set(
        index,
        Array.from({ length: record.u16() }, () => record.u16()),
      );
    if (tag === 0x22) {
      const [bits, space] = [record.u32(), record.u32() as keyof typeof POINTER_SPACES];
      return { kind: 'pointer', size: bits / 8, space: POINTER_SPACES[space], target: record.u16() };
    }
    if (tag === 0x23) {
      const [dimensions, element] = [record.u16(), record.u16()];
      return { kind: 'array', element, counts: Array.from({ length: dimensions }, () => record.u32()) };
    }
    if (tag !== 0x25) return { kind: tag === 0x24 ? 'function' : 'other' };
    const [size, list, name] = [record.skip(1).u32(), record.u16(), record.name()];
    return {
      kind: 'struct',
      size,
      name: () => name,
      fields: () => (lists.get(list) ?? []).flatMap((member) => fields.get(member) ?? []),
    };
  };
  for (const record of records) {
    if (record.type === 0x98) table.descriptors.push(describe(record, FIRST_TYPE + table.descriptors.length));
  }
  return table;
}

export function readOmf2(records: readonly Fields[], image: Image, path: string): KeilModule[] {
  const types = readTypes(records);
  const modules: KeilModule[] = [];
  const files = new Map<number, string>();
  let module = new KeilModule('');
  /** The function that is open, then its blocks. */
  const starts: number[] = [];
  let open: KeilFunction | undefined;
  const functionAt = (address: number): KeilFunction | undefined =>
    open ??
    module.functions.find(({ ranges }) => ranges.some(({ start, end }: Range) => address >= start && address < end));

  for (const record of records) {
    if (record.type === 0xc0) {
      modules.push((module = new KeilModule(record.name())));
    } else if (record.type === 0x9a) {
      const [id, kind, name, folder] = [record.u16(), record.u8(), record.name(), record.name()];
      const file = folder === '' || /^([A-Za-z]:)?[/\\]/.test(name) ? name : `${folder}\\${name}`;
      files.set(id, file);
      if (kind === 0) (module.sources.length === 0 ? module.sources : module.includes).push(file);
    } else if (record.type === 0x8e) {
      const [address, name] = [record.skip(7).u32() & 0xffff, record.name()];
      // Assembly modules get made-up functions.
      if (starts.push(address) === 1 && !name.startsWith('__'))
        module.functions.push((open = { name, ranges: [], locals: [], lines: [] }));
    } else if (record.type === 0x90) {
      const start = starts.pop() ?? 0;
      if (starts.length > 0) continue;
      open?.ranges.push({ start, end: start + record.skip(1).u32() });
      open = undefined;
    } else if (record.type === 0x94) {
      const address = record.skip(6).u32();
      if (address >> 24 === 1) image.put(address - CODE_SPACE, record.rest(), path);
    } else if (record.type === 0x92) {
      const file = files.get(record.u16());
      for (record.skip(2); record.hasMore;) {
        const [line, address] = [record.u16(), record.skip(1).u32() & 0xffff];
        (functionAt(address) ?? module).lines.push({ file, line, address });
      }
    } else if (record.type === 0x88 || record.type === 0x8c || record.type === 0xd0) {
      while (record.hasMore) {
        const [isBit, value, space, type, name] = [
          record.skip(2).u8(),
          record.u32() & 0xffff,
          CLASSES[record.u16()],
          types.at(record.u16()),
          record.name(),
        ];
        const place = isBit
          ? { space: 'bit' as const, address: bitAddress(value >> 3, value & 7) }
          : { space, address: value };
        addSymbol(module, { name, type, ...place, isPublic: record.type !== 0x8c }, open);
      }
    }
  }
  return modules;
}

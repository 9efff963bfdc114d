/** The maps of BL51 and LX51. They have lines and symbols, but no types to speak of and no names of sources. */
import type { Range } from '../symbols';
import { BASIC_TYPES, KeilModule, addSymbol, bitAddress, type KeilFunction, type SymbolSpace } from './model';

const PREFIXES: Readonly<Record<string, SymbolSpace>> = {
  C: 'code',
  D: 'data',
  I: 'idata',
  X: 'xdata',
  B: 'bit',
  N: 'number',
};
const CLASSES: Readonly<Record<string, SymbolSpace>> = {
  CODE: 'code',
  CONST: 'code',
  DATA: 'data',
  IDATA: 'idata',
  XDATA: 'xdata',
  BIT: 'bit',
  NUMBER: 'number',
};
const LX51_TYPES: Readonly<Record<string, number>> = {
  CHAR: 2,
  BYTE: 3,
  INT: 4,
  WORD: 5,
  LONG: 6,
  DWORD: 7,
  FLOAT: 12,
};

const BL51_ROW = /^ +(?:-{7}|([A-Z]):([0-9A-F]{4})H(?:\.(\d))?) +([A-Z#]+)(?: +(\S+))?/;
const LX51_ROW = /^ +(?:---|([0-9A-F]{8})H(?:\.(\d))?) +([A-Z]+) +(\S+) +(\S+) +(\S+)/;

export function isKeilMap(text: string): boolean {
  return /^\s*(BL51|LX51|MCS-51 LINKER)/.test(text);
}

/** The code segments, from the link map. */
export function codeSegments(text: string): Range[] {
  const bl51 = text.matchAll(/^ +CODE +([0-9A-F]{4})H +([0-9A-F]{4})H/gm);
  const lx51 = text.matchAll(/^([0-9A-F]{6})H +[0-9A-F]{6}H +([0-9A-F]{6})H +\w+ +\S+ +(?:CODE|CONST)\b/gm);
  return [...bl51, ...lx51].map(([, base, length]) => ({
    start: parseInt(base, 16),
    end: parseInt(base, 16) + parseInt(length, 16),
  }));
}

interface Row {
  readonly role: string;
  readonly name: string;
  readonly space?: SymbolSpace;
  readonly address: number;
  readonly type?: number;
}

function parseRow(text: string): Row | undefined {
  const placed = (digits = '0', bit?: string): number => {
    const address = parseInt(digits, 16) & 0xffff;
    return bit === undefined ? address : bitAddress(address, Number(bit));
  };
  const lx51 = LX51_ROW.exec(text);
  if (lx51) {
    const [, digits, bit, role, space, type, name] = lx51;
    return { role, name, space: bit ? 'bit' : CLASSES[space], address: placed(digits, bit), type: LX51_TYPES[type] };
  }
  const [, prefix, digits, bit, role, name = ''] = BL51_ROW.exec(text) ?? [];
  return role ? { role, name, space: PREFIXES[prefix], address: placed(digits, bit) } : undefined;
}

export function parseKeilMap(text: string): KeilModule[] {
  const segments = codeSegments(text);
  const objects = new Map(
    [...text.matchAll(/^ +(\S.*)\.obj \((\S+)\)/gim)].map(([, stem, name]) => [name, stem.replace(/^.*[/\\]/, '')]),
  );
  const modules: KeilModule[] = [];
  let module = new KeilModule('');
  let open: KeilFunction | undefined;
  let depth = 0;
  for (const row of text.slice(Math.max(0, text.indexOf('SYMBOL TABLE OF MODULE'))).split('\n')) {
    const { role = '', name = '', space, address = 0, type = 0 } = parseRow(row.slice(0, 400)) ?? {};
    if (role === 'MODULE') {
      modules.push((module = new KeilModule(name)));
      module.sources = ['c', 'a51', 'asm'].map((extension) => `${objects.get(name) ?? name}.${extension}`);
      [open, depth] = [undefined, 0];
    } else if (['PROC', 'DO', 'BLOCK'].includes(role) && depth++ === 0) {
      const label = role === 'PROC' ? name : module.labels.find((known) => known.address === address)?.name;
      if (label !== undefined) module.functions.push((open = { name: label, ranges: [], locals: [], lines: [] }));
    } else if (['ENDPROC', 'ENDDO', 'BLOCKEND'].includes(role) && --depth === 0) {
      const first = open?.lines[0]?.address ?? -1;
      const segment = segments.find(({ start, end }) => first >= start && first < end);
      if (segment) open?.ranges.push(segment);
      open = undefined;
    } else if (role.startsWith('LINE')) {
      const line = Number(name.replace('#', ''));
      if (line > 0) (open ?? module).lines.push({ line, address });
    } else if (['PUBLIC', 'SYMBOL', 'SFRSYM'].includes(role)) {
      addSymbol(module, { name, space, address, type: BASIC_TYPES[type], isPublic: role !== 'SYMBOL' }, open);
    }
  }
  return modules;
}

/** Markdown about instructions, registers and symbols, for hovers and completion. */
import {
  bitMeaning,
  byteOfBit,
  fieldsOf,
  findBit,
  findRegister,
  hexDigits,
  intelHex,
  isBitAddressable,
  type Chip,
  type Instruction,
  type Register,
} from '@probe51/emulator';
import type { Analysis } from '../assemble';
import { isStandIn } from '../chips/stand-in';
import { textOf, type Token } from '../source/lexer';
import type { Definition, Macro } from '../symbols';

export function counted(count: number, unit: string): string {
  return `${count} ${unit}${count === 1 ? '' : 's'}`;
}

export function describeCost(chip: Chip, { length, cycles }: Pick<Instruction, 'length' | 'cycles'>): string {
  const clocks = `${cycles * chip.clocksPerCycle} clocks on the ${chip.title}`;
  return `${counted(length, 'byte')}, ${counted(cycles, 'machine cycle')} (${clocks})`;
}

export function describeNumber(value: number): string {
  const forms = [String(value), intelHex(value)];
  if (value >= -128 && value <= 255) forms.push(`${(value & 0xff).toString(2).padStart(8, '0')}b`);
  if (value >= 0x20 && value < 0x7f && value !== 0x60) forms.push(`\`'${String.fromCharCode(value)}'\``);
  return forms.join(' = ');
}

function table(head: readonly string[], rows: readonly (readonly (string | number)[])[]): string {
  return rows.length === 0
    ? ''
    : [head, head.map(() => '---'), ...rows].map((row) => `| ${row.join(' | ')} |`).join('\n');
}

const HIGH_TO_LOW = [7, 6, 5, 4, 3, 2, 1, 0];

export function registerAt(chip: Chip, address: number, space: Register['space'] = 'sfr'): Register | undefined {
  return chip.registers.find((register) => register.space === space && register.address === address);
}

function describeRegister(register: Register): string[] {
  const { name, purpose, space, address, reset, bits } = register;
  const place = space === 'sfr' ? `SFR ${intelHex(address)}` : `XDATA ${intelHex(address)} (use MOVX)`;
  const rows = HIGH_TO_LOW.flatMap((bit) => {
    const bitName = bits[bit];
    return bitName ? [[bit, bitName, bitMeaning(register, bit) ?? '']] : [];
  });
  return [
    `**${name}**: ${purpose}`,
    `${place}${isBitAddressable(register) ? ', bit-addressable' : ''}. Reset value ${intelHex(reset)}.`,
    table(['Bit', 'Name', 'Meaning'], rows),
  ];
}

/** The fields and bits of `value` in a register; of those in `mask` only. */
export function decodeValue(register: Register, value: number, mask = 0xff): string {
  const fields = fieldsOf(register).filter(({ bit, width }) => (~mask >> bit) % (1 << width) === 0);
  const rows = HIGH_TO_LOW.filter((bit) => mask & (1 << bit)).flatMap((bit) => {
    const level = (value >> bit) & 1;
    if (register.reserved & (1 << bit)) return level ? [[bit, 'reserved', level, 'Should be written as 0']] : [];
    const field = fields.find((candidate) => bit >= candidate.bit && bit < candidate.bit + candidate.width);
    const name = register.bits[bit] ?? (register.group === 'Ports' ? `${register.name}.${bit}` : undefined);
    if (!field) return name ? [[bit, name, level, bitMeaning(register, bit, level) ?? '']] : [];
    if (bit !== field.bit) return [];
    const number = (value >> bit) & ((1 << field.width) - 1);
    const names =
      register.bits
        .slice(bit, bit + field.width)
        .reverse()
        .join(' ')
        .trim() || field.name;
    const meaning = [field.meaning, field.values[number]].filter(Boolean).join(': ');
    return [[`${bit + field.width - 1}-${bit}`, names, number.toString(2).padStart(field.width, '0'), meaning]];
  });
  return table(['Bit', 'Name', 'Value', 'Meaning'], rows);
}

function describeBit(chip: Chip, address: number): string {
  const byte = byteOfBit(address);
  const register = address >= 0x80 ? registerAt(chip, byte) : undefined;
  const place = `Bit ${intelHex(address)}, which is ${register?.name ?? intelHex(byte)}.${address & 7}`;
  const meaning = register && bitMeaning(register, address & 7);
  return meaning ? `${place}: ${meaning}` : place;
}

/** The comment lines right above a definition, and the comment on its own line. */
function commentOf({ pass }: Analysis, token: Token): string {
  const source = pass.job.sources.get(token.file);
  if (!source) return '';
  const isComment = (row: string | undefined): boolean => /^\s*(;|\/\/)/.test(row ?? '');
  let first = token.line - 1;
  while (isComment(source.rows[first - 1])) first--;
  const end = pass.job.lexed
    .get(source)
    ?.find(([{ line }]) => line === token.line)
    ?.at(-1)?.end;
  const rows = [...source.rows.slice(first, token.line - 1), source.rows[token.line - 1].slice(end)].filter(isComment);
  return rows
    .map((row) => row.replace(/^\s*(;+|\/\/+)/, '').trim())
    .filter((row) => /[^-=*#;_~+/\s]/.test(row))
    .map((row) => row.replace(/[\\`*_[\]<>|#!&]/g, '\\$&'))
    .join('  \n');
}

export function summarise(target: Definition | Macro): string {
  if ('body' in target) {
    const parameters = target.parameters?.map(({ text }) => text).join(', ') ?? '';
    return target.kind === 'macro' ? `macro ${parameters}`.trim() : `stands for ${textOf(target.body[0])}`;
  }
  const { register, known, space, value, size, kind } = target;
  if (register) return `register ${register}`;
  if (!known) return 'value not known';
  if (space === 'number') return `${value} = ${intelHex(value)}`;
  const address = `${space.toUpperCase()} ${intelHex(value, space === 'code' || space === 'xdata' ? 4 : 2)}`;
  if (kind === 'segment') return `segment at ${address}`;
  return size === undefined ? address : `${address}, ${counted(size, space === 'bit' ? 'bit' : 'byte')}`;
}

export function describeTarget(analysis: Analysis, target: Definition | Macro): string[] {
  const { chip } = analysis.assembly;
  const comment = target.token ? commentOf(analysis, target.token) : '';
  const title = `\`${target.name}\`: \`${summarise(target).replaceAll('`', "'")}\``;
  if ('body' in target || !target.known || target.register) return [title, comment];
  const { name, space, value } = target;
  // `P1M1 EQU 91h` names the SFR just as DATA would; another constant of 91h does not.
  const namesake = findRegister(chip, name);
  const register = namesake?.address === value ? namesake : space === 'data' ? registerAt(chip, value) : undefined;
  // Nothing is known of such a register's bits and reset value, and on another SFR page its address is another's.
  if (isStandIn(chip) && register && (register !== namesake || chip.inert.includes(register))) {
    return [title, register === namesake ? `Not emulated: ${register.purpose}` : '', comment];
  }
  if (register) return [target.token ? title : '', comment, ...describeRegister(register)];
  const bit = findBit(chip, name);
  const isBit = space === 'bit' || (bit && bit.register.address + bit.bit === value);
  return [title, isBit ? describeBit(chip, value) : '', comment];
}

export function describeBytes(address: number, bytes: readonly number[]): string {
  return `\`${bytes.map((byte) => hexDigits(byte)).join(' ')}\` at ${intelHex(address, 4)}`;
}

import assert from 'node:assert/strict';
import { OPCODES } from '@probe51/emulator';
import { assembleFiles } from '../support/assemble';

/** One source, or several by name. A ` | ` stands for a line break. */
export function assemble(source, options = {}) {
  const files = typeof source === 'string' ? { 'main.asm': source } : source;
  const broken = Object.entries(files).map(([name, text]) => [
    name,
    typeof text === 'string' ? text.replaceAll(' | ', '\n') : text,
  ]);
  return assembleFiles(Object.fromEntries(broken), options);
}

/** Such as `7401 0030:80fe`: the runs of bytes, with their address unless it is 0. */
export function imageOf({ segments }) {
  const label = (address) => (address ? `${address.toString(16).padStart(4, '0')}:` : '');
  return segments.map(({ address, bytes }) => label(address) + Buffer.from(bytes).toString('hex')).join(' ');
}

export function bytesOf(source, options = {}) {
  const assembly = assemble(source, options);
  assert.deepEqual(
    assembly.diagnostics.filter(({ severity }) => severity !== 'hint'),
    [],
  );
  return imageOf(assembly);
}

/** A case for each row of [title, source, image]. */
export function itAssembles(rows, options = {}) {
  for (const [title, source, image] of rows) it(title, () => assert.equal(bytesOf(source, options), image));
}

/** The runs of bytes in Intel HEX text. */
export function readHex(text) {
  const memory = new Map();
  for (const record of text.match(/^:\w+/gm).map((row) => Buffer.from(row.slice(1), 'hex'))) {
    assert.equal(record.reduce((sum, byte) => sum + byte) & 0xff, 0, 'checksum');
    if (record[3] === 0) record.subarray(4, -1).forEach((byte, n) => memory.set(record.readUInt16BE(1) + n, byte));
  }
  const segments = [];
  for (const [address, byte] of [...memory].sort((a, b) => a[0] - b[0])) {
    if (!memory.has(address - 1)) segments.push({ address, bytes: [] });
    segments.at(-1).bytes.push(byte);
  }
  return { segments };
}

/** Each call gives a whole number below its argument. */
export function seeded(seed) {
  return (limit) => {
    seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0;
    return Math.floor((seed / 2 ** 32) * limit);
  };
}

/** Every opcode once, shuffled and with random operands, in the notation that as31 and sdas8051 share. */
export function everyOpcode(random, origin) {
  const opcodes = [...OPCODES.keys()].filter((opcode) => OPCODES[opcode]);
  const shuffled = opcodes.map((opcode) => [random(1e6), opcode]).sort((a, b) => a[0] - b[0]);
  const number = (limit) => (random(2) ? `${random(limit)}` : `0x${random(limit).toString(16)}`);
  return shuffled.map(([, opcode], index) => {
    const near = `l${Math.min(Math.max(index - 30 + random(60), 0), opcodes.length - 1)}`;
    const spellings = {
      Rn: () => `r${opcode & 7}`,
      '@Ri': () => `@r${opcode & 1}`,
      direct: () => (random(4) ? number(256) : ['psw', 'dph', 'tmod', 'p1'][random(4)]),
      bit: () => (random(4) ? number(256) : ['tr0', 'acc.3', 'p2.7', 'ea'][random(4)]),
      '/bit': () => `/${number(256)}`,
      '#data': () => `#${number(256)}`,
      '#data16': () => `#${number(0x10000)}`,
      rel: () => near,
      addr11: () => `${(origin & 0xf800) | ((opcode & 0xe0) << 3) | random(256)}`,
      addr16: () => near,
    };
    const { mnemonic, operands } = OPCODES[opcode];
    const written = operands.map((operand) => spellings[operand]?.() ?? operand.toLowerCase());
    return `l${index}: ${mnemonic.toLowerCase()} ${written.join(', ')}`;
  });
}

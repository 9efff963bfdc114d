/** Seeded random 8051 programs, written as bytes so that they owe nothing to our assembler or instruction table. */

export function randomSource(seed) {
  let state = Math.imul(seed + 1, 0x9e3779b1);
  /** A whole number from 0 to below `limit`. */
  const below = (limit) => {
    state = (state + 0x6d2b79f5) | 0;
    let mixed = Math.imul(state ^ (state >>> 15), 1 | state);
    mixed = (mixed + Math.imul(mixed ^ (mixed >>> 7), 61 | mixed)) ^ mixed;
    return ((mixed ^ (mixed >>> 14)) >>> 0) % limit;
  };
  const pick = (choices) => choices[below(choices.length)];
  const byte = () => (below(4) === 0 ? pick([0, 1, 0x0f, 0x7f, 0x80, 0x99, 0xff]) : below(256));
  return { below, pick, byte };
}

/**
 * What follows each opcode, from Intel's opcode map: d direct read, D direct written, b bit read, B bit written,
 * # constant, r relative jump, a 11-bit address, L 16-bit address, and ! for the jumps that need set-up.
 */
const LAYOUTS = [
  '-  a  L  -  -  D  -  - ',
  'Br a  L  -  -  D  -  - ',
  'br a  !  -  #  d  -  - ',
  'br a  !  -  #  d  -  - ',
  'r  a  D  D# #  d  -  - ',
  'r  a  D  D# #  d  -  - ',
  'r  a  D  D# #  d  -  - ',
  'r  a  b  !  #  D# #  # ',
  'r  a  b  -  -  dD D  D ',
  '## a  B  -  #  d  -  - ',
  'b  a  b  -  -  -  d  d ',
  'b  a  B  -  #r dr #r #r',
  'd  a  B  -  -  D  -  - ',
  'D  a  B  -  -  Dr -  r ',
  '-  a  -  -  -  d  -  - ',
  '-  a  -  -  -  D  -  - ',
].map((row) => row.trim().split(/ +/));

const [SP, DPL, DPH, PSW, ACC, B] = [0x81, 0x82, 0x83, 0xd0, 0xe0, 0xf0];
const INC_A = 0x04;

/**
 * The bytes of one instruction at `address`, with whatever keeps control flowing on to their end. Each jump goes over
 * one `INC A`, so that it shows whether it was taken. `sfrs` are those that operands may name beside the CPU's own.
 * Without `writesPsw`, only PSW's flag bits are written.
 */
export function randomInstruction(random, opcode, address, sfrs = [], writesPsw = true) {
  const direct = (written) => {
    const named = [SP, DPL, DPH, ACC, B, ...sfrs, ...(written && !writesPsw ? [] : [PSW])];
    return random.below(3) === 0 ? random.pick(named) : random.below(0x80);
  };
  const bit = (written) => {
    const byte = direct(false);
    if (byte < 0x80 || byte % 8 !== 0) return random.below(0x80);
    return byte + (byte === PSW && written && !writesPsw ? random.pick([1, 2, 5, 6, 7]) : random.below(8));
  };
  const word = (value) => [value >> 8, value & 0xff];
  const layout = LAYOUTS[opcode >> 4][Math.min(opcode & 15, (opcode & 15) < 8 && opcode >> 4 === 0xd ? 6 : 7)];
  if (opcode === 0x73) return [0x74, 3, 0x90, ...word(address + 7 - 3), opcode, INC_A];
  if (layout === '!') {
    const [high, low] = word(address + 10);
    return [0x74, low, 0xc0, ACC, 0x74, high, 0xc0, ACC, opcode, INC_A];
  }
  if (layout === 'L') return [opcode, ...word(address + 4), INC_A];
  if (layout === 'a') {
    const target = address + 3;
    // The page is part of the opcode, and the target must lie in the next instruction's 2 kB.
    return target >> 11 === (address + 2) >> 11 ? [(opcode & 0x1f) | ((target >> 3) & 0xe0), target & 0xff, INC_A] : [];
  }
  const fill = { d: () => [direct(false)], D: () => [direct(true)], b: () => [bit(false)], B: () => [bit(true)] };
  const others = { '#': () => [random.byte()], r: () => [1, INC_A], '-': () => [] };
  return [opcode, ...[...layout].flatMap((kind) => (fill[kind] ?? others[kind])())];
}

export const ALL_OPCODES = Array.from({ length: 256 }, (_, opcode) => opcode).filter((opcode) => opcode !== 0xa5);

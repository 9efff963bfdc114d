/** Seeded random firmware that keeps timers, interrupts, ports, the UART and the flash busy. */
import { ALL_OPCODES, randomInstruction } from '../../support/random-program';

export const [P0, TCON, TMOD, TL0, TH0, TH1, P1, SCON, SBUF, P2, P3] = [
  0x80, 0x88, 0x89, 0x8a, 0x8c, 0x8d, 0x90, 0x98, 0x99, 0xa0, 0xb0,
];
const [SP, PCON, IE, IP, T2CON, RCAP2H, TH2, FMCON, FMDATA, FMADRL, FMADRH] = [
  0x81, 0x87, 0xa8, 0xb8, 0xc8, 0xcb, 0xcd, 0xe4, 0xe5, 0xe6, 0xe7,
];
export const MAIN = 0x200;
export const SUBROUTINE = 0x180;

const mov = (address, value) => [0x75, address, value];
const CALL = [...mov(SP, 0x58), 0x12, SUBROUTINE >> 8, SUBROUTINE & 0xff];

/** Loops that wait, and near misses that do not; each ends by itself or through a handler. */
function waitingLoop(random) {
  return random.pick([
    [0x7b, random.byte(), 0xdb, 0xfe], // MOV R3,#n; DJNZ R3,$
    [0x75, 0x50, random.byte(), 0x00, 0x00, 0xd5, 0x50, 0xfb], // NOP; NOP; DJNZ 50h
    [0xc2, 0x00, 0x30, 0x00, 0xfd], // CLR flag; JNB flag,$
    [0x10, 0x00, 0x02, 0x80, 0xfb], // JBC flag,out; SJMP back
    [0xe5, 0x51, 0xb5, 0x51, 0x02, 0x80, 0xfb], // wait for the handler's counter to move
    [0xe5, 0x20, 0x54, 0x01, 0x60, 0xfa], // MOV A,20h; ANL A,#1; JZ back
    [0x30, 0x94, 0xfd], // JNB P1.4,$
    [0xe5, TL0, 0x30, 0xe3, 0xfb], // a running timer is not steady
    [0xc2, 0xa9, 0x10, 0x8d, 0x02, 0x80, 0xfb, 0xd2, 0xa9], // CLR ET0; JBC TF0,out; SJMP back; SETB ET0
    [0xc2, 0xa9, 0x05, 0x52, 0x30, 0x8d, 0xfb, 0xd2, 0xa9], // CLR ET0; count until TF0; SETB ET0
    [0x04, 0x70, 0xfd], // INC A; JNZ back
    [0xe5, 0x03, 0x04, 0xfb, 0x30, 0x00, 0xf9], // R3 counts through its direct address
  ]);
}

/** What random instructions would hardly ever do. `txd` is the bit address of that pin. */
function peripheralUse(random, isLpc, txd) {
  const pin = random.pick([P0, P1, P2, P3]) + random.below(8);
  const send = [0xc2, 0xac, 0xc2, 0x99, 0xf5, SBUF]; // CLR ES; CLR TI; MOV SBUF,A
  const flash = [...mov(FMCON, 0), ...mov(FMADRH, SUBROUTINE >> 8), ...mov(FMADRL, SUBROUTINE & 0xff)];
  return random.pick([
    [0x7b, 9, 0xb2, pin, 0xa2, pin, 0x33, 0xdb, 0xf9], // CPL pin; MOV C,pin; RLC A; DJNZ R3,back
    [0x7b, 200, 0xa2, txd, 0x34, 0, 0xdb, 0xfa], // adds up samples of TXD
    [...send, 0x7b, 120, 0x20, 0x99, 0x02, 0xdb, 0xfb, 0xd2, 0xac], // waits a while for TI; SETB ES
    [0xd2, 0x99], // SETB TI
    mov(TMOD, random.pick([0x22, 0x22, 0x22, 0x26, 0x21, 0x2a])),
    // On the LPC900 INC A or RL A is programmed into the subroutine, by a bit of the handler's counter.
    isLpc && random.below(4) === 0
      ? [
          0xc2,
          0xaf,
          ...flash,
          0xe5,
          0x51,
          0x54,
          1,
          0x60,
          2,
          0x74,
          0x27,
          0x64,
          0x04,
          0xf5,
          FMDATA,
          ...mov(FMCON, 0x68),
          0xd2,
          0xaf,
          ...CALL,
        ]
      : mov(T2CON, isLpc ? 0 : random.pick([0x04, 0x0c, 0x06, 0x00])),
  ]);
}

function setUp(random, isLpc) {
  const modes = [0x84, 0x91, 0xa4, 0xb1].flatMap((m1) => [
    ...mov(m1, random.pick([0, 0, random.byte() & 0xfe])),
    ...mov(m1 + 1, random.byte()),
  ]);
  return [
    ...(isLpc ? modes : [...mov(RCAP2H, 0xfe), ...mov(TH2, 0xff), ...mov(T2CON, random.pick([0, 4]))]),
    ...mov(TMOD, 0x22),
    ...mov(TH0, random.pick([0, random.below(200)])),
    ...mov(TH1, random.pick([0xff, 0xff, 0xfe, random.below(128)])),
    ...mov(PCON, 0x80),
    ...mov(SCON, random.pick([0x42, 0x42, 0x42, 0xc2, 0x82])),
    ...[0x43, TCON, 0x50],
    ...mov(IP, random.pick([0, 2, 0x10])),
    ...mov(IE, random.pick([0x92, 0x93, 0xb2])),
    ...mov(SP, 0x58),
  ];
}

export function randomFirmware(random, chip) {
  const isLpc = chip.name.startsWith('p89lpc');
  const code = new Uint8Array(0x1000);
  const harmless = () => Array.from({ length: 6 }, () => random.pick([0x04, 0x0e, 0x23, 0x2f, 0xa3, 0xb3, 0xcd]));
  code.set([0x02, MAIN >> 8, 0], 0);
  code.set([0x05, 0x53, 0xd2, isLpc ? 0x93 : 0xb2, 0x32], 0x03); // INC 53h; SETB INT0's pin
  code.set([0x02, 0x01, 0x00], 0x0b);
  code.set([0x02, 0x01, 0x40], 0x23);
  code.set([0x53, T2CON, 0x3f, 0x32], 0x2b);
  code.set([0xc0, 0xd0, 0xd2, 0x00, 0xd2, 0x94, 0x05, 0x51, ...harmless(), 0xd0, 0xd0, 0x32], 0x100);
  code.set([0x53, SCON, 0xfc, 0x05, 0x54, 0x85, 0x54, SBUF, ...harmless().slice(random.below(7)), 0x32], 0x140);
  code.set([...harmless(), 0x22], SUBROUTINE);

  // Some programs leave the UART and its pins alone, so that whole frames go by undisturbed.
  const sfrs = random.pick([
    [P0, P2],
    [P0, P1, P2, P3, TL0],
    [P1, P2, TL0, SCON, SBUF],
  ]);
  const bytes = setUp(random, isLpc);
  const loopStart = random.below(4) ? bytes.length : 0;
  for (let count = 30 + random.below(300); count > 0; count--) {
    if (random.below(40) === 0) bytes.push(...waitingLoop(random));
    else if (random.below(30) === 0) bytes.push(...CALL);
    else if (random.below(20) === 0) bytes.push(...peripheralUse(random, isLpc, isLpc ? P1 : P3 + 1));
    else bytes.push(...randomInstruction(random, random.pick(ALL_OPCODES), MAIN + bytes.length, sfrs));
  }
  code.set([...bytes, 0x02, MAIN >> 8, loopStart], MAIN);
  return { code, end: MAIN + bytes.length };
}

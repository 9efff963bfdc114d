import assert from 'node:assert/strict';
import { CODE, SFR, XDATA, createMachine, requireChip } from '@probe51/emulator';
import { Translator } from '../../../emulator/src/translator/translator';
import { ALL_OPCODES, randomInstruction, randomSource } from '../../support/random-program';

const [P1, TCON, TL0, TH0, SCON, SBUF, P2] = [0x90, 0x88, 0x8a, 0x8c, 0x98, 0x99, 0xa0];
const MAIN = 0x200;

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
    [0xc2, 0xab, 0x10, 0x8f, 0x02, 0x80, 0xfb, 0xd2, 0xab], // CLR ET1; JBC TF1,out; SJMP back; SETB ET1
    [0x04, 0x70, 0xfd], // INC A; JNZ back
    [0xe5, 0x03, 0x04, 0xfb, 0x30, 0x00, 0xf9], // R3 counts through its direct address
  ]);
}

function randomProgram(random) {
  const code = new Uint8Array(0x2000);
  const emit = (start, count, sfrs, waits) => {
    const bytes = [];
    for (let n = 0; n < count; n++) {
      const opcode = random.pick(ALL_OPCODES);
      if (waits && random.below(40) === 0) bytes.push(...waitingLoop(random));
      else if (waits && random.below(30) === 0) bytes.push(0x75, 0x81, 0x58, 0x12, 0x01, 0x80);
      else bytes.push(...randomInstruction(random, opcode, start + bytes.length, sfrs));
    }
    return bytes;
  };
  const harmless = () => Array.from({ length: 6 }, () => random.pick([0x04, 0x0e, 0x23, 0x2f, 0xa3, 0xb3, 0xcd]));
  code.set([0x02, MAIN >> 8, 0], 0);
  code.set([0x02, 0x01, 0x00], 0x0b);
  code.set([0x02, 0x01, 0x40], 0x1b);
  code.set([0xc0, 0xd0, 0xd2, 0x00, 0x05, 0x51, ...harmless(), 0xd0, 0xd0, 0x32], 0x100);
  code.set([0xd2, 0x94, ...harmless(), 0x32], 0x140);
  code.set([...harmless(), 0x22], 0x180);
  const timers = [0x75, 0x89, 0x22, 0x75, TH0, random.below(200), 0x75, 0x8d, random.below(128), 0x43, TCON, 0x50];
  const setUp = [...timers, 0x75, 0xb8, random.pick([0, 2, 8]), 0x75, 0xa8, 0x8a, 0x75, 0x81, 0x58];
  const body = emit(MAIN + setUp.length, 50 + random.below(900), [P1, P2, TL0, SCON, SBUF], true);
  code.set([...setUp, ...body, 0x02, MAIN >> 8, random.below(8) ? 0 : setUp.length], MAIN);
  return { code, end: MAIN + setUp.length + body.length };
}

/** A machine with observers of every kind, which write down all that they see. */
function observed(chip, code, translated) {
  const machine = createMachine({ chip, segments: [{ address: 0, bytes: code }], accelerate: false });
  const log = [];
  const note = (...what) => void log.push([machine.scheduler.ticks, machine.cpu.instructions, ...what].join(' '));
  let interpretedOnly = true;
  if (translated) {
    const translator = new Translator(machine, { base: 40, perInstruction: 1 });
    machine.cpu.accelerator = {
      interest: translator.interest,
      visit(pc, interest) {
        const before = machine.cpu.instructions;
        translator.visit(pc, interest);
        if (machine.cpu.instructions > before + 1) interpretedOnly = false;
      },
    };
  }
  machine.findings.listen(({ id, pc }) => note(id, pc));
  machine.interrupts.entered.listen(({ id }) => note(id, JSON.stringify(machine.cpu.callStack.frames.length)));
  machine.pins.changed.listen(() => note('pins', machine.pins.levels));
  const traps = {
    read: machine.traps.read.create((...access) => note('read', ...access)),
    write: machine.traps.write.create((...access) => {
      note('write', ...access);
      machine.requestStop();
    }),
    execute: machine.traps.execute.create(() => true),
  };
  return { machine, log, traps, usedTranslation: () => !interpretedOnly };
}

function randomAction(random, end) {
  const cell = random.pick([random.below(0x20), random.below(0x100), SFR + 0xe0, SFR + 0xd0, SFR + P1, XDATA + 1]);
  const address = MAIN + random.below(end - MAIN);
  const [level, byte] = [random.pick([0, 1, 'z']), random.pick([0x00, 0x04, 0x23])];
  return random.pick([
    ({ traps }) => traps.read.arm(cell),
    ({ traps }) => traps.write.arm(cell),
    ({ traps }) => traps.execute.arm(address),
    ({ traps }) => Object.values(traps).forEach((trap) => trap.disarmAll()),
    ({ machine }) => machine.apply({ kind: 'pin', pin: 12, level }),
    ({ machine }) => machine.apply({ kind: 'write', cell: CODE + 0x180, bytes: [byte] }),
    ({ machine }) => machine.apply({ kind: 'reset', cause: 'external' }),
    (side) => (side.saved = side.machine.state.save()),
    (side) => side.saved && side.machine.state.restore(side.saved),
    () => undefined,
  ]);
}

describe('translated code beside the plain interpreter', () => {
  for (let seed = 0; seed < Number(process.env.SEEDS ?? 30); seed++) {
    const chip = requireChip(['p89lpc9321', '8052', '8051'][seed % 3]);
    it(`cannot be told apart in random program ${seed} on the ${chip.title}`, () => {
      const random = randomSource(seed);
      const { code, end } = randomProgram(random);
      const [plain, fast] = [observed(chip, code, false), observed(chip, code, true)];
      const cycleNanos = (1e9 * chip.clocksPerCycle) / plain.machine.scheduler.hertz;
      for (let round = 0; round < 25; round++) {
        const until = plain.machine.scheduler.nanos + Math.round(random.below(8000) * cycleNanos);
        for (let stops = 0; stops < 20; stops++) {
          const stop = plain.machine.run(until);
          assert.equal(fast.machine.run(until), stop);
          assert.deepEqual(fast.machine.cpu.save(), plain.machine.cpu.save());
          if (stop !== 'trap') break;
        }
        assert.deepEqual(fast.log.splice(0), plain.log.splice(0));
        assert.deepEqual(fast.machine.state.save(), plain.machine.state.save());
        const action = randomAction(random, end);
        action(plain);
        action(fast);
      }
      assert.ok(fast.usedTranslation());
    });
  }
});

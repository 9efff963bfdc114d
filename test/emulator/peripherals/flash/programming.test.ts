import assert from 'node:assert/strict';
import { CODE } from '@probe51/emulator';
import { systemOf } from '../../../../emulator/src/peripherals/system';
import { boot } from '../../../support/bench';
import { FEED, MS, US, assertNear, itReports, once, run, setVdd, summaryOf, withHandler } from '../system/helpers';

const OLD_PAGE = `org 1000h \n ${'db 11h \n'.repeat(64)}`;
const at = (address) => `mov FMADRH,#${address >> 8} \n mov FMADRL,#${address & 0xff}`;
const load = (address, ...bytes) =>
  `mov FMCON,#0 \n ${at(address)} \n ${bytes.map((byte) => `mov FMDATA,#${byte}`).join('\n')}`;
const program = (address, ...bytes) => `${load(address, ...bytes)} \n mov FMCON,#68h`;
const keyed = (command, key = 0x96) => `mov FMCON,#${command} \n mov FMDATA,#${key}`;
const KEY = 'mov r0,#0FFh \n mov @r0,#96h';
const call = (number, registers = {}, key = KEY) =>
  `${key} \n ${Object.entries(registers)
    .map(([name, value]) => `mov ${name},#${value}`)
    .join('\n')} \n mov a,#${number} \n lcall 0FF03h`;

const withPage = (code, options?) => boot(`${code} \n done: sjmp $ \n ${OLD_PAGE}`, options);
const flash = (chip, address, length = 1) => [...chip.machine.memory.code.subarray(address, address + length)];
const status = (chip) => chip.peek('FMCON') & 0x0f;
const result = (chip) => [chip.peek(7), chip.bit('CY'), chip.bit('F0')];
const rule = (title, message, scene) => itReports('flash-misuse', title, message, scene);

describe('IAP-Lite', () => {
  it('changes only the loaded bytes, wraps within the page, and stalls the CPU for 4 ms', () => {
    const chip = withPage(`${load(0x103f, 0xaa, 0xbb)} \n go: mov FMCON,#68h`).runTo('go');
    const { nanos } = chip;
    assert.equal(chip.peek('FMADRL'), 0x01);
    assert.match(summaryOf(chip.runFor(MS), 'Flash'), /^erase-program at 1000h, 3.00\d ms left$/);
    assertNear(chip.runTo('done').nanos - nanos, 4 * MS, US);
    assert.deepEqual(flash(chip, 0x1000, 64), [0xbb, ...Array(62).fill(0x11), 0xaa]);
    assert.equal(chip.peek('FMCON'), 0x70);
  });

  it('runs what it has programmed, and shows it to traps', () => {
    const chip = boot(`${load(0x1000, 0x04, 0x80, 0xfe)} \n go: mov FMCON,#68h \n ljmp 1000h`);
    const seen = [];
    const note = (cell) => void seen.push(systemOf(chip.machine).programmedBy(cell));
    chip.machine.traps.write.create(note).arm(CODE + 0x1001);
    assert.deepEqual([chip.runFor(5 * MS).peek('ACC'), seen], [1, [chip.symbols.get('GO')]]);
  });

  rule('an interrupted cycle whose status is never read', /did not read FMCON/, (wrong) => {
    const main = `mov IEN0,#82h \n setb TR0 \n ${program(0x1000, 1)} \n ${wrong ? '' : 'mov a,FMCON'}`;
    const chip = boot(`${withHandler(0x0b, 'clr TR0', main)} \n ${OLD_PAGE}`);
    assertNear(chip.runTo('handler').cycles, 8192, 12);
    assert.equal(chip.machine.run(Infinity, 'halted'), 'halt');
    assert.deepEqual([status(chip), flash(chip, 0x1000, 2)], [0x09, [0, 0x11]]);
    return chip;
  });

  it('is not aborted by a request that would not be served', () => {
    const chip = withPage(`setb ET0 \n setb TR0 \n ${program(0x1000, 1)}`).runTo('done');
    assert.deepEqual([status(chip), flash(chip, 0x1000), chip.bit('TF0')], [0, [1], 1]);
  });

  rule('a position written twice', /written twice/, (wrong) =>
    run(`${load(0x1000, 1)} \n mov FMADRL,#${wrong ? 0 : 5} \n mov FMDATA,#2`),
  );
  rule('running past the end of the page', /past the end/, (wrong) => run(load(wrong ? 0x103f : 0x103e, 1, 2)));
  rule('erase-program without LOAD', /without LOAD/, (wrong) =>
    run(`${wrong ? '' : 'mov FMCON,#0'} \n ${at(0x1000)} \n mov FMDATA,#1 \n mov FMCON,#68h`),
  );
  rule('an address above the flash', /ends at 1FFFh/, (wrong) =>
    run(program(0x2000, 1), { chip: wrong ? 'p89lpc935' : 'p89lpc936' }),
  );
  rule('a write under AWP', /AWP/, (wrong) => {
    const code = `${keyed(0x08)} \n ${wrong ? keyed(0x0b) : ''} \n ${program(0x1000, 1)}`;
    const chip = withPage(code, { config: { BOOTSTAT: 0x20 } }).runTo('done');
    assert.deepEqual([status(chip), flash(chip, 0x1000)], wrong ? [2, [0x11]] : [0, [1]]);
    return chip;
  });
  rule('a wrong key', /key 96h/, (wrong) => run(keyed(0x08, wrong ? 0x69 : 0x96)));
  rule('a write to a secured sector', /SPEDIS is set in SEC4/, (wrong) => {
    const chip = withPage(program(0x1000, 1), { config: wrong ? { SEC4: 2 } : { SEC3: 7, SEC4: 1 } }).runTo('done');
    assert.deepEqual([status(chip), flash(chip, 0x1000)], wrong ? [2, [0x11]] : [0, [1]]);
    return chip;
  });
  rule('MOVC from a hidden sector', /MOVCDIS/, (wrong) => {
    const chip = withPage('mov dptr,#1000h \n movc a,@a+dptr', { config: { SEC4: wrong ? 1 : 6 } }).runTo('done');
    assert.deepEqual([chip.peek('ACC'), chip.machine.bus.peek(CODE + 0x1000)], [wrong ? 0 : 0x11, 0x11]);
    return chip;
  });
  rule('a write below 2.4 V', /blocked/, (wrong) => {
    const chip = setVdd(withPage(program(0x1000, 1), { config: { UCFG1: 0x4b } }), wrong ? 2.3 : 2.4).runTo('done');
    assert.deepEqual([status(chip), flash(chip, 0x1000)], wrong ? [8, [0x11]] : [0, [1]]);
    return chip;
  });
  rule('VDD falling during a cycle', /cut off when VDD/, (wrong) =>
    setVdd(withPage(program(0x1000, 1)).runFor((wrong ? 3 : 5) * MS), 2),
  );
  rule('a watchdog timeout shorter than the stall', /timeout above 4 ms/, (wrong) => {
    const code = `mov WDL,#${wrong ? 40 : 255} \n mov WDCON,#5 \n ${FEED} \n ${program(0x1000, 1)}`;
    const chip = run(once(code), { config: { UCFG1: 0xe3 } });
    assert.deepEqual([status(chip), flash(chip, 0x1000)], wrong ? [1, [0]] : [0, [1]]);
    return chip;
  });

  it("carries out and reports a programmer's commands, but refuses to erase everything", () => {
    const after = (code) => {
      const chip = withPage(code).runTo('done');
      assert.deepEqual(chip.findingIds, ['flash-misuse']);
      return chip;
    };
    assert.deepEqual(flash(after(`${load(0x1000, 0x22)} \n mov FMCON,#48h`), 0x1000, 2), [0x33, 0x11]);
    assert.deepEqual(flash(after(`${at(0x1005)} \n mov FMCON,#70h`), 0x103f), [0]);
    assert.deepEqual(flash(after(`${at(0x13ff)} \n mov FMCON,#71h`), 0x1000), [0]);
    assert.equal(after('mov FMCON,#6Ch \n mov FMDATA,#0E3h \n mov FMADRL,#0 \n mov r7,FMDATA').peek(7), 0xe3);
    const crc = after(`${program(0x0bff, 0xff)} \n mov FMCON,#19h \n mov r7,FMDATA \n mov r6,FMDATA \n mov r5,FMDATA`);
    assert.deepEqual([crc.peek(5), crc.peek(6), crc.peek(7)], [0x05, 0x25, 0x29]);
    const refused = after('mov FMCON,#72h');
    assert.deepEqual([status(refused), flash(refused, 0x1000)], [2, [0x11]]);
  });
});

describe('boot ROM', () => {
  const after = (code, options?) => withPage(code, options).runTo('done');
  const crcOf = (chip) =>
    Buffer.from([4, 5, 6, 7].map((n) => chip.peek(n)))
      .toString('hex')
      .toUpperCase();

  it('programs a page from IDATA or XDATA, and clears the key', () => {
    const buffers = 'mov 40h,#1 \n mov 41h,#2 \n mov dptr,#40h \n mov a,#3 \n movx @dptr,a';
    const write = call(0, { r3: 2, r4: 0x10, r5: 1, r7: 0x40 });
    const chip = after(`${buffers} \n setb c \n setb F0 \n ${write}`);
    assert.deepEqual([flash(chip, 0x1000, 4), result(chip), chip.peek(0xff)], [[0x11, 1, 2, 0x11], [0, 0, 0], 0]);
    assertNear(chip.nanos, 4 * MS, 10 * US);
    assert.deepEqual([chip.peek('SP'), chip.findings], [7, []]);
    assert.deepEqual(flash(after(`${buffers} \n setb F1 \n ${write}`), 0x1001, 2), [3, 0]);
  });

  it('uses the register bank that is selected', () => {
    assert.equal(after(`setb RS1 \n ${call(7, { r4: 0x10, r5: 0 })}`).peek(0x17), 0x11);
  });

  it('reads the version, configuration bytes and signature', () => {
    const read = (r7, options?) => after(call(3, { r7 }, ''), options).peek(7);
    assert.deepEqual(
      [0, 1, 2, 3, 8, 0x10, 0x11].map((index) => read(index)),
      [0x63, 0, 0x1f, 0, 0, 0x15, 0xdd],
    );
    assert.equal(read(0x12, { chip: 'p89lpc936' }), 0x24);
    assert.deepEqual(result(after(call(1))), [1, 0, 0]);
  });

  it('puts a new UCFG1 in force at the next reset', () => {
    const chip = run(once(call(2, { r7: 0, r5: 0x64 })));
    assert.equal(chip.machine.scheduler.hertz, 7_372_800);
    chip.machine.apply({ kind: 'reset', cause: 'external' });
    assert.equal(chip.machine.scheduler.hertz, 400_000);
  });

  it('erases a page or a sector in 2 ms', () => {
    assert.deepEqual(flash(after(call(4, { r7: 0, r4: 0x10, r5: 0x40 })), 0x103f), [0x11]);
    const chip = after(call(4, { r7: 1, r4: 0x13, r5: 0x40 }));
    assert.deepEqual(flash(chip, 0x103f), [0]);
    assertNear(chip.nanos, 2 * MS, 10 * US);
    assert.deepEqual(flash(after(call(4, { r7: 1, r4: 0x17, r5: 0 }), { chip: 'p89lpc936' }), 0x1000), [0]);
  });

  for (const [title, fill, crc] of [
    ['zeros', () => 0, '00000000'],
    ['FFh', () => 0xff, 'F3116B37'],
    ['a first 01h', (n) => (n === 0 ? 1 : 0), '101A20B5'],
    ['a last FFh', (n) => (n === 1023 ? 0xff : 0), '00052529'],
    ['a ramp', (n) => n & 0xff, '77A01821'],
  ] as const) {
    it(`gives the CRC of a sector of ${title}`, () => {
      const chip = withPage(call(5, { r7: 0x08 }));
      for (let n = 0; n < 1024; n++) chip.machine.memory.code[0x800 + n] = fill(n);
      assert.equal(crcOf(chip.runTo('done')), crc);
      assertNear(chip.cycles, 1024, 12);
    });
  }

  it('gives the CRC of all 8 kB', () => {
    const chip = withPage(call(6)).runFor(MS);
    chip.machine.memory.code.fill(0xff, 0, 0x2000);
    assert.equal(crcOf(chip.runTo('done')), '00DA49BB');
  });

  it('tells of an interrupt with OI', () => {
    const main = `mov IEN0,#82h \n setb TR0 \n ${call(2, { r7: 2, r5: 0 })}`;
    assert.deepEqual(result(boot(withHandler(0x0b, 'clr TR0', main)).runTo('done')), [1, 1, 1]);
  });

  it('clears write enable after each call', () => {
    const erase = call(4, { r7: 0, r4: 0x10 });
    assert.deepEqual(result(after(`${keyed(8)} \n ${erase}`, { config: { BOOTSTAT: 0x20 } })), [0, 0, 0]);
    assert.deepEqual(result(after(`${keyed(8)} \n ${erase} \n ${erase}`, { config: { BOOTSTAT: 0x20 } })), [2, 1, 1]);
  });

  for (const [SEC4, allowed] of [
    [1, ['page', 'sector']],
    [2, ['sector', 'crc', 'global']],
    [4, ['crc', 'global']],
  ] as const) {
    it(`allows only ${allowed.join(', ')} with security byte ${SEC4}`, () => {
      const calls = {
        page: call(4, { r7: 0, r4: 0x10 }),
        sector: call(4, { r7: 1, r4: 0x10 }),
        crc: call(5, { r7: 0x10 }),
        global: call(6),
      };
      const succeeds = (name) => !after(calls[name], { config: { SEC4 } }).bit('F0');
      assert.deepEqual(Object.keys(calls).filter(succeeds), allowed);
    });
  }

  it('clears security bits only by erasing the sector', () => {
    const [secure, open, read] = [call(2, { r7: 12, r5: 3 }), call(2, { r7: 12, r5: 0 }), call(3, { r7: 12 })];
    assert.equal(after(`${secure} \n ${open} \n ${read}`).peek(7), 3);
    assert.equal(after(`${secure} \n ${call(4, { r7: 1, r4: 0x10 })} \n ${read}`).peek(7), 0);
  });

  rule('a configuration write under CWP', /CWP/, (wrong) =>
    after(`${wrong ? '' : keyed(0x67)} \n ${call(2, { r7: 2, r5: 0 })}`, { config: { BOOTSTAT: 0x40 } }),
  );
  rule('clearing CWP under DCCP', /DCCP/, (wrong) =>
    after(call(2, { r7: 0x10 }), { config: { BOOTSTAT: wrong ? 0xc0 : 0x40 } }),
  );
  rule('a call without its key', /without its key/, (wrong) => {
    const chip = run(once(`${call(4, { r4: 0x10 })} \n ${call(4, { r4: 0x10 }, wrong ? '' : KEY)}`));
    assert.equal(chip.bit('R_SF'), Number(wrong));
    return chip;
  });
  rule('data that runs past its page', /past the end/, (wrong) => after(call(0, { r3: 2, r4: 0x10, r5: 62 + +wrong })));
  rule('reading a hidden sector', /refused to read/, (wrong) =>
    after(call(7, { r4: 0x10 }), { config: { SEC4: wrong ? 1 : 2 } }),
  );
  rule('an unknown function', /no function 08h/, (wrong) => after(call(wrong ? 8 : 7)));
  rule('the entry of the earliest parts', /FF00h/, (wrong) => after(`mov a,#1 \n lcall ${wrong ? 0xff00 : 0xff03}`));
});

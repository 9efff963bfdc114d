import assert from 'node:assert/strict';
import { EEPROM } from '@probe51/emulator';
import { systemOf } from '../../../../emulator/src/peripherals/system';
import { boot } from '../../../support/bench';
import { MS, assertNear, itReports, once, run, setVdd, summaryOf, withHandler } from './helpers';

const WAIT = 'mov a,DEECON \n jnb ACC.7,$-2';
const start = (control, data, address) => `mov DEECON,#${control} \n mov DEEDAT,#${data} \n mov DEEADR,#${address}`;
const filled = (value) => ({ eeprom: new Uint8Array(512).fill(value) });
const contents = (chip) => chip.machine.memory.eeprom;

describe('data EEPROM', () => {
  it('writes byte 123h in 4 ms while the CPU runs, and reads it back', () => {
    const chip = boot(`${start(1, 0x5a, 0x23)} \n started: ${WAIT}
      written: mov DEECON,#1 \n mov DEEADR,#23h \n ${WAIT} \n done: sjmp $`).runTo('started');
    const { cycles } = chip;
    assert.equal(summaryOf(chip, 'EEPROM'), 'writing 5Ah to 123h, 4 ms left');
    assert.equal(contents(chip)[0x123], 0);
    chip.runUntil(() => chip.bit('EEIF'));
    assertNear(chip.cycles - cycles, 14_746, 1);
    assert.equal(chip.runTo('written').peek('DEECON'), 0x81);
    chip.machine.registers.get('DEEDAT').value = 0;
    assert.equal(chip.runTo('done').peek('DEEDAT'), 0x5a);
    assert.deepEqual([contents(chip)[0x123], contents(chip)[0x23], chip.findings], [0x5a, 0, []]);
  });

  it('takes three cycles to read', () => {
    const chip = boot('mov DEECON,#0 \n mov DEEADR,#5 \n started: nop \n nop \n nop \n sjmp $', filled(7));
    const { cycles } = chip.runTo('started');
    assert.equal(chip.runUntil(() => chip.bit('EEIF')).cycles - cycles, 3);
    assert.equal(chip.peek('DEEDAT'), 7);
  });

  it('fills a row', () => {
    const expected = new Uint8Array(512).fill(0xff, 0x140, 0x180);
    assert.deepEqual(contents(run(start(0x21, 0xff, 0x47))), expected);
  });

  it('fills the whole array', () => {
    assert.deepEqual(contents(run(start(0x31, 0, 0), filled(9))), new Uint8Array(512));
  });

  it('takes as long with a slow CPU clock', () => {
    const chip = boot(`mov DIVM,#4 \n ${start(0, 1, 0)} \n started: sjmp $`).runTo('started');
    assert.equal(chip.runFor(3.99 * MS).bit('EEIF'), 0);
    assert.equal(chip.runFor(0.02 * MS).bit('EEIF'), 1);
  });

  it('forgets a DEEDAT write at a reset', () => {
    const chip = run('jbc 0,read \n setb 0 \n mov DEEDAT,#11h \n orl AUXR1,#8 \n read: mov DEEADR,#5', filled(3));
    assert.deepEqual([contents(chip)[5], chip.peek('DEEDAT')], [3, 3]);
  });

  it('ends Idle with its interrupt', () => {
    const main = `${start(0, 1, 0)} \n setb EIEE \n setb EA \n orl PCON,#1`;
    const chip = boot(withHandler(0x73, 'anl DEECON,#7Fh', main));
    assertNear(chip.runTo('handler').nanos, 4 * MS, 5000);
    assert.deepEqual(chip.runTo('done').findings, []);
  });

  it('keeps its contents without power', () => {
    const chip = setVdd(setVdd(run('nop', filled(6)), 0).runFor(MS), 3.3).runFor(MS);
    assert.deepEqual(contents(chip), filled(6).eeprom);
  });

  it('shows a write to traps, with the instruction that started it', () => {
    const chip = boot('mov DEECON,#0 \n mov DEEDAT,#9 \n culprit: mov DEEADR,#2 \n sjmp $');
    const seen = [];
    const note = (cell, value) => void seen.push([value, systemOf(chip.machine).programmedBy(cell)]);
    chip.machine.traps.write.create(note).arm(EEPROM + 2);
    assert.equal(chip.machine.run(Infinity, 'halted'), 'halt');
    assert.deepEqual(seen, [[9, chip.symbols.get('CULPRIT')]]);
  });

  it('blocks a write below 2.4 V, and keeps EWERR1 through all but cold resets', () => {
    const chip = setVdd(boot(once(start(0, 1, 0)), { ...filled(5), config: { UCFG1: 0x4b } }), 2.3).runFor(MS);
    assert.deepEqual([chip.peek('DEECON'), contents(chip)[0]], [0x84, 5]);
    chip.machine.apply({ kind: 'reset', cause: 'external' });
    assert.equal(chip.peek('DEECON'), 0x84);
    chip.machine.apply({ kind: 'reset', cause: 'watchdog' });
    assert.equal(chip.peek('DEECON'), 0x80);
  });

  it('leaves the byte erased and sets EWERR0 when VDD dips', () => {
    const chip = boot(`${start(0, 1, 0)} \n sjmp $`, { ...filled(5), config: { UCFG1: 0x4b } }).runFor(MS);
    setVdd(chip, 2.3).runFor(5 * MS);
    assert.deepEqual([chip.peek('DEECON'), contents(chip)[0], contents(chip)[1]], [0x82, 0, 5]);
    assert.deepEqual(chip.findingIds, ['eeprom-misuse']);
  });

  describe('mistakes', () => {
    const rule = (title, message, scene) => itReports('eeprom-misuse', title, message, scene);
    const write = start(0, 1, 0);

    rule('a read that became a write', /turns the next operation into a write/, (wrong) =>
      run(`mov DEECON,#0 \n ${wrong ? 'mov DEEDAT,#0' : ''} \n mov DEEADR,#5 \n nop \n nop \n mov a,DEEDAT`),
    );
    rule('DEEDAT read too early', /before the EEPROM had fetched/, (wrong) =>
      run(`mov DEEADR,#5 \n nop \n ${wrong ? '' : 'nop'} \n mov a,DEEDAT`),
    );
    rule('an operation started while busy', /busy/, (wrong) => run(`${write} \n ${wrong ? '' : WAIT} \n ${write}`));
    rule('polling an EEIF that was never cleared', /still set/, (wrong) =>
      run(`mov DEEDAT,#1 \n mov DEEADR,#0 \n ${wrong ? '' : 'mov a,DEECON \n anl DEECON,#7Fh'} \n ${WAIT}`),
    );
    rule('ECTL = 01', /ECTL = 01/, (wrong) => run(start(wrong ? 0x10 : 0x20, 1, 0)));
    rule('a block fill with EADR8 = 0', /EADR8 = 0/, (wrong) => run(start(wrong ? 0x30 : 0x31, 1, 0)));
    rule('a handler that comes between DEEDAT and DEEADR', /two operations mix/, (wrong) => {
      const steps = ['setb TF0 \n nop', 'mov DEEDAT,#1'];
      const main = `mov IEN0,#82h \n ${(wrong ? steps.reverse() : steps).join('\n')} \n mov DEEADR,#0`;
      return boot(withHandler(0x0b, 'mov DEEADR,#9 \n nop', main)).runFor(5 * MS);
    });
    rule('a write below 2.4 V', /blocked/, (wrong) =>
      setVdd(boot(`${write} \n sjmp $`, { config: { UCFG1: 0x4b } }), wrong ? 2.39 : 2.4).runFor(5 * MS),
    );
    rule('the interrupt that EEIF gives after reset', /EEIF is 1 after reset/, (wrong) => {
      const main = `setb EIEE \n ${wrong ? '' : 'mov DEECON,#0'} \n setb EA`;
      return boot(withHandler(0x73, 'mov DEECON,#0', main)).runFor(MS);
    });
    for (const [event, code] of [
      ['powered down', 'orl PCON,#2'],
      ['reset', 'orl AUXR1,#8'],
      ['DEEPD', 'orl PCONA,#40h'],
    ]) {
      rule(`a write cut off: ${event}`, new RegExp(event), (wrong) => {
        const chip = run(once(`${write} \n ${wrong ? '' : WAIT} \n ${code}`), filled(5));
        assert.equal(contents(chip)[0], wrong ? 0 : 1);
        return chip;
      });
    }
    rule('a byte worn out', /byte 000h.*100 000/, (wrong) => {
      const main = `mov IEN1,#80h \n mov DEECON,#0 \n setb EA \n next: ${write} \n orl PCON,#1 \n sjmp next`;
      return boot(withHandler(0x73, 'mov DEECON,#0', main)).runFor((wrong ? 401_000 : 400_000) * MS);
    });
    itReports('power-misuse', 'use while DEEPD is set', /DEEPD/, (wrong) => {
      const chip = run(`mov PCONA,#${wrong ? 0x40 : 0xbf} \n ${write}`);
      assert.equal(contents(chip)[0], wrong ? 0 : 1);
      return chip;
    });
  });
});

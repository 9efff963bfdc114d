import assert from 'node:assert/strict';
import { boot } from '../../support/bench';
import { STC89_EEPROM, stcCommand } from './stc-firmware';

const stc = (source, options = {}) => boot(source, { chip: 'stc89c52rc', crystal: 12e6, ...options });
const [READ, PROGRAM, ERASE] = [1, 2, 3];

describe('the STC89C52RC', () => {
  it('has port 4, with INT2 and INT3 at 33h and 3Bh on four levels of priority', () => {
    const bench = stc(`ljmp main
      org 33h\n mov 30h,31h\n reti
      org 3Bh\n inc 31h\n reti
      main: mov XICON,#55h\n mov IPH,#80h\n setb EA\n anl P4,#0F3h\n nop\n nop\n nop\n nop\ndone: sjmp $`).runTo(
      'done',
    );
    assert.deepEqual([bench.pin('P4.3'), bench.pin('P4.0'), bench.peek('P0') & 8], [0, 1, 8]);
    assert.deepEqual([bench.peek(0x30), bench.peek(0x31), bench.peek('XICON')], [1, 1, 0x55]);
  });

  // The data sheet's table for 12 MHz in 12-clock mode: 65.5 ms for a prescaler of 2, 1.0485 s for 32.
  for (const [prescaler, millis, config] of [
    [0, 65.536],
    [4, 1048.576],
    [0, 32.768, { CLOCK6: 1 }],
  ]) {
    it(`is reset ${millis} ms after its watchdog was last fed`, () => {
      const bench = stc(
        `mov WDT_CONTR,#${0x30 + prescaler}\n mov R7,#100\n djnz R7,$\n orl WDT_CONTR,#10h\nfed: anl WDT_CONTR,#7\n sjmp $`,
        { config },
      );
      const fed = bench.runTo('fed').nanos;
      assert.ok(Math.abs(bench.runTo(0, 2e9).nanos - fed - millis * 1e6) < 3000, String(bench.nanos - fed));
      assert.equal(bench.peek('WDT_CONTR'), 0);
    });
  }

  it('counts its watchdog in Idle only with IDLE_WDT', () => {
    const resets = (control) =>
      stc(`inc 30h\n mov WDT_CONTR,#${control}\n orl PCON,#1\n sjmp $`).runFor(100e6).peek(0x30) - 1;
    assert.deepEqual([resets(0x20), resets(0x28)], [0, 1]);
  });

  it('has 256 bytes of XRAM that MOVX @Ri reaches whatever P2 holds, until EXTRAM is set', () => {
    const bench = stc(`mov P2,#12h\n mov R0,#34h\n mov A,#1\n movx @R0,A
      mov AUXR,#2\n inc A\n movx @R0,A\n mov DPTR,#34h\n movx A,@DPTR\n mov 30h,A\n mov A,#3\n movx @DPTR,A
      mov AUXR,#0\n movx A,@DPTR\n mov 31h,A\n mov DPTR,#1234h\n movx A,@DPTR\ndone: sjmp $`).runTo('done');
    assert.deepEqual([bench.peek(0x30), bench.peek(0x31), bench.peek('ACC')], [0, 1, 2]);
  });

  const onEeprom = (main) => stc(`${main}\ndone: sjmp $\n${STC89_EEPROM}`).runTo('done');
  it('programs and reads its EEPROM from 2000h, and erases it by sectors while the CPU waits', () => {
    const main = [
      [PROGRAM, 0x21ff, 0x5a],
      [PROGRAM, 0x2200, 0xc3],
      [ERASE, 0x2003],
      [READ, 0x2200],
    ];
    const bench = onEeprom(main.map((args) => stcCommand(...args)).join(''));
    assert.deepEqual(
      [bench.peek('ACC'), ...bench.machine.memory.eeprom.subarray(0x1ff, 0x202)],
      [0xc3, 0xff, 0xc3, 0xff],
    );
    assert.ok(bench.nanos > 10.12e6 && bench.nanos < 10.3e6);
    assert.deepEqual(bench.findings, []);
  });

  for (const [mistake, main, message] of [
    [
      'a byte that was not erased',
      stcCommand(PROGRAM, 0x2000, 0x0f) + stcCommand(PROGRAM, 0x2000, 0x3c),
      /over 0Fh at 2000h, which gives 0Ch/,
    ],
    ['an address outside it', stcCommand(READ, 0), /EEPROM at 2000h to 2FFFh/],
    ['the first address behind it', stcCommand(READ, 0x3000), /command for 3000h is ignored/],
    ['a command without ISPEN', 'mov ISP_CMD,#1\n mov ISP_TRIG,#46h\n mov ISP_TRIG,#0B9h', /ISPEN is 0/],
  ]) {
    it(`reports ${mistake}`, () => assert.match(onEeprom(main).findings[0].message, message));
  }

  it('resets itself by SWRST', () => {
    assert.ok(stc('inc 30h\n mov ISP_CONTR,#20h\n sjmp $').runFor(1e5).peek(0x30) > 1);
  });
});

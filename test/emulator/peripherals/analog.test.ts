import assert from 'node:assert/strict';
import { findPin } from '@probe51/emulator';
import { boot } from '../../support/bench';

const extended = (name, value) => `mov dptr,#${name} \n mov a,#${value} \n movx @dptr,a`;
const SETTLE = 'mov r7,#30 \n djnz r7,$';

function withVolts(source, volts, options = {}) {
  const chip = boot(`${source} \n done: sjmp $`, options);
  const apply = (voltages) => {
    for (const [name, value] of Object.entries(voltages)) {
      chip.machine.apply({ kind: 'volts', pin: findPin(chip.machine.chip, name), volts: value });
    }
    return chip;
  };
  const write = (name, value) =>
    chip.machine.apply({ kind: 'write', cell: chip.machine.registers.get(name).cell, bytes: [value] });
  return Object.assign(apply(volts), { apply, write });
}

describe('the comparators', () => {
  it('flags every change against the band gap, and rises when switched off', () => {
    const chip = withVolts('mov CMP1,#28h', { 'P0.4': 1.0 }).runFor(20e3);
    assert.equal(chip.peek('CMP1'), 0x28);
    assert.equal(chip.apply({ 'P0.4': 1.5 }).peek('CMP1'), 0x2b);
    chip.write('CMP1', 0x28);
    assert.equal(chip.peek('CMP1'), 0x2a);
    assert.equal(chip.apply({ 'P0.4': 1.0 }).peek('CMP1'), 0x29);
    chip.write('CMP1', 0x08);
    assert.deepEqual([chip.peek('CMP1'), chip.findings], [0x0b, []]);
  });

  it('holds its result for the first 10 µs', () => {
    const chip = withVolts('mov CMP1,#28h', { 'P0.4': 2 });
    assert.deepEqual([chip.runFor(10e3).bit('CO1'), chip.runFor(1e3).bit('CO1')], [0, 1]);
  });

  it('drives its pin from input B against CMPREF', () => {
    const chip = withVolts('mov P0M1,#0FEh \n mov P0M2,#1 \n mov CMP2,#34h', { 'P0.1': 2, 'P0.5': 1 }).runFor(20e3);
    assert.deepEqual([chip.bit('CO2'), chip.pin('P0.0'), chip.apply({ 'P0.5': 2.1 }).pin('P0.0')], [1, 1, 0]);
  });

  it('sees only the selected input through the PGA', () => {
    const result = (control, volts) =>
      withVolts(`${extended('PGACON1', 0xe1)} \n mov CMP1,#${control}`, volts)
        .runFor(20e3)
        .bit('CO1');
    assert.deepEqual(
      [result(0x28, { 'P0.4': 0.25 }), result(0x28, { 'P0.4': 0.35 }), result(0x38, { 'P0.3': 0.35 })],
      [0, 1, 0],
    );
  });

  it('ends Power-down but not Total power-down', () => {
    const wakes = (mode) => {
      const chip = withVolts(
        `mov CMP1,#28h \n ${SETTLE} \n setb EC \n setb EA \n mov PCON,#${mode} \n org 43h \n sjmp $`,
        { 'P0.4': 1 },
      );
      return chip.runFor(1e6).apply({ 'P0.4': 2 }).runFor(1e6).machine.cpu.pc === 0x43;
    };
    assert.deepEqual([wakes(2), wakes(3)], [true, false]);
  });

  const TEST_CO1 = 'mov a,CMP1 \n jb ACC.1,done';
  const asleep = (mode) => `anl P0M1,#0BFh \n mov P0M2,#${mode} \n mov CMP1,#2Ch \n ${SETTLE} \n mov PCON,#2`;
  for (const [expected, wrong, right] of [
    [
      /CO1 was tested within/,
      `mov CMP1,#28h \n ${TEST_CO1}`,
      `mov CMP1,#28h \n mov a,CMP1 \n ${SETTLE} \n ${TEST_CO1}`,
    ],
    [/rises only slowly/, asleep(0), asleep(0x40)],
    [
      /offset trim is lost/,
      extended('PGA1TRIM2X4X', 0),
      `${extended('PGACON1', 0x90)} \n ${extended('PGA1TRIM2X4X', 0)}`,
    ],
    [/first 10 µs/, 'mov CMP1,#28h \n setb EC', `mov CMP1,#28h \n ${SETTLE} \n setb EC`],
    [
      /switched off with its interrupt on/,
      `mov CMP1,#28h \n ${SETTLE} \n setb EC \n setb EA \n mov CMP1,#0 \n clr EA`,
      `mov CMP1,#28h \n ${SETTLE} \n mov CMP1,#0`,
    ],
    [/P0.4, which is quasi/, 'mov P0M1,#0 \n mov CMP1,#28h', 'mov P0M1,#10h \n mov CMP1,#28h'],
    [/CMP2 cannot reach P0.0/, 'mov CMP2,#2Ch', 'mov P0M1,#0FEh \n mov CMP2,#2Ch'],
    [/VCPD was set/, 'mov CMP1,#28h \n mov PCONA,#20h', 'mov CMP1,#08h \n mov PCONA,#20h'],
    [/PGA, which stops/, ...[2, 1].map((mode) => `${extended('PGACON1', 0xe0)} \n mov CMP1,#28h \n mov PCON,#${mode}`)],
  ]) {
    it(`reports ${expected}, but not its near miss`, () => {
      const findings = (source) => withVolts(source, { 'P0.4': 0.5, 'P0.2': 2 }).runFor(1e5).findings;
      assert.match(findings(wrong)[0]?.message ?? 'nothing', expected);
      assert.deepEqual(findings(right), []);
    });
  }
});

describe('the ADC', () => {
  const convert = (source, volts, options = {}) => withVolts(source, volts, { chip: 'p89lpc9351', ...options });
  const single = (channels, first = '') =>
    `${first} \n mov ADINS,#${channels} \n mov ADMODA,#11h \n mov ADCON${channels > 15 ? 1 : 0},#5`;
  const results = (chip, unit) => [0, 1, 2, 3].map((n) => chip.peek(`AD${unit}DAT${n}`));

  it('converts against VDD', () => {
    const codes = [0, 0.5, 1, 2, 3, 3.3].map((volts) =>
      convert(single(0x20), { 'P0.2': volts }).runFor(1e4).peek('AD1DAT1'),
    );
    assert.deepEqual(codes, [0x00, 0x26, 0x4d, 0x9b, 0xe8, 0xff]);
    assert.equal(convert(single(0x20), {}).runFor(1e4).peek('ADCON1'), 0x0d);
  });

  for (const [source, options, cycles] of [
    [single(1, 'mov ADMODB,#20h'), {}, 13],
    [single(1, 'mov ADMODB,#60h'), { crystal: 12e6 }, 26],
    ['mov ADINS,#0Fh \n mov ADMODA,#4 \n mov ADMODB,#20h \n mov ADCON0,#5', {}, 52],
  ]) {
    it(`sets ADCI after ${cycles} cycles`, () => {
      const chip = convert(`${source} \n started: ${'nop \n'.repeat(60)}`, {}, options).runTo('started');
      const start = chip.cycles;
      assert.equal(chip.runUntil(() => chip.bit('ADCI0')).cycles - start, cycles);
    });
  }

  it('keeps refreshing in continuous scan, until stopped', () => {
    const chip = convert('mov ADINS,#0Fh \n mov ADMODA,#4 \n mov ADCON0,#5', {
      'P1.7': 1,
      'P0.0': 2,
      'P2.1': 3,
    }).runFor(1e5);
    assert.deepEqual(results(chip.apply({ 'P2.0': 0.5 }).runFor(1e5), 0), [0x4d, 0x9b, 0xe8, 0x26]);
    chip.write('ADCON0', 4);
    assert.equal(chip.runFor(1e5).apply({ 'P2.0': 3 }).runFor(1e5).peek('AD0DAT3'), 0x26);
  });

  it('fills all four registers from two channels', () => {
    const chip = convert('mov ADINS,#50h \n mov ADMODA,#20h \n mov ADCON1,#5', { 'P0.1': 1, 'P0.3': 2 });
    assert.deepEqual(results(chip.runFor(1e5), 1), [0x4d, 0x9b, 0x4d, 0x9b]);
  });

  it('steps to the next channel on each falling edge of P1.4', () => {
    const chip = convert('mov ADINS,#50h \n mov ADCON1,#6', { 'P0.1': 1, 'P0.3': 2 }).runFor(1e4);
    const afterPulse = () => {
      for (const level of [0, 1]) chip.runFor(1e4).drive('P1.4', level);
      return results(chip.runFor(1e4), 1);
    };
    assert.deepEqual(
      [afterPulse(), afterPulse()],
      [
        [0x4d, 0, 0, 0],
        [0x4d, 0, 0x9b, 0],
      ],
    );
  });

  it('starts on a timer 0 overflow', () => {
    const chip = convert('mov ADINS,#10h \n mov ADMODA,#10h \n mov ADCON1,#24h \n mov TMOD,#2 \n setb TR0', {
      'P0.1': 1,
    });
    assert.deepEqual([chip.runFor(60e3).peek('AD1DAT0'), chip.runFor(30e3).peek('AD1DAT0')], [0, 0x4d]);
    assert.equal(chip.apply({ 'P0.1': 2 }).runFor(80e3).peek('AD1DAT0'), 0x9b);
  });

  it('starts both converters together', () => {
    const chip = convert('mov ADINS,#11h \n mov ADMODA,#11h \n mov ADCON0,#4 \n mov ADCON1,#7', {
      'P1.7': 1,
      'P0.1': 2,
    }).runFor(1e4);
    assert.deepEqual([chip.peek('AD0DAT0'), chip.peek('AD1DAT0')], [0x4d, 0x9b]);
  });

  it('flags results outside the limits, or inside with INBND0', () => {
    const flags = (modeB) =>
      [0x3f, 0x40, 0xc0, 0xc1].map((code) => {
        const source = single(0x10, `mov AD1BL,#40h \n mov AD1BH,#0C0h \n mov ADMODB,#${modeB}`);
        return convert(source, { 'P0.1': ((code + 0.5) * 3.3) / 256 })
          .runFor(1e4)
          .bit('BNDI1');
      });
    assert.deepEqual(
      [flags(0), flags(0x10)],
      [
        [1, 0, 0, 1],
        [0, 1, 1, 0],
      ],
    );
  });

  it('puts the DAC value on its pin', () => {
    const chip = convert('mov ADMODB,#28h \n mov ADCON1,#4 \n mov AD1DAT3,#80h \n half: mov AD1DAT3,#0FFh', {});
    assert.deepEqual(
      ['half', 'done'].map((label) => chip.runTo(label).machine.pins.volts(4).toFixed(3)),
      ['1.650', '3.287'],
    );
  });

  it('converts through the PGA, and reads the reference and the temperature sensor', () => {
    assert.equal(
      convert(single(0x10, extended('PGACON1', 0x81)), { 'P0.1': 0.25 })
        .runFor(1e4)
        .peek('AD1DAT0'),
      0x4d,
    );
    const internal = (select) =>
      convert(single(8, extended('PGACON0', select)), {})
        .runFor(1e4)
        .peek('AD0DAT3');
    assert.deepEqual([internal(4), internal(8)], [0x5f, 0x2c]);
  });

  const dual = (channels) => `mov ADINS,#${channels} \n mov ADMODA,#11h \n mov ADCON0,#4 \n mov ADCON1,#7`;
  const again = (start) =>
    `${single(1)} \n ${SETTLE} \n ${start} \n wait: mov a,ADCON0 \n jnb ACC.3,wait \n mov a,AD0DAT0`;
  const dac = (control) => `mov ADMODB,#8 \n mov AD1DAT3,#1 \n mov ADCON1,#${control} \n mov AD1DAT3,#2`;
  for (const [expected, wrong, right, chip = 'p89lpc9351'] of [
    [/clock is 7.373 MHz/, single(1), single(1, 'mov ADMODB,#40h'), 'p89lpc935'],
    [/no channel/, single(0), single(1)],
    [/its DAC is on/, single(1, 'mov ADMODB,#4'), single(0, 'mov ADMODB,#4')],
    [/P0.1 is quasi/, single(0x10, 'mov P0M1,#0'), single(0x10, 'mov P0M1,#2')],
    [/before the first conversion/, `${single(1)} \n mov a,AD0DAT0`, `${single(1)} \n ${SETTLE} \n mov a,AD0DAT0`],
    [/switched off/, 'mov ADINS,#1 \n mov ADCON0,#1', `${single(1)} \n anl ADCON0,#0FBh`],
    [/dual start/, dual(0x13), dual(0x11)],
    [/result before this one/, again('orl ADCON0,#1'), again('mov ADCON0,#5')],
    [/ENADC1 is 0/, dac(0), dac(4)],
    [/powered down while/, `${single(1)} \n mov PCON,#2`, `${single(1)} \n ${SETTLE} \n mov PCON,#2`],
    [
      /sensor needs 200/,
      single(8, extended('PGACON0', 8)),
      single(8, `${extended('PGACON0', 8)} \n djnz r6,$ \n djnz r6,$`),
    ],
    [/ADPD/, single(1, 'mov PCONA,#10h'), single(1, 'mov PCONA,#1')],
  ]) {
    it(`reports ${expected}, but not its near miss`, () => {
      const findings = (source) => convert(source, { 'P0.1': 1 }, { chip }).runFor(1e6).findings;
      assert.match(findings(wrong)[0]?.message ?? 'nothing', expected);
      assert.deepEqual(findings(right), []);
    });
  }
});

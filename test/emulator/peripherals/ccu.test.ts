import assert from 'node:assert/strict';
import { boot } from '../../support/bench';

const wide = (name, value) =>
  `mov ${name.replace('?', 'H')},#high(${value}) \n mov ${name.replace('?', 'L')},#low(${value})`;
const OUTPUTS = 'mov P1M1,#0 \n mov P2M1,#81h';
const LOCK = 'setb PLLEN \n jnb PLLEN,$';

/** Sets the CCU up in the order of the manual, with the counter preloaded. */
function setUp({ mode, top, prescaler = 0, divider = 3, compare = {}, control = {}, first = OUTPUTS, then = '' }) {
  return [
    first,
    wide('TPCR2?', prescaler),
    wide('TOR2?', top),
    wide('T?2', (mode & 3) === 3 ? 0 : top),
    ...Object.entries(compare).map(([letter, value]) => wide(`OCR${letter}?`, value)),
    ...Object.entries(control).map(([letter, value]) => `mov CCCR${letter},#${value}`),
    `mov TCR21,#${0x80 + divider}`,
    mode & 2 ? LOCK : '',
    `orl TCR20,#${mode}`,
    'started:',
    then,
    'done: sjmp $',
  ].join('\n');
}

/** The last whole period and its high time on a pin, in CPU clocks. */
function waveform(chip, pin, nanos) {
  const edges = chip.runTo('started').edges(pin);
  chip.runFor(nanos);
  const last = edges.findLastIndex(({ level }) => level === 1);
  const [rise, fall, again] = edges.slice(last - 2, last + 1).map(({ ticks }) => ticks / 16);
  return { period: again - rise, high: fall - rise };
}

/** CPU clocks between overflow flags, as firmware that clears each one sees them. */
function overflowPeriods(settings, nanos) {
  const chip = boot(
    setUp({ ...settings, then: 'again: anl TIFR2,#7Fh \n wait: mov a,TIFR2 \n jnb acc.7,wait \n sjmp again' }),
  );
  const flag = chip.machine.registers.bit('TOIF2');
  const times = [];
  let wasSet = false;
  flag.register.onChange(() => {
    if (flag.isSet && !wasSet) times.push(chip.machine.scheduler.ticks / 16);
    wasSet = flag.isSet;
  });
  chip.runFor(nanos);
  return times.slice(1).map((time, index) => time - times[index]);
}

const PWM = { mode: 2, top: 0x3ff, compare: { A: 0x100 }, control: { A: 1 } };

describe('the CCU as a basic timer', () => {
  it('overflows every 10 ms counting up from 7000h', () => {
    assert.deepEqual(overflowPeriods({ mode: 1, top: 0x7000 }, 35e6), [73_728, 73_728]);
  });

  it('takes 2048 clocks a period counting down from FFh with the prescaler at 3', () => {
    assert.deepEqual(overflowPeriods({ mode: 5, top: 0xff, prescaler: 3 }, 0.9e6), [2048, 2048]);
  });

  it('takes 4 s with the prescaler at 224', () => {
    assert.deepEqual(overflowPeriods({ mode: 1, top: 0, prescaler: 224 }, 8.1e9), [4 * 7_372_800]);
  });

  it('toggles a 50 Hz square wave on a match', () => {
    const chip = boot(setUp({ mode: 1, top: 0x7000, compare: { A: 0x8000 }, control: { A: 3 } }));
    assert.deepEqual(waveform(chip, 'P2.6', 60e6), { period: 147_456, high: 73_728 });
    assert.deepEqual(chip.findingIds, []);
  });

  it('never matches below the reload value', () => {
    const chip = boot(setUp({ mode: 1, top: 0x7000, compare: { A: 0x1000 }, control: { A: 3 } })).runFor(50e6);
    assert.deepEqual([chip.bit('TOCF2A'), chip.bit('TOIF2'), chip.findingIds], [0, 1, ['ccu-misuse']]);
  });

  it('holds the pin high until the match in mode 01, and acts at once when forced', () => {
    const settings = { mode: 1, top: 0, compare: { B: 1000 }, control: { B: 1 } };
    const chip = boot(setUp(settings)).runTo('started');
    assert.deepEqual([chip.pin('P1.6'), chip.runFor(270e3).pin('P1.6'), chip.runFor(3e3).pin('P1.6')], [1, 1, 0]);
    const forced = boot(setUp({ ...settings, then: 'orl CCCRB,#4' })).runTo('done');
    assert.deepEqual([forced.pin('P1.6'), forced.bit('FCOB'), forced.bit('TOCF2B')], [0, 0, 0]);
  });

  it('reads 16 bits in one piece through the low byte, and reverses on TDIR2', () => {
    const read = (to) => `mov ${to},TL2 \n mov ${to + 1},TH2`;
    const chip = boot(setUp({ mode: 1, top: 0x12fd, then: `${read(0x30)} \n setb TDIR2 \n ${read(0x32)}` })).runTo(
      'done',
    );
    assert.deepEqual(
      [0x31, 0x30, 0x33, 0x32].map((address) => chip.peek(address)),
      [0x12, 0xff, 0x13, 0x00],
    );
  });

  it('stands still while CCUPD is set', () => {
    const chip = boot(setUp({ mode: 1, top: 0, then: 'mov PCONA,#1' })).runFor(1e6);
    assert.equal(chip.peek('TL2'), 2);
  });
});

describe('the CCU as a PWM', () => {
  it('gives 28.8 kHz at 25 %, inverted too, and says so', () => {
    const chip = boot(setUp(PWM));
    assert.deepEqual(waveform(chip, 'P2.6', 2e6), { period: 256, high: 64 });
    assert.match(chip.machine.summaries.get('CCU')(), /^PWM 28.8 kHz, 25 %/);
    assert.deepEqual([chip.findingIds, chip.bit('TDIR2'), chip.machine.outlook], [[], 1, 'pins-only']);
    assert.deepEqual(waveform(boot(setUp({ ...PWM, control: { A: 3 } })), 'P2.6', 1e6), { period: 256, high: 192 });
  });

  it('gives 112.5 Hz over the full range with the prescaler at 3', () => {
    const chip = boot(setUp({ ...PWM, top: 0xffff, prescaler: 3 }));
    assert.equal(7_372_800 / waveform(chip, 'P2.6', 30e6).period, 112.5);
  });

  it('gives 20 kHz from a 12 MHz crystal', () => {
    const chip = boot(setUp({ ...PWM, top: 1599, divider: 5 }), { crystal: 12e6 });
    assert.equal(12e6 / waveform(chip, 'P2.6', 1e6).period, 20_000);
  });

  it('alternates between A and B, A first', () => {
    const source = setUp({ mode: 0x0a, top: 0x3ff, compare: { A: 0x100, B: 0x100 }, control: { A: 1, B: 1 } });
    const chip = boot(source).runTo('started');
    const [a, b] = [chip.edges('P2.6'), chip.edges('P1.6')];
    chip.runFor(1e6);
    assert.deepEqual([(a[2].ticks - a[0].ticks) / 16, (b[0].ticks - a[0].ticks) / 16], [512, 256]);
  });

  it('centres the symmetrical pulse on count 0, and flags both ends', () => {
    const settings = { mode: 3, top: 0x200, compare: { C: 0x80 }, control: { C: 1 } };
    assert.deepEqual(waveform(boot(setUp(settings)), 'P1.7', 1e6), { period: 256, high: 64 });
    const [first, second] = overflowPeriods(settings, 1e6);
    assert.equal(first + second, 256);
  });

  it('stays low at a compare value of 0', () => {
    const chip = boot(setUp({ ...PWM, compare: { A: 0 } })).runTo('started');
    const edges = chip.edges('P2.6');
    assert.deepEqual([chip.runFor(1e6).pin('P2.6'), edges], [0, []]);
  });

  it('takes new values only after TCOU2, at the next overflow', () => {
    const change = wide('OCRA?', 0x200);
    assert.equal(waveform(boot(setUp({ ...PWM, then: change })), 'P2.6', 1e6).high, 64);
    const chip = boot(setUp({ ...PWM, then: `${change} \n orl TCR21,#80h \n mov 30h,TCR21` }));
    assert.deepEqual([waveform(chip, 'P2.6', 1e6).high, chip.peek(0x30), chip.bit('TCOU2')], [128, 0x83, 0]);
  });

  it('halts at the level of FCO on a capture edge, until HLTRN is cleared', () => {
    const chip = boot(setUp({ ...PWM, mode: 0x22, control: { A: 5 }, then: 'jnb P2.0,$ \n clr HLTRN' }));
    chip.drive('P2.0', 0);
    chip.drive('P2.7', 1);
    chip.runFor(500e3).drive('P2.7', 0);
    const edges = chip.edges('P2.6');
    assert.deepEqual([chip.runFor(500e3).pin('P2.6'), chip.bit('HLTRN'), edges], [1, 1, []]);
    chip.drive('P2.0', 1);
    assert.equal(chip.runFor(100e3).bit('HLTRN'), 0);
    assert.ok(edges.length >= 4);
  });
});

describe('CCU capture', () => {
  /** Gives `pulses` low pulses, one every 100 cycles, and returns the flag and the cycle that was captured. */
  function capture(control, pulses, lowCycles = 50) {
    const chip = boot(`mov CCCRB,#${control} \n mov TCR20,#1 \n started: ${'nop \n'.repeat(2000)} sjmp $`).runTo(
      'started',
    );
    const start = chip.cycles;
    for (let pulse = 1; pulse <= pulses; pulse++) {
      chip.runUntil(() => chip.cycles === start + 100 * pulse).drive('P2.0', 0);
      chip.runUntil(() => chip.cycles === start + 100 * pulse + lowCycles).drive('P2.0', 1);
    }
    chip.runFor(5e3);
    const { bus, registers } = chip.machine;
    const [low, high] = ['ICRBL', 'ICRBH'].map((name) => bus.read(registers.get(name).cell, false));
    return [chip.bit('TICF2B'), 256 * high + low];
  }

  it('takes the count at the chosen edge', () => {
    assert.deepEqual(
      [capture(0, 3), capture(0x10, 1)],
      [
        [1, 300],
        [1, 150],
      ],
    );
  });

  it('skips edges by its delay', () => {
    assert.deepEqual(
      [capture(0xc0, 7), capture(0xc0, 9)],
      [
        [0, 0],
        [1, 800],
      ],
    );
  });

  it('filters pulses shorter than four samples', () => {
    assert.deepEqual(
      [capture(0x08, 1, 3), capture(0x08, 1, 5)],
      [
        [0, 0],
        [1, 104],
      ],
    );
  });
});

describe('CCU interrupts', () => {
  it('encodes the most urgent enabled flag', () => {
    const code = (enables) =>
      boot(`mov TIFR2,#89h \n mov TICR2,#${enables} \n done: sjmp $`).runTo('done').peek('TISE2');
    assert.deepEqual([0x89, 0x09, 0x08, 0].map(code), [7, 6, 4, 0]);
  });

  it('reports a handler that never clears its flag, but not one that does', () => {
    const run = (handler) => {
      const first = `ljmp main \n org 5Bh \n inc r7 \n ${handler} \n reti \n main: mov TICR2,#80h \n setb ECCU \n setb EA`;
      return boot(setUp({ mode: 5, top: 99, first })).runFor(3e6);
    };
    assert.deepEqual([run('anl TIFR2,#7Fh').peek(7), run('anl TIFR2,#7Fh').findingIds], [110, []]);
    assert.deepEqual(run('').findingIds, ['ccu-misuse']);
  });
});

describe('CCU mistakes', () => {
  const basic = { mode: 1, top: 0x7000 };
  for (const [expected, source] of [
    [/before the PLL had locked/, setUp(PWM).replace('jnb PLLEN,$', '')],
    [/PLL's input is 1.229 MHz/, setUp({ ...PWM, divider: 2 })],
    [/PLL's input is 460.8 kHz/, setUp({ ...PWM, divider: 7 })],
    [/accessed while the timer runs from the PLL/, setUp({ ...PWM, then: 'mov a,TL2' })],
    [/OCRA is 0400h/, setUp({ ...PWM, compare: { A: 0x400 } })],
    [/OCA cannot reach P2.6: the pin is input-only/, setUp({ ...PWM, first: '' })],
    [/OCA cannot reach P2.6: its port latch is 0/, setUp({ ...PWM, then: 'clr P2.6' })],
    [/Set TCOU2/, setUp(basic).replace('mov TCR21,#131', '')],
    [/TH2 was written with no write to TL2/, setUp({ ...basic, then: 'mov TL2,#0 \n mov TH2,#80h' })],
    [/TH2 was read before TL2/, setUp({ ...basic, then: 'mov a,TH2' })],
    [/no output mode/, setUp({ ...basic, control: { D: 2 } })],
    [/only in asymmetrical PWM/, setUp({ ...basic, mode: 0x09 })],
    [/P2.7 is a push-pull output/, setUp({ ...basic, then: 'mov P2M1,#0 \n mov P2M2,#80h \n mov TICR2,#1' })],
    [/CCUPD/, setUp({ ...basic, first: 'mov PCONA,#1' })],
  ]) {
    it(`reports ${expected}`, () => assert.match(boot(source).runFor(3e6).findings[0]?.message ?? 'nothing', expected));
  }

  it('lets correct set-ups pass, in any order', () => {
    for (const source of [
      ...[3, 4, 5, 6].map((divider) => setUp({ ...PWM, divider, compare: { A: 0x3ff } })),
      setUp({ ...PWM, first: '', then: OUTPUTS }),
      setUp({ ...basic, then: 'mov a,TL2 \n mov a,TH2 \n mov TH2,#80h \n mov TL2,#0 \n mov TICR2,#1' }),
      setUp({ ...basic, first: 'mov TICR2,#8', compare: { A: 0x7000 }, control: { A: 3 } }),
    ]) {
      assert.deepEqual(boot(source).runFor(3e6).findings, []);
    }
  });
});

import assert from 'node:assert/strict';
import { breadboard, each, waitMillis } from './breadboard';
import * as adc from './drivers/converters';
import { ACK, DRIVER, NACK, read, readOn, start, write } from './drivers/i2c';
import { assertMisuse, keptCleanly } from './misuse';

const run = (parts, main) => keptCleanly(breadboard([parts].flat(), main, DRIVER));
const knob = (percent) => ({ type: 'potentiometer', pin: 'Knob', percent });
const sliders = (bench) => bench.board.parts[0].view.controls.map(({ name }) => name);

describe('ADC0804', () => {
  const { ADC0804, CONVERT_0804, READ_0804, START_0804 } = adc;

  for (const [more, code] of [
    [{ volts: 0 }, 0],
    [{ volts: 2.5 }, 128],
    [{ volts: 5 }, 255],
    [{ volts: 0.31, reference: 2.56 }, 31],
  ] as const) {
    it(`converts ${JSON.stringify(more)} to ${code}`, () => {
      assert.deepEqual(run({ ...ADC0804, ...more }, CONVERT_0804), [code]);
    });
  }

  it('takes about 100 µs, keeps the old result until then, and lets go of the bus', () => {
    const main = `${START_0804}${READ_0804} jb P1.3,$\n clr P1.0\n${READ_0804} mov A,P2\n lcall keep`;
    const bench = breadboard([{ ...ADC0804, input: 'Knob' }, knob(25)], main);
    const edges = bench.edges('P1.3');
    assert.deepEqual(keptCleanly(bench), [0, 64, 0xff]);
    assert.deepEqual(
      edges.map(({ level }) => level),
      [0, 1],
    );
    assert.ok(edges[0].nanos > 103_000 && edges[0].nanos < 114_000);
    assert.deepEqual(sliders(bench), []);
  });

  it('pulses INTR for 8 clocks if RD is tied low', () => {
    const bench = breadboard([{ ...ADC0804, rd: 'GND' }], START_0804);
    const edges = bench.edges('P1.3');
    bench.runFor(1e6);
    assert.equal(edges[1].nanos - edges[0].nanos, 12_500);
  });

  it('runs free without WR', () => {
    const board = {
      parts: [{ type: 'adc0804', data: 'P2', input: 'Knob' }, knob(25)],
      stimuli: [{ at: '500us', part: 'potentiometer', set: { percent: 75 } }],
    };
    assert.deepEqual(breadboard(board, ` mov A,P2\n lcall keep\n${waitMillis(1)}`.repeat(2)).kept(), [64, 192]);
  });

  it('reports firmware that never lets it finish', () => {
    assertMisuse(breadboard([ADC0804], (START_0804 + READ_0804).repeat(4)).runTo('done'), 'adc0804', /INTR is low/);
  });
});

describe('ADC0808', () => {
  const { ADC0808, READ_0808, convert0808, start0808 } = adc;

  it('converts the channel that ALE has latched, and offers sliders for those that it has used', () => {
    const part = { ...ADC0808, type: 'ADC0809', volts1: 1, volts6: 5, inputs: [null, null, null, 'Knob'] };
    const bench = breadboard([part, knob(50)], [1, 6, 3].map(convert0808).join(''));
    assert.deepEqual(sliders(bench), ['volts0']);
    assert.deepEqual(keptCleanly(bench), [51, 255, 128]);
    assert.deepEqual(sliders(bench), ['volts1', 'volts6']);
    assert.deepEqual(bench.shown().volts, [0, 1, 0, 2.5, 0, 0, 5, 0]);
  });

  it('needs 64 pulses of a clock that the firmware gives', () => {
    const pulses = (count) => ` mov R7,#${2 * count}\n cpl P3.0\n djnz R7,$-2\n mov A,P1\n anl A,#40h\n lcall keep\n`;
    const main = start0808(0) + waitMillis(1) + pulses(63) + pulses(1) + READ_0808;
    assert.deepEqual(run({ ...ADC0808, clock: 'P3.0', volts0: 1 }, main), [0, 0x40, 51]);
  });

  it('reports a clock that stands still', () => {
    assertMisuse(breadboard([{ ...ADC0808, clock: 'P3.0' }], convert0808(0)).runFor(1e8), 'adc0808', /no clock/);
  });
});

describe('ADC0832', () => {
  const { ADC0832, convert0832 } = adc;
  const part = { ...ADC0832, volts0: 1, volts1: 4 };

  it('sends the result down to its lowest bit, and back up', () => {
    assert.deepEqual(run(part, convert0832([1, 1, 0]) + convert0832([1, 1, 1])), [0x33, 0x98, 0xcd, 0x66]);
  });

  it('measures one input against the other, and gives 0 for less than nothing', () => {
    const [plus, , minus] = run(part, convert0832([1, 0, 1]) + convert0832([1, 0, 0]));
    assert.deepEqual([plus, minus], [154, 0]);
  });

  it('waits for the start bit, on a DI of its own', () => {
    assert.equal(run({ ...part, di: 'P1.3' }, convert0832([0, 0, 1, 1, 1], 'P1.3'))[0], 0xcd);
  });
});

describe('PCF8591', () => {
  const part = { type: 'pcf8591', scl: 'P1.2', sda: 'P1.3', volts0: 1, volts1: 2, volts2: 3, volts3: 4 };

  it('answers at its strapped address', () => {
    assert.deepEqual(run({ ...part, address: 3 }, each('probe', 0x90, 0x96)), [NACK, ACK]);
  });

  it('sends the conversion before, and 80h at first', () => {
    assert.deepEqual(run(part, read(2, 0x90, 1) + read(2, 0x90, 3)), [0x80, 102, 102, 205]);
  });

  it('steps through the channels', () => {
    assert.deepEqual(run(part, read(6, 0x90, 0x04)), [0x80, 51, 102, 154, 205, 51]);
  });

  it("gives differences in two's complement", () => {
    assert.deepEqual(run(part, read(4, 0x90, 0x14)).slice(1), [0x80, 256 - 102, 256 - 51]);
  });

  it('has two single inputs and AIN2 against AIN3, or two pairs', () => {
    const uneven = { ...part, volts0: 0 };
    assert.deepEqual(run(uneven, read(4, 0x90, 0x24)).slice(1), [0, 102, 256 - 51]);
    assert.deepEqual(run(uneven, read(3, 0x90, 0x34)).slice(1), [256 - 102, 256 - 51]);
  });

  it('drives AOUT while that is enabled', () => {
    const bench = breadboard([{ ...part, output: 'P2.0' }], `${write(0x90, 0x40, 1, 64)}on: ${write(0x90, 0)}`, DRIVER);
    const volts = () => [bench.machine.pins.appliedVolts(bench.net('P2.0')), bench.shown().outputVolts];
    bench.runTo('on');
    assert.deepEqual(volts(), [1.25, 1.25]);
    bench.runTo('done');
    assert.deepEqual(volts(), [undefined, null]);
  });

  it('reports a clock that is far too fast', () => {
    const options = { chip: 'p89lpc9321', crystal: 18e6 };
    const main = `mov P1M1,#0\n${start(0x90)}${' setb P1.2\n clr P1.2\n'.repeat(2)}`;
    assertMisuse(breadboard([part], main, DRIVER, options).runTo('done'), 'pcf8591', /made for 100 kHz/);
  });
});

describe('potentiometer', () => {
  it("follows an LPC900's supply", () => {
    const bench = breadboard([{ type: 'potentiometer', pin: 'P0.4' }], '', '', { chip: 'p89lpc9321' });
    const volts = () => bench.machine.pins.volts(bench.net('P0.4'));
    assert.equal(volts(), 1.65);
    bench.machine.apply({ kind: 'vdd', volts: 3 });
    assert.equal(volts(), 1.5);
  });
});

describe('PCF8574', () => {
  const part = { type: 'pcf8574', scl: 'P1.2', sda: 'P1.3', pins: 'P2' };

  it('answers at 20h, and its A version at 38h', () => {
    assert.deepEqual(run(part, each('probe', 0x40, 0x70)), [ACK, NACK]);
    assert.deepEqual(run({ ...part, type: 'PCF8574AT', address: 7 }, each('probe', 0x4e, 0x7e)), [NACK, ACK]);
  });

  it('has quasi-bidirectional pins, and holds INT low from a change until it is read', () => {
    const keepInt = ' mov A,P3\n anl A,#4\n lcall keep\n';
    const main = `${write(0x40, 0xf5)} mov A,P2\n lcall keep\n${keepInt} clr P2.7\n${keepInt}${readOn(1, 0x40)}${keepInt}`;
    assert.deepEqual(run({ ...part, int: 'P3.2' }, main), [0xf5, 4, 0, 0x75, 4]);
  });

  it('drives an HD44780, as on the usual backpack', () => {
    const data = ['D4', 'D5', 'D6', 'D7'];
    const parts = [
      { type: 'hd44780', rs: 'RS', rw: 'RW', e: 'E', data },
      { ...part, address: 7, pins: ['RS', 'RW', 'E', null, ...data] },
    ];
    const nibble = (bits) => [bits | 0x0c, bits | 0x08];
    const byte = (value, rs = 0) => write(0x4e, ...nibble((value & 0xf0) | rs), ...nibble(((value << 4) & 0xf0) | rs));
    const wake = [0x30, 0x30, 0x30, 0x20].map((bits) => write(0x4e, ...nibble(bits))).join('');
    const bench = breadboard(parts, wake + byte(0x28) + byte(0x0c) + byte(1) + byte(0x48, 1) + byte(0x69, 1), DRIVER);
    keptCleanly(bench);
    assert.equal(bench.shown().lines[0].trim(), 'Hi');
  });
});

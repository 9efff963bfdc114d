import assert from 'node:assert/strict';
import { join } from 'node:path';
import { parseBoard } from '../../../adapter/src/launch/board/read';
import { Target, openTarget } from '../../../adapter/src/launch/target';
import { suggestBoard } from '../../../adapter/src/suggestion';
import { project } from '../cli/project';
import * as drivers from './firmware';
import { SHAPES, each, greeting, message, pause, program, scanning } from './firmware';

const open = (source: string, chip = '8052') =>
  openTarget({ program: join(project({ 'main.asm': source }).cwd, 'main.asm'), chip, checks: 'off' });

/** The parts but for pull-ups, and what they show after a run on the board file that was suggested. */
async function suggested(source: string, chip?: string) {
  const target = await open(source, chip);
  const { parts, text } = await suggestBoard(target);
  const wired = new Target(target.options, target.program, parseBoard(text, 'board.json', target.program.chip));
  wired.machine.run(300e6);
  const shown = (type: string) =>
    wired.board.parts.find(({ settings }) => settings.type === type)?.shown as
      { lines: string[]; text: string } | undefined;
  const all = parts.map(({ part }) => part);
  const real = all.filter(({ type }) => type !== 'pullup');
  return { all, parts: real, types: real.map(({ type }) => type), shown };
}

const partsOf = async (main: string, ...routines: string[]) => (await suggested(program(main, ...routines))).parts;
const forever = (body: string) => `\nagain: ${body} | ljmp again`;

describe('the suggested board', () => {
  describe('has a character display', () => {
    const cases = {
      'on eight lines': [program(greeting(0x38), drivers.EIGHT_BIT), { rs: 'P3.5', e: 'P3.7', data: 'P2' }],
      'whose busy flag is waited for': [
        program(greeting(0x38), drivers.POLLING),
        { rs: 'P3.5', rw: 'P3.6', e: 'P3.7', data: 'P0' },
      ],
      'on four scattered lines': [
        program(greeting(0x33, 0x32, 0x28), drivers.SCATTERED),
        { rs: 'P1.0', e: 'P1.1', data: ['P2.6', 'P3.4', 'P2.1', 'P1.7'] },
      ],
      'on the external bus': [
        program(greeting(0x38), drivers.ON_THE_BUS),
        { address: '0xFE00', dataAddress: '0xFE02', statusAddress: '0xFE01' },
      ],
      'whose driver frees only the busy flag to read it': [
        program(greeting(0x38), drivers.POLLING.replace('mov P0,#255', 'setb P0.7')),
        { rs: 'P3.5', rw: 'P3.6', e: 'P3.7', data: 'P0' },
      ],
      'whose driver polls and writes in one pulse': [
        program(greeting(0x38), drivers.POLLING.replace('rdy1 | clr P3.7', 'rdy1')),
        { rs: 'P3.5', rw: 'P3.6', e: 'P3.7', data: 'P0' },
      ],
      'behind a port expander': [
        program(greeting(0x33, 0x32, 0x28), drivers.BACKPACK, drivers.TWO_WIRE),
        { rs: 'IO.0', e: 'IO.2', data: ['IO.4', 'IO.5', 'IO.6', 'IO.7'] },
      ],
    } as const;
    for (const [title, [source, wiring]] of Object.entries(cases)) {
      it(title, async () => {
        const { parts, shown } = await suggested(source);
        assert.deepEqual(
          parts.filter(({ type }) => type !== 'pcf8574'),
          [{ type: 'hd44780', ...wiring }],
        );
        assert.equal(shown('hd44780').lines[0].trim(), 'Hi there');
      });
    }

    it('but not for a graphic one with like commands', async () => {
      const main = `${each('put0', [0x30, 0x0c, 0x01, 0x06, 0x90])} | ${each('put1', 'Hi there')}`;
      assert.ok(!(await suggested(program(main, drivers.EIGHT_BIT))).types.includes('hd44780'));
    });

    it('or at least no LEDs on its lines, if it is never switched on', async () => {
      const put = `put: mov P2,a | setb EN | clr EN | ${pause(30)} | ret`;
      const source = program(each('put', [0x38, 0x08, 0x06, 0x80, 0x01]), put);
      assert.deepEqual((await suggested(`EN bit P1.1\n${source}`)).parts, []);
    });

    it('by its names, if no trial gets that far', async () => {
      const names = 'LCD_RS bit P1.0\nLCD_EN bit P1.1\nLCD_DATA equ P2\n';
      const main = 'mov a,50h | jz main | clr LCD_RS | mov LCD_DATA,a | clr LCD_EN';
      assert.deepEqual((await suggested(names + program(main))).parts, [
        { type: 'hd44780', rs: 'P1.0', e: 'P1.1', data: 'P2' },
      ]);
    });
  });

  describe('has digits that read right', () => {
    const reversed = (byte: number) => parseInt([...byte.toString(2).padStart(8, '0')].reverse().join(''), 2);
    const cold = (place: number) => 255 - (1 << place);
    const cases: Record<string, [Parameters<typeof scanning>[0], string[], string?]> = {
      'with a common anode': [(place, shape) => `mov P2,#0 | mov P1,#${255 - shape} | mov P2,#${1 << place}`, []],
      'when the pins run from the right': [
        (place, shape) => `mov P2,#255 | mov P0,#${shape} | mov P2,#${cold(3 - place)}`,
        [],
      ],
      'by the order of segments in its table': [
        (place, shape) => `mov P2,#255 | mov P1,#${reversed(shape)} | mov P2,#${cold(place)}`,
        [],
        `db ${SHAPES.map(reversed)}`,
      ],
      'behind a decoder': [
        (place, shape) => `mov P1,#0 | mov P3,#${0xe7 | ((3 - place) << 3)} | mov P1,#${shape}`,
        ['74hc138'],
      ],
      'behind two latches': [
        (place, shape) => `mov P0,#${cold(place)} | setb P2.7 | clr P2.7 | mov P0,#${shape} | setb P2.6 | clr P2.6`,
        ['74hc573', '74hc573'],
      ],
      'behind two latches, with a wait before each pulse': [
        (place, shape) =>
          `mov P0,#${cold(place)} | mov r6,#100 | djnz r6,$ | setb P2.7 | clr P2.7 | mov P0,#${shape} | mov r6,#100 | djnz r6,$ | setb P2.6 | clr P2.6`,
        ['74hc573', '74hc573'],
      ],
      'behind latches that a decoder opens': [
        (place, shape) =>
          `mov P0,#${1 << place} | mov P2,#0c0h | mov P2,#0 | mov P0,#${255 - shape} | mov P2,#0e0h | mov P2,#0`,
        ['74hc138', '74hc573', '74hc573'],
      ],
      'on the external bus': [
        (place, shape) =>
          `mov dptr,#9000h | clr a | movx @dptr,a | mov dph,#80h | mov a,#${1 << place} | movx @dptr,a | mov dph,#90h | mov a,#${shape} | movx @dptr,a`,
        ['latch', 'latch'],
      ],
      'behind a shift register without a latch': [
        (place, shape) => `mov P2,#255 | ${each('shift', [shape])} | mov P2,#${cold(place)}`,
        ['74hc164'],
        drivers.SHIFT,
      ],
      'behind shift registers that the UART feeds': [
        (place, shape) => `${each('send', [reversed(255 - shape), reversed(1 << place)])} | clr P3.5 | setb P3.5`,
        ['74hc595', '74hc595'],
        'send: mov SBUF,a | jnb TI,$ | clr TI | ret',
      ],
      'behind shift registers': [
        (place, shape) => `${each('shift', [255 - shape, 1 << place])} | clr P3.5 | setb P3.5`,
        ['74hc595', '74hc595'],
        drivers.SHIFT,
      ],
    };
    for (const [title, [turn, logic, routine = '']] of Object.entries(cases)) {
      it(title, async () => {
        const { types, shown } = await suggested(program(scanning(turn), routine));
        assert.deepEqual(types, [...logic, 'seven-segment']);
        assert.equal(shown('seven-segment').text, '2048');
      });
    }

    for (const [where, write, logic] of [
      ['a port', 'mov P1,a', []],
      ['the external bus', 'mov dptr,#8000h | movx @dptr,a', ['latch']],
    ] as const) {
      it(`behind a BCD decoder on ${where}`, async () => {
        const turn = (place: number) => `mov a,#${((cold(place) << 4) & 0xf0) | [1, 9, 6, 5][place]} | ${write}`;
        const { types, shown } = await suggested(program(scanning(turn)));
        assert.deepEqual(types, [...logic, '74247', 'seven-segment']);
        assert.equal(shown('seven-segment').text, '1965');
      });
    }

    it('when one port holds a number and the number of its digit', async () => {
      const turn = (place: number) => `mov P1,#${(place << 4) | [1, 9, 6, 5][place]}`;
      const { types, shown } = await suggested(program(scanning(turn)));
      assert.deepEqual(types, ['74247', '74hc138', 'seven-segment']);
      assert.equal(shown('seven-segment').text, '1965');
    });

    it('when each has a shift register of its own', async () => {
      const show = (digit: number) => `${each('send', [SHAPES[digit], SHAPES[digit + 1]])} | ${pause(100)}`;
      const send = 'send: mov SBUF,a | jnb TI,$ | clr TI | ret';
      const { types } = await suggested(program(forever([2, 3, 4].map(show).join(' | ')), send, `db ${SHAPES}`));
      assert.deepEqual(types, ['74hc164', '74hc164', 'seven-segment', 'seven-segment']);
    });

    it('when a port counts in decimal, but not when it counts in binary', async () => {
      const typesFor = async (step: string) =>
        (await suggested(program(`clr a ${forever(`mov P1,a | ${pause(50)} | ${step}`)}`))).types;
      assert.deepEqual(await typesFor('add a,#1 | da a'), ['74247', 'seven-segment', '74247', 'seven-segment']);
      assert.deepEqual(await typesFor('inc a'), ['led']);
    });

    it('when a counter is scanned from its units', async () => {
      const turn = (shape: string, select: number) => `mov P2,#255 | ${shape} | mov P2,#${select} | lcall ms`;
      const units = 'mov a,r0 | swap a | anl a,#7 | mov dptr,#tab | movc a,@a+dptr | mov P1,a';
      const main = forever(
        `inc r0 | ${turn(units, 0xfe)} | ${turn('mov P1,#6dh', 0xfd)} | ${turn('mov P1,#4fh', 0xfb)}`,
      );
      const { shown } = await suggested(program(main, `tab: db ${SHAPES}`));
      assert.match(shown('seven-segment').text, /^35.$/);
    });

    it('when there is only one', async () => {
      const main = forever(SHAPES.map((shape) => `mov P2,#${255 - shape} | ${pause(120)}`).join(' | '));
      assert.deepEqual(await partsOf(main), [{ type: 'seven-segment', segments: 'P2', active: 'low' }]);
    });
  });

  it('labels the keys of a keypad as the program takes them, and turns it upright', async () => {
    const parts = await partsOf(forever('lcall look'), drivers.matrixScan('147*2580369#ABCD'));
    const [rows, columns] = [4, 0].map((first) => [0, 1, 2, 3].map((bit) => `P1.${first + bit}`));
    assert.deepEqual(parts, [{ type: 'keypad', rows, columns, labels: '123A456B789C*0#D' }]);
  });

  it('finds a keypad that is scanned only once a key is down', async () => {
    const main = forever('mov P1,#0f0h | mov a,P1 | cjne a,#0f0h,down | sjmp again\ndown: lcall look');
    const [keypad, ...others] = await partsOf(main, drivers.matrixScan('123A456B789C*0#D'));
    assert.deepEqual([keypad.labels, others], ['123A456B789C*0#D', []]);
  });

  it('tells the devices on an I2C bus by their addresses', async () => {
    const randomRead = `lcall begin | ${each('send', [0xa2, 0, 5])} | ${message(0xa3, 0xff)}`;
    const main = [randomRead, message(0xd0, 0), message(0x90, 0x40), message(0x78, 0, 0xae), message(0xb6, 1)];
    const parts = await partsOf(main.join(' | '), drivers.TWO_WIRE);
    const bus = { scl: 'P2.1', sda: 'P2.0' };
    assert.deepEqual(parts, [
      { type: 'ssd1306', ...bus },
      { type: 'pcf8591', ...bus },
      { type: '24c256', ...bus, address: 1 },
      { type: 'ds1307', ...bus },
    ]);
  });

  it('gets past a part that the program waits for, to the next', async () => {
    const { types, shown } = await suggested(
      program(`lcall wire | ${greeting(0x38)}`, drivers.ONE_WIRE.replaceAll('P3.7', 'P1.4'), drivers.POLLING),
    );
    assert.deepEqual(types, ['hd44780', 'ds18b20']);
    assert.equal(shown('hd44780').lines[0].trim(), 'Hi there');
  });

  describe('has just', () => {
    const lowFirst = 'out: mov r5,#8\nout1: rrc a | mov P3.4,c | setb P3.6 | clr P3.6 | djnz r5,out1 | ret';
    const tone = (count: number) => `mov r1,#200 | cpl P1.5 | mov r6,#${count} | djnz r6,$ | djnz r1,$-6`;
    const clock = 'setb P1.1 | clr P1.1';
    const cases: Record<string, [string, object[], string?]> = {
      'a DS1302': [
        `clr P3.5 | clr P3.6 | ${[0x80, 0x82, 0x84].map((command) => `setb P3.5 | ${each('out', [command, 0x12])} | clr P3.5`).join(' | ')}`,
        [{ type: 'ds1302', ce: 'P3.5', sclk: 'P3.6', io: 'P3.4' }],
        lowFirst,
      ],
      'a DS18B20 that the UART talks to': [
        `mov TMOD,#20h | mov TH1,#-3 | setb TR1 | mov SCON,#50h | ${each('out', [0xf0])} | mov TH1,#-1 | mov PCON,#80h | ${each('out', [0, 0, 255, 255, 0, 0, 255, 255])}`,
        [
          { type: 'ds18b20', pin: 'P3.1' },
          { type: 'wire', pins: ['P3.1', 'P3.0'] },
        ],
        'out: clr TI | mov SBUF,a | jnb TI,$ | lcall ms | ret',
      ],
      'a DHT11': [
        forever(
          `${pause(120)} | clr P2.3 | ${pause(20)} | setb P2.3 | mov r1,#42 | jb P2.3,$ | jnb P2.3,$ | djnz r1,$-6`,
        ),
        [{ type: 'dht11', pin: 'P2.3' }],
      ],
      'an HC-SR04': [
        `clr P2.0${forever(`${pause(60)} | setb P2.0 | mov r6,#6 | djnz r6,$ | clr P2.0 | jnb P2.1,$ | jb P2.1,$`)}`,
        [{ type: 'hc-sr04', trigger: 'P2.0', echo: 'P2.1' }],
      ],
      'an ADC0804': [
        forever('clr P2.6 | setb P2.6 | jb P2.7,$ | clr P2.5 | mov 40h,P1 | setb P2.5 | lcall ms'),
        [{ type: 'adc0804', data: 'P1', rd: 'P2.5', wr: 'P2.6', intr: 'P2.7' }],
      ],
      'an ADC0808': [
        `clr P2.6 | clr P2.5${forever('setb P2.6 | clr P2.6 | jb P2.7,$ | jnb P2.7,$ | setb P2.5 | mov 40h,P1 | clr P2.5 | lcall ms')}`,
        [{ type: 'adc0808', data: 'P1', start: 'P2.6', oe: 'P2.5', eoc: 'P2.7' }],
      ],
      'an ADC0832': [
        `clr P1.1${forever(`clr P1.0 | setb P1.2 | ${clock} | ${clock} | clr P1.2 | ${clock} | setb P1.2 | mov r5,#8\nnext: ${clock} | mov c,P1.2 | rlc a | djnz r5,next | setb P1.0 | lcall ms`)}`,
        [{ type: 'adc0832', cs: 'P1.0', clk: 'P1.1', do: 'P1.2' }],
      ],
      'an OLED on SPI': [
        `clr P3.6 | clr P2.2 | ${each('shift', [0xae, 0xa8, 0x1f, 0x8d, 0x14, 0xaf])} | setb P2.2 | ${each('shift', [0x55])}`,
        [{ type: 'ssd1306', sck: 'P3.6', mosi: 'P3.4', dc: 'P2.2', height: 32 }],
        drivers.SHIFT,
      ],
      'a buzzer': [forever(`${tone(200)} | ${tone(150)}`), [{ type: 'buzzer', pin: 'P1.5' }]],
      'a servo': [forever(`setb P2.4 | lcall ms | clr P2.4 | ${pause(19)}`), [{ type: 'servo', pin: 'P2.4' }]],
      'a stepper motor': [
        forever([3, 6, 12, 9].map((phase) => `mov P2,#${phase} | ${pause(10)}`).join(' | ')),
        [{ type: 'stepper', phases: ['P2.0', 'P2.1', 'P2.2', 'P2.3'], active: 'high' }],
      ],
      'a stepper motor that turns the other way': [
        forever([9, 12, 6, 3].map((phase) => `mov P2,#${phase} | ${pause(10)}`).join(' | ')),
        [{ type: 'stepper', phases: ['P2.0', 'P2.1', 'P2.2', 'P2.3'], active: 'high' }],
      ],
      'LEDs and a button for a running light, which is no digit and no keypad': [
        `mov a,#0feh${forever(`mov P1,a | jnb P3.3,$ | rl a | ${pause(100)}`)}`,
        [
          { type: 'button', pin: 'P3.3', name: 'P3.3' },
          { type: 'led', pin: 'P1' },
        ],
      ],
      'a button on an enabled interrupt': [
        'mov IE,#84h',
        [{ type: 'button', pin: 'P3.3', name: 'P3.3' }],
        'org 13h | reti',
      ],
      'the input of a mask, and not its whole port': [
        forever('mov a,P1 | anl a,#10h | jz again'),
        [{ type: 'button', pin: 'P1.4', name: 'P1.4' }],
      ],
      'nothing for a software UART': [
        forever(
          'jb P3.2,$ | mov r5,#8\nbit1: mov r6,#44 | djnz r6,$ | mov c,P3.2 | rrc a | djnz r5,bit1 | mov a,#55h | clr P2.0 | mov r5,#9\nbit2: mov r6,#44 | djnz r6,$ | setb c | rrc a | mov P2.0,c | djnz r5,bit2',
        ),
        [],
      ],
      'nothing for a program that leaves its pins alone': ['mov a,#1', []],
    };
    for (const [title, [main, parts, routine = '']] of Object.entries(cases))
      it(title, async () => assert.deepEqual(await partsOf(main, routine), parts));
  });

  it("takes three lines that pulse in turn for a servo's only if a name says so", async () => {
    const pulses = [0, 1, 2].map((n) => `setb P2.${n} | lcall ms | clr P2.${n}`).join(' | ');
    const hasServo = async (label) =>
      (await suggested(program(`${label}: ${pulses} | ${pause(17)} | ljmp ${label}`))).types.includes('servo');
    assert.deepEqual([await hasServo('turn'), await hasServo('servo')], [false, true]);
  });

  it('takes what the pins cannot show from the names', async () => {
    const names = 'RELAY bit P1.0\nBEEP equ P1.1\nKEY1 bit P1.2\nLED_GREEN bit P1.3\nSPARE_LED bit P1.4\n';
    const main = forever('jb KEY1,$ | cpl RELAY | cpl BEEP | cpl LED_GREEN | jnb KEY1,$');
    const { parts } = await suggested(names + program(main));
    assert.deepEqual(
      parts.map(({ type, pin, name }) => [type, pin, name]),
      [
        ['buzzer', 'P1.1', undefined],
        ['relay', 'P1.0', 'RELAY'],
        ['button', 'P1.2', 'KEY1'],
        ['led', 'P1.3', 'LED_GREEN'],
      ],
    );
  });

  it('finds the shift registers that the UART of an LPC900 feeds, on its own RXD and TXD', async () => {
    const mirror = (byte: number) => parseInt([...byte.toString(2).padStart(8, '0')].reverse().join(''), 2);
    const turn = (place: number, shape: number) =>
      `${each('send', [mirror(255 - shape), mirror(1 << place)])} | clr P2.5 | setb P2.5`;
    const main = `mov P1M1,#0 | mov P2M1,#0 | ${scanning(turn)}`;
    const { parts, shown } = await suggested(program(main, 'send: mov SBUF,a | jnb TI,$ | clr TI | ret'), 'p89lpc9321');
    const { type, data, clock, latch } = parts[0] as Record<string, unknown>;
    assert.deepEqual([type, data, clock, latch], ['74hc595', 'P1.1', 'P1.0', 'P2.5']);
    assert.equal(shown('seven-segment').text, '2048');
  });

  describe('has parts on the ports above P3', () => {
    const CHIP = 'stc15f2k60s2';
    const ALL_HIGH = 'mov P0,#255 | mov P1,#255 | mov P2,#255 | mov P3,#255';

    it('a display with its data on P4 and its control lines on P5 and P3', async () => {
      const driver = drivers.EIGHT_BIT.replaceAll('P3.7', 'P5.5')
        .replace('mov P2', 'mov P4')
        .replace(pause(2), pause(20));
      const { parts, shown } = await suggested(program(`${ALL_HIGH} | ${greeting(0x38)}`, driver), CHIP);
      assert.deepEqual(parts, [{ type: 'hd44780', rs: 'P3.5', e: 'P5.5', data: 'P4' }]);
      assert.equal(shown('hd44780').lines[0].trim(), 'Hi there');
    });

    it('a button and an LED by their names, where P0 to P2 are in use', async () => {
      const names = 'START bit P4.4\nGREEN bit P5.4\n';
      const main = `mov P0,#0 | mov P1,#0 | mov P2,#0 ${forever(`jb START,$ | cpl GREEN | ${pause(50)}`)}`;
      const { parts } = await suggested(names + program(main), CHIP);
      assert.deepEqual(
        parts.filter(({ name }) => name).map(({ type, pin, name }) => [type, pin, name]),
        [
          ['button', 'P4.4', 'START'],
          ['led', 'P5.4', 'GREEN'],
        ],
      );
    });
  });

  it('pulls up a classic P0 that is in use, and on an LPC900 the pins that it makes open drain', async () => {
    assert.deepEqual((await suggested(program(greeting(0x38), drivers.POLLING))).all.at(-1), {
      type: 'pullup',
      pin: 'P0',
    });
    const main = `mov P2M1,#3 | mov P2M2,#3 | ${message(0xa0, 0, 1)}`;
    assert.deepEqual((await suggested(program(main, drivers.TWO_WIRE), 'p89lpc9321')).all, [
      { type: '24c02', scl: 'P2.1', sda: 'P2.0' },
      { type: 'pullup', pin: ['P2.0', 'P2.1'] },
    ]);
  });

  it('leaves the target as it is, lets other work in, and is the same wherever the target has got to', async () => {
    const target = await open(program(greeting(0x38), drivers.POLLING));
    const first = await suggestBoard(target);
    target.machine.run(5e6);
    const before = target.machine.state.save();
    let [turns, isDone] = [0, false];
    const count = () => void (isDone || (turns++, setImmediate(count)));
    count();
    const second = await suggestBoard(target);
    isDone = true;
    assert.deepEqual([second, target.machine.state.save()], [first, before]);
    assert.ok(turns > 40, `${turns} turns`);
  });
});

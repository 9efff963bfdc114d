import assert from 'node:assert/strict';
import { DEFAULT_CHIP, createMachine, recordVcd, requireChip } from '@probe51/emulator';
import { parseBoard } from '../../../adapter/src/launch/board/read';
import { describeRegisters } from '../../../emulator/src/chips/describe';
import { attachParts } from '../../support/parts';
import { breadboard } from './breadboard';

const CLASSIC = requireChip('8052');

describe('nets', () => {
  it('chain parts, in any letter case and however many there are', () => {
    const names = ['P1.0', ...Array.from({ length: 200 }, (_, index) => `n${index}`)];
    const wires = names.slice(1).map((name, index) => ({ type: 'wire', pins: [names[index].toUpperCase(), name] }));
    const bench = breadboard([{ type: 'led', pin: 'n199' }, ...wires], 'before: clr P1.0');
    assert.deepEqual([bench.runTo('before').shown().lit, bench.runTo('done').shown().lit], [false, true]);
  });

  it('can be tied to GND and VCC, or left open', () => {
    const bench = breadboard([{ type: 'led', pin: ['GND', 'vcc', 'NC', null, 'VSS'] }], '').runTo('done');
    assert.deepEqual(bench.shown().lit, [true, false, false, false, true]);
  });

  it('take stimuli, and are dumped under their names', () => {
    const file = { parts: [{ type: 'led', pin: 'my lamp' }], stimuli: [{ at: '5us', pin: 'my lamp', level: 0 }] };
    const bench = breadboard(file, '');
    let text = '';
    const end = recordVcd(bench.machine, (piece) => (text += piece));
    bench.runFor(10_000);
    end();
    const symbol = /\$var wire 1 (\S+) my_lamp \$end/.exec(text)[1];
    assert.match(text, new RegExp(`\nz${symbol}\n#5000\n0${symbol}\n`));
  });

  it('keep port 4 apart from port 0', () => {
    const chip = {
      ...CLASSIC,
      registers: [
        ...CLASSIC.registers,
        ...describeRegisters({
          Ports: [[0xe8, 'P4', 'Port 4', undefined, { reset: 0xff }]],
        }),
      ],
      gpio: [...CLASSIC.gpio, { number: 4, latch: 'P4' }],
      pins: [...CLASSIC.pins, { name: 'P4.0', functions: [] }, { name: 'P4.1', functions: [] }],
    };
    // CLR P4.0; MOV A,P4; SJMP $
    const segments = [{ address: 0, bytes: Uint8Array.of(0xc2, 0xe8, 0xe5, 0xe8, 0x80, 0xfe) }];
    let leds;
    const machine = createMachine({ chip, segments }, (built) => {
      [leds] = attachParts(built, [{ type: 'led', pin: ['P4.0', 'P4.1', 'P0.0'] }]);
    });
    machine.run(1e5);
    assert.deepEqual([leds.shown.lit, machine.registers.get('ACC').value], [[true, false, false], 0b10]);
  });
});

describe('a board file with a net that cannot be meant', () => {
  const led = (pin) => ({ type: 'led', pin });
  const button = (pin) => ({ type: 'button', pin });
  for (const [title, parts, message, chip = CLASSIC] of [
    ['one end', [button('start')], /:2: .*no port pin "start", and nothing else is wired to .* write "NC"/],
    ['two spellings', [button('enable'), led('enabel')], /:3: parts\[1\]\.pin: .*"enabel".*Did you mean enable\?/],
    ['a misspelt function', [led('TDX'), led('P1.0')], /:2: .*"TDX"/],
    ['a pin that the port lacks', [led('P1.8'), button('P1.8')], /:2: .*no port pin "P1.8". Did you mean P1.7\?/],
    ['a letter for a zero', [led('PO.1'), button('PO.1')], /Did you mean P0.1\?/],
    ['no dot', [led('P14'), button('P14')], /Did you mean P1.4\?/],
    ['a port that the chip lacks', [led('P4.0'), button('P4.0')], /no port pin "P4.0"/],
    ['nothing that drives it', [led('x'), led('x')], /nothing drives a net of that name/],
    [
      "another chip's pin",
      [
        { type: 'pullup', pin: 'SCL' },
        { type: '24c02', scl: 'SCL', sda: 'P1.0' },
      ],
      /8052 has no port pin "SCL"/,
    ],
    ['a port for a pin', [{ type: '24c02', scl: 'P1', sda: 'P2.0' }], /expected one pin, such as "P1.0"/, DEFAULT_CHIP],
  ]) {
    it(`is refused: ${title}`, () => {
      const text = `{ "parts": [\n${parts.map((part) => JSON.stringify(part)).join(',\n')}] }`;
      assert.throws(() => parseBoard(text, 'board.json', chip), message);
    });
  }
});

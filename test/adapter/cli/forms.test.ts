import assert from 'node:assert/strict';
import { join } from 'node:path';
import { openTarget, parseLaunchAttributes } from '../../../adapter/src/launch';
import { parseByte, parseDuration, parseFrequency } from '../../../adapter/src/launch/quantities';
import { describeWith } from '../../support/tools';
import { load, placeAt } from '../firmware/helpers';
import { project } from './project';

const utf16 = (text) => Buffer.from(`\uFEFF${text.replaceAll('\n', '\r\n')}`, 'utf16le');
const FORMS = {
  'with a BOM': (text) => `\uFEFF${text}`,
  'in UTF-16': utf16,
  'in big-endian UTF-16': (text) => utf16(text).swap16(),
  'in UTF-16 without a BOM': (text) => utf16(text).subarray(2),
  'with CR': (text) => text.replaceAll('\n', '\r'),
  'with CRLF and Ctrl-Z': (text) => `${text.replaceAll('\n', '\r\n')}\x1a`,
  'with blank lines, in lower case': (text) => `\n${text.replaceAll('\n', '\n \n')}`.toLowerCase(),
};

const SOURCE = 'MOV 30H,P1\nSJMP $\nEND\n';
const IMAGE = ':0200030080FE7D\n:020000040000FA\n:03000000859030B8\n:00000001FF\n';
const EEPROM = ':01011000AB43\n:010000005AA5\n:00000001FF\n';
const BOARD = `// Two pins are low.
{ "parts": [{ "type": "BUTTON", "pin": "P1_4", "name": "Go" },],
  "stimuli": [{ "at": "0 ms", "press": "Go" }, { "at": 0, "pin": "p1.6", "level": "0" }, /* no more */], }
`;

describe('a source, an image, a board and an EEPROM file', () => {
  for (const [form, save] of Object.entries(FORMS)) {
    it(`are read ${form}`, async () => {
      const files = { '主 a.asm': SOURCE, '主 a.hex': IMAGE, '板 b.json': BOARD, '存 e.hex': EEPROM };
      const { cwd } = project(Object.fromEntries(Object.entries(files).map(([name, text]) => [name, save(text)])));
      const [source, image, board, eeprom] = Object.keys(files).map((name) => join(cwd, name));
      for (const program of [source, image]) {
        const target = await openTarget(parseLaunchAttributes({ program, board, eeprom }));
        target.machine.run(1e6);
        await target.close();
        const { memory } = target.machine;
        assert.deepEqual([memory.idata[0x30], memory.eeprom[0], memory.eeprom[0x110]], [0xaf, 0x5a, 0xab]);
      }
    });
  }
});

describeWith(['sdcc'], 'a C source', () => {
  const HEADER = 'static char twice(char n) {\n  return n + n;\n}\n';
  const MAIN = '#include "../inc/twice.h"\nvolatile char n;\nvoid main(void) {\n  n = twice(n);\n}\n';
  const files = (name, save = (text) => text) => ({ [`src/${name}`]: save(MAIN), 'inc/twice.h': save(HEADER) });

  for (const [name, form] of [
    ['main.c', 'in UTF-16'],
    ['main.c', 'with a BOM'],
    ['main.c', 'with CRLF and Ctrl-Z'],
    ["Bob's main (1).c", 'with CR'],
  ]) {
    it(`is built as ${name} ${form}, and its lines are in the user's files`, async () => {
      const [plain, program] = [await load(files('main.c')), await load(files(name, FORMS[form]))];
      assert.deepEqual(program.segments, plain.segments);
      assert.equal(placeAt(program, program.findLabel('main')), `${name}:4`);
      assert.deepEqual(program.files.sort(), [join(program.path, '../../inc/twice.h'), program.path]);
    });
  }

  it("gets its errors in the user's file", () =>
    assert.rejects(load({ 'a (1).c': utf16('void main(void) {\n  missing = 1;\n}\n') }), /project.a \(1\)\.c:2: /));
});

describe('a typed value', () => {
  for (const [parse, value, forms] of [
    [parseFrequency, 11_059_200, ['11.0592MHz', '11.0592 MHz', '11059200', 11059200, '11,0592 mhz', '11,059,200 Hz']],
    [parseByte, 227, ['0E3h', '0xE3', 'E3H', '$e3', '227', '11100011b', ' ０ｘＥ３ ']],
    [parseDuration, 1_500_000, ['1.5ms', '1500 µs', '1,5 ms', '0.0015s']],
  ] as const) {
    it(`is ${value} as ${forms.join(' or ')}`, () => forms.forEach((form) => assert.equal(parse(form), value)));
  }

  it('is refused where its comma could be a point', () => {
    assert.throws(() => parseFrequency('32,768kHz'), /32\.768khz or 32768khz/i);
    assert.throws(() => parseDuration('1,500 s'), /comma/);
  });
});

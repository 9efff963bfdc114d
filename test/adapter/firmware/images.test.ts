import assert from 'node:assert/strict';
import { fuzz } from '../../support/fuzz';
import { load } from './helpers';

const HEX = [':03000000020010EB', ':0200100080FE70', ':00000001FF'];
const imageOf = ({ segments }) =>
  segments.map(({ address, bytes }) => `${address}:${Buffer.from(bytes).toString('hex')}`).join(' ');

describe('Intel HEX', () => {
  for (const [form, content] of Object.entries({
    plain: HEX.join('\n'),
    'with CRLF, blank lines and Ctrl-Z': `\r\n${HEX.join('\r\n\r\n')}\r\n\x1a`,
    'with CR, in lower case': HEX.join('\r').toLowerCase(),
    'with a BOM': `\uFEFF${HEX.join('\n')}`,
    'in UTF-16': Buffer.from(`\uFEFF${HEX.join('\r\n')}`, 'utf16le'),
    'out of order, with address records': [
      ':020000040000FA',
      HEX[1],
      ':020000020000FC',
      HEX[0],
      ':0400000500000000F7',
      HEX[2],
    ].join('\n'),
  })) {
    it(`is read ${form}`, async () =>
      assert.equal(imageOf(await load({ '固件 1/a.hex': content })), '0:020010 16:80fe'));
  }

  for (const [name, content, message] of [
    ['a.hex', `${HEX[0]}\n:0200100080FE71\n${HEX[2]}`, /a\.hex:2: the checksum is 71 but should be 70/],
    ['a.hex', `${HEX[0]}\n:02001000`, /a\.hex:2: the record is cut short/],
    ['a.hex', HEX[0], /end record/],
    ['a.hex', `${HEX[0]}\n:0100000001FE\n${HEX[2]}`, /two different values/],
    ['a.hex', `:0120000000DF\n${HEX[2]}`, /reaches 2000h, but the P89LPC9321's flash ends at 1FFFh/],
    ['a.hex', 'hello', /no Intel HEX record/],
    ['a.bin', HEX.join('\n'), /Rename it to \.hex/],
    ['a.txt', 'hello', /no firmware that Probe51 knows/],
  ] as const) {
    it(`is refused with ${message}`, () => assert.rejects(load({ [name]: content }), message));
  }

  it('gives up its configuration bytes', async () => {
    const program = await load({ 'a.hex': [HEX[0], ':01FFF000E32D', ':01FFF9000205', HEX[2]].join('\n') });
    assert.deepEqual([program.config, imageOf(program)], [{ UCFG1: 0xe3, SEC1: 2 }, '0:020010']);
  });

  it('survives damage', () => fuzz(HEX.join('\n'), (bytes) => load({ 'a.hex': bytes })));
});

describe('the notice about classic firmware', () => {
  const notices = async (bytes, options?) =>
    (await load({ 'a.bin': Buffer.from(bytes, 'hex') }, options)).warnings.filter((text) => text.includes('classic'));

  it('is given once for P3.7, and for a port without a mode, and names the setting', async () => {
    assert.match((await notices('c2b780fe')).join('|'), /^[^|]*P3\.7.*"chip": "8052"[^|]*$/);
    assert.match((await notices('b29080fc'))[0], /without setting a port mode/);
  });

  it('is not given where a mode is set, or a chip is named', async () => {
    assert.deepEqual([await notices('759100b29080fc'), await notices('c2b780fe', { chip: 'p89lpc9321' })], [[], []]);
  });
});

describe("a Keil project's device", () => {
  it('names the chip of an image', async () => {
    const program = await load({
      'Objects/a.hex': HEX.join('\n'),
      'p.uvproj': '<Device>P89LPC936</Device><OutputName>a</OutputName>',
    });
    assert.deepEqual([program.chip.name, program.chipReason], ['p89lpc936', 'p.uvproj names the P89LPC936']);
  });
});

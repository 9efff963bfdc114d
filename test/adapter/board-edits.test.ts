import assert from 'node:assert/strict';
import fc from 'fast-check';
import { parse } from 'jsonc-parser';
import { EMPTY_BOARD, editParts } from '../../adapter/src/launch/board/edits';
import { parseSyntax } from '../../adapter/src/launch/board/read';
import { sweep } from '../support/sweep';

const edit = (text, change) => editParts(text, change, (edited) => parseSyntax(edited, 'board.json'));
const plain = (text) => JSON.parse(JSON.stringify(parse(text, [], { allowTrailingComma: true })));
const LED = { type: 'led', pin: 'P1.0' };

const COMMENTED = `// <1>
{
  "parts": [ // <2>
    // <3>
    { "type": "led", "pin": "P2.0" }, // <4>
    /* <5> */ { "type": "button", "pin": "P1.4" } /* <6> */ ,
    { "type": "wire", "pins": ["P0.0", "P0.1"] } // <7>
    // <8>
  ],
  "stimuli": [], // <9>
}`;

describe("editing a board file's parts", () => {
  it('lays a new part out like its neighbours', () => {
    const one = edit(EMPTY_BOARD, { part: LED });
    assert.equal(one, '{\n  "parts": [\n    { "type": "led", "pin": "P1.0" }\n  ]\n}\n');
    assert.equal(edit(edit(one, { part: { type: 'wire', pins: ['a', 'b'] } }), { index: 1 }), one);
    assert.equal(
      edit('{ "parts": [{ "type": "led", /* on */ "pin": "P2" }] }', { index: 0, part: { ...LED, color: 'blue' } }),
      '{ "parts": [{ "type": "led", /* on */ "pin": "P1.0", "color": "blue" }] }',
    );
  });

  it('gives the parts that were asked for, and keeps every comment and the ends of lines', () => {
    const files = [
      COMMENTED,
      COMMENTED.replaceAll('\n', '\r\n'),
      '{}',
      '{"stimuli":[]/* <1> */}',
      '{ // <1>\n}',
      '{"parts":[{"type":"x"},]}',
    ];
    const part = fc.record(
      { type: fc.constantFrom('led', 'x'), pin: fc.constantFrom('P1', ['P1.0', 'a"b']), name: fc.string() },
      { requiredKeys: ['type'], noNullPrototype: true },
    );
    const changes = fc.array(
      fc.record({ index: fc.option(fc.nat(), { nil: undefined }), part, removes: fc.boolean() }),
    );
    fc.assert(
      fc.property(fc.constantFrom(...files), changes, (file, list) => {
        let text = file;
        const expected = plain(file).parts ?? [];
        for (const { index: place, part, removes } of list) {
          const index = place === undefined || expected.length === 0 ? undefined : place % expected.length;
          const isRemoval = removes && index !== undefined;
          text = edit(text, { index, part: isRemoval ? undefined : part });
          expected.splice(index ?? expected.length, 1, ...(isRemoval ? [] : [part]));
          assert.deepEqual(plain(text), { ...plain(file), parts: expected });
        }
        assert.deepEqual(text.match(/(?<=[/*] )<\d>/g), file.match(/<\d>/g));
        assert.ok(!file.includes('\r') || !/[^\r]\n/.test(text));
      }),
      { seed: 1, numRuns: sweep(300) },
    );
  });
});

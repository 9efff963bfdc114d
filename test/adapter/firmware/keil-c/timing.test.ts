import assert from 'node:assert/strict';
import fc from 'fast-check';
import { sweep } from '../../../support/sweep';
import { describeWith } from '../../../support/tools';
import { run } from './helpers';

const PRELUDE = '#include <intrins.h>\ntypedef unsigned char u8; typedef unsigned int u16;\n';

/** A function's parameter and body, and by argument the cycles from its first instruction to its return, as counted in Keil's code. */
const DELAYS: [string, string, Record<number, number>][] = [
  ['u16 n', 'while (n--);', { 1: 21, 100: 912 }],
  ['u8 n', 'while (n--);', { 1: 14, 100: 608 }],
  ['u16 n', 'for (; n > 0; n--);', { 1: 20, 100: 1109 }],
  ['u16 n', 'u16 i; for (i = 0; i < n; i++);', { 100: 1212 }],
  ['u16 n', 'while (n--) { _nop_(); }', { 100: 1212 }],
  ['void', 'u8 i; _nop_(); i = 2; while (--i);', { 0: 8 }],
  ['void', 'u8 i, j; i = 2; j = 239; do { while (--j); } while (--i);', { 0: 998 }],
  ['void', 'u8 i; for (i = 0; i < 127; i++) {}', { 0: 385 }],
  ['void', 'u16 i; for (i = 0; i < 1275; i++);', { 0: 6888 }],
  ['void', 'u16 i; for (i = 0; i < 40000; i++);', { 0: 1_480_036 }],
  ['u16 n', 'u16 i, j; for (i = n; i > 0; i--) for (j = 110; j > 0; j--);', { 1: 902, 10: 8939 }],
  ['u16 n', 'u16 i, j; for (i = 0; i < n; i++) for (j = 0; j < 123; j++);', { 1: 1011, 10: 10_002 }],
  ['u16 n', 'u8 i; while (n--) for (i = 0; i < 125; i++);', { 1: 1028, 100: 101_612 }],
  [
    'int n',
    'u8 i; for (; n > 0; n--) { for (i = 250; i > 0; i--); for (i = 247; i > 0; i--); }',
    { 1: 1018, 10: 10_090 },
  ],
  ['u8 n', 'u16 i; do { i = 1701; while (--i); } while (--n);', { 1: 13_621, 10: 136_192 }],
];

function assertNear(cycles, expected, what) {
  assert.ok(Math.abs(cycles / expected - 1) <= 0.05, `${what} takes ${cycles} cycles, and ${expected} with Keil`);
}

describeWith(['sdcc'], 'an empty loop of Keil C', () => {
  for (const [parameter, body, expected] of DELAYS) {
    it(`takes Keil's time: ${body}`, async () => {
      const calls = Object.keys(expected).map((n) => `P1 = 0; wait(${parameter === 'void' ? '' : n}); P1 = 0;`);
      const source = `${PRELUDE}void wait(${parameter}) { ${body} }\nvoid main(void) { ${calls.join(' ')} while (1); }`;
      const { cycles, said } = await run(source, { seconds: 2 });
      // Writing P1, passing the argument and calling take two cycles each.
      const around = parameter === 'void' ? 4 : 6;
      Object.values(expected).forEach((keil, index) =>
        assertNear(cycles[2 * index + 1] - cycles[2 * index] - around, keil, calls[index]),
      );
      assert.equal(said, '');
    });
  }

  it("takes Keil's time among other statements, and with a global counter", async () => {
    const { cycles } = await run(`${PRELUDE}u16 g;
void pulse(u8 n) { u8 i; u16 j; P1 = 1; i = 24; while (--i); P1 = 2; for (j = 0; j < 30000; j++); P1 = 3; for (g = 0; g < 500; g++); P1 = 4; while (n--); P1 = 5; }
void main(void) { pulse(50); while (1); }`);
    [49, 150_216, 3004, 306].forEach((keil, index) =>
      assertNear(cycles[index + 1] - cycles[index] - 2, keil, `loop ${index}`),
    );
  });

  it('says so at its line where its time is not known', async () => {
    const { said, written } = await run(
      'void main(void) {\n  int i;\n  for (i = 0; i < 900; i += 3);\n  while (!P1);\n  P1 = i / 9;\n  while (1);\n}',
    );
    assert.match(said, /^main\.c:4: this empty loop does not take the time.*$/);
    assert.deepEqual(written, [100]);
  });

  it('leaves its counters as C does', async () => {
    const TYPES = {
      'unsigned char': [0, 255],
      char: [-128, 127],
      'unsigned int': [0, 65535],
      int: [-32768, 32767],
      long: [-70000, 70000],
    };
    const loop = fc
      .record({
        type: fc.constantFrom(...Object.keys(TYPES)),
        near: fc.constantFrom(-32700, -256, -100, 0, 0, 0, 100, 200, 256, 512, 32700, 65400),
        length: fc.oneof(fc.nat(3), fc.nat(600)),
        operator: fc.constantFrom('<', '<=', '>', '>=', '!='),
        isBoundVariable: fc.boolean(),
        form: fc.nat(5),
      })
      .map(({ type, near, length, operator, isBoundVariable, form }) => {
        const within = (value) => Math.min(TYPES[type][1] - 1, Math.max(TYPES[type][0] + 1, value));
        const by = operator.startsWith('>') ? -1 : 1;
        const [start, bound] = [within(near - by * length), within(near)];
        const [test, step] = [`i ${operator} ${isBoundVariable ? 'n' : bound}`, by > 0 ? 'i++' : 'i--'];
        const passes = Math.abs(bound - start) + Number(/[<>]=/.test(operator));
        const count = Math.min(length + 1, 127 + (type.endsWith('char') ? 0 : 999));
        const [text, i, k] = [
          [`for (i = ${start}; ${test}; ${step});`, start + by * passes, 0],
          [`for (i = ${start}; ${test}; ${step}) k++;`, start + by * passes, passes],
          [`i = ${start}; while (${test}) { k++; ${step}; }`, start + by * passes, passes],
          [`i = ${count}; while (i--) k++;`, -1, count],
          [`i = ${count}; while (--i);`, 0, 0],
          [`i = ${count}; do k++; while (--i);`, 0, count],
        ][form] as [string, number, number];
        return {
          body: `${type} i, n = ${bound}; unsigned int k = 0; P2 = 0; ${text} P1 = i; P1 = (i >> 7) >> 1; P1 = k;`,
          i,
          k,
          type,
        };
      });
    await fc.assert(
      fc.asyncProperty(fc.array(loop, { minLength: 25, maxLength: 25 }), async (loops) => {
        const functions = loops.map(({ body }, index) => `void f${index}(void) { ${body} }\n`);
        const main = `void main(void) { ${loops.map((_, index) => `f${index}();`).join(' ')} while (1); }`;
        const { written, said } = await run(functions.join('') + main, { seconds: 3 });
        assert.equal(said, '');
        for (const [index, { body, i, k, type }] of loops.entries()) {
          const high = type === 'unsigned char' ? 0 : (i >> 8) & 0xff;
          assert.deepEqual(written.slice(3 * index, 3 * index + 3), [i & 0xff, high, k & 0xff], body);
        }
      }),
      { numRuns: sweep(4), endOnFailure: true },
    );
  });
});

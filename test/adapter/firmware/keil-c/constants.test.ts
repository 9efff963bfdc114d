import assert from 'node:assert/strict';
import { combine, numberConstant } from '../../../../adapter/src/firmware/keil-c/syntax/constants';

describe("constants of Keil C, by C's usual arithmetic conversions with an int of 16 bits", () => {
  for (const [expression, value] of [
    ['1 - 2', -1],
    ['1 - 2u', 65_535],
    ['1u - 2', 65_535],
    ['1 - 0x8001', 32_768],
    ['1 - 32769', -32_768],
    ['1u - 2L', -1],
    ['1L - 2UL', 4_294_967_295],
  ] as const) {
    it(`make ${value} of ${expression}`, () => {
      const [left, operator, right] = expression.split(' ');
      assert.equal(combine(operator, numberConstant(left), numberConstant(right)).value, value);
    });
  }
});

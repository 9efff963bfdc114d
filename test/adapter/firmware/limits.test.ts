import assert from 'node:assert/strict';
import { inspect, load, variable } from './helpers';

const HEX = ':030000007A012260\n:00000001FF\n';
const rows = (count, row) => Array.from({ length: count }, (_, index) => row(index)).join('\n');
const withCdb = (text) => ({ 'a.ihx': HEX, 'a.cdb': `M:a\n${text}` });
const functionNamed = (name) => `F:G$${name}$0$0({2}DF,SV:S),C,0,0,0,0,0\nL:G$${name}$0$0:0\nL:XG$${name}$0$0:2\n`;
const struct = (name, chain) => `T:Fa$${name}[({0}S:S$m$0$0(${chain}),Z,0,0)]`;

describe('the readers of firmware', () => {
  for (const [files, message] of [
    [() => ({ 'a.hex': HEX.repeat(150_000) }), /a\.hex: it is over 4 MB/],
    [() => withCdb('\n'.repeat(1_000_001)), /a\.cdb: it has more than 1000000 lines/],
    [() => withCdb(rows(5001, (n) => functionNamed(`f${n}`))), /a\.cdb: it has more than 5000 functions/],
    [
      () => ({
        'a.ihx': HEX,
        'a.m51': `BL51\n CODE 0000H 0003H\n ------- MODULE A\n${' ------- PROC F\n ------- ENDPROC F\n'.repeat(5001)}`,
      }),
      /a\.m51: it has more than 5000 functions/,
    ],
  ] as const) {
    it(`refuse with ${message}`, () => assert.rejects(load(files()), message));
  }

  for (const [what, types, chain] of [
    ['structs nested 10,000 deep', rows(10_000, (n) => struct(`s${n}`, `{1}STs${n + 1}:S`)), '{1}STs0:S'],
    ['structs that hold each other', `${struct('s', '{1}STt:S')}\n${struct('t', '{1}STs:S')}`, '{1}STs:S'],
    ['a bit-field of a billion bits', struct('s', '{1}SB0$1000000000:U'), '{1}STs:S'],
    ['a name that every object has', '', '{1}constructor,SC:S'],
  ]) {
    it(`keep a variable whose type has ${what}`, async () => {
      const program = await load(withCdb(`${types}\nS:G$v$0$0(${chain}),E,0,0\nL:G$v$0$0:8`));
      inspect(program);
      assert.equal(variable(program, 'v').location.address, 8);
    });
  }
});

import assert from 'node:assert/strict';
import { addressOperands } from '../../extension/src/debugging/direct-addresses';

describe('the addresses that a hover can show', () => {
  const cases = {
    ' MOV 50H,A': '50H=D:80',
    'x:mov 0x30 , 49 ; 7': '0x30=D:48 49=D:49',
    ' mov a,#50h': '',
    " mov a,#',' ; ,5": '',
    ' setb 20h': '20h=D:36.0',
    ' cpl 91h': '91h=D:144.1',
    ' setb 8Ch': '8Ch=D:136.4',
    ' anl c,/20h.3': '/20h.3=D:32.3',
    ' mov 7,C': '7=D:32.7',
    ' djnz 30h,40h': '30h=D:48',
    ' jb 1,40h': '1=D:32.1',
    ' sjmp 40h': '',
    ' org 30h': '',
    'n equ 30h': '',
    ' inc 30h+1': '',
  };
  for (const [line, expected] of Object.entries(cases)) {
    it(`in "${line}"`, () => {
      const found = addressOperands(line);
      assert.equal(found.map(({ text, expression }) => `${text}=${expression}`).join(' '), expected);
      for (const { text, start } of found) assert.ok(line.startsWith(text, start));
    });
  }
});

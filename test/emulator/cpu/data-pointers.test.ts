import assert from 'node:assert/strict';
import { boot } from '../../support/bench';

/** It keeps both pointers as it finds them, loads them, and leaves the second one selected. */
const FIRMWARE = `inc dptr \n mov 30h,DPL \n inc AUXR1 \n inc dptr \n inc dptr \n mov 31h,SECOND \n mov dptr,#1234h \n done: sjmp $`;

describe('a reset', () => {
  // Both pointers and DPS are 0 after it: AT89S52 data sheet, the table of SFRs (recalled).
  for (const [chip, second] of [
    ['at89s52', 'DP1L'],
    ['p89lpc9321', 'DPL'],
  ]) {
    it(`clears both data pointers of the ${chip}, and selects the first`, () => {
      const bench = boot(FIRMWARE.replace('SECOND', second), { chip }).runTo('done');
      bench.machine.apply({ kind: 'reset', cause: 'external' });
      bench.machine.memory.idata.fill(0xff, 0x30, 0x32);
      bench.runTo('done');
      assert.deepEqual([bench.peek(0x30), bench.peek(0x31)], [1, 2]);
    });
  }

  it('clears a hidden data pointer that is not selected', () => {
    const bench = boot('inc AUXR1 \n mov 30h,DPH \n mov dptr,#1234h \n inc AUXR1 \n done: sjmp $').runTo('done');
    bench.machine.apply({ kind: 'reset', cause: 'external' });
    assert.equal(bench.runTo('done').peek(0x30), 0);
  });
});

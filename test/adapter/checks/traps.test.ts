/** Checks take their traps away from hot code. They must put them back when they are needed again. */
import assert from 'node:assert/strict';
import { join } from 'node:path';
import { CODE } from '@probe51/emulator';
import { openTarget } from '../../../adapter/src/launch';
import { project } from '../cli/project';
import { fires, interrupted } from './findings-of';

async function reportsOf(source, id) {
  const program = join(project({ 'main.asm': source.replaceAll('|', '\n') }).cwd, 'main.asm');
  const { machine } = await openTarget({ program, chip: '8052', clock: 12e6, checks: 'all' });
  const reported = [];
  machine.findings.listen((finding) => finding.id === id && reported.push(finding.pc));
  return { machine, reported, runFor: (millis) => machine.run(machine.scheduler.nanos + millis * 1e6) };
}

describe('checks that stop watching', () => {
  const recursion = 'f: djnz r2,deeper | ret | deeper: acall f | ret';
  fires(
    'a stack that reaches a variable only after long use of both',
    'stack-overflow',
    /mov a,30h/,
    /grown over it/,
    `mov 30h,#1 | mov r3,#200 | again: inc 30h | mov r2,#3 | acall f | djnz r3,again
     mov r2,#22 | acall f | mov a,30h | sjmp $ | ${recursion}`,
  );
  fires(
    'a stack that is set by a computation, over a variable',
    'stack-overflow',
    /mov a,30h/,
    /grown over it/,
    'mov 30h,#77 | mov a,#2Eh | mov SP,a | acall f | mov a,30h | sjmp $ | f: ret',
  );
  fires(
    'a register bank that MOV PSW selects under the stack',
    'stack-overflow',
    /mov r0/,
    /destroys a return address/,
    'mov SP,#0Fh | acall f | sjmp $ | f: mov PSW,#10h | mov r0,#2Ah | sjmp $',
  );

  it('notice the way into erased flash again after a reset, and after going back', async () => {
    const { machine, reported, runFor } = await reportsOf('nop | nop', 'runaway-code');
    const start = machine.state.save();
    for (const restart of [
      () => machine.apply({ kind: 'reset', cause: 'external' }),
      () => machine.state.restore(start),
    ]) {
      // A round through 64 kB takes 66 ms.
      runFor(300);
      reported.length = 0;
      restart();
      runFor(1);
      assert.deepEqual(reported, [1]);
    }
  });

  it('look at a vector again once the code has changed', async () => {
    const { machine, reported, runFor } = await reportsOf(interrupted('sjmp $', 'reti'), 'missing-handler');
    runFor(2);
    assert.deepEqual(reported, []);
    // LJMP 000Bh at the reset vector, and SJMP $ in place of the handler's jump.
    machine.apply({ kind: 'write', cell: CODE, bytes: [0x02, 0x00, 0x0b] });
    machine.apply({ kind: 'write', cell: CODE + 0x0b, bytes: [0x80, 0xfe] });
    runFor(2);
    assert.equal(reported.length, 1);
  });
});

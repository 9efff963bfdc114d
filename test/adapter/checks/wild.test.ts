import assert from 'node:assert/strict';
import { join } from 'node:path';
import fc from 'fast-check';
import { measure } from '../../../adapter/src/debugger/measurements';
import { openTarget } from '../../../adapter/src/launch';
import { sweep } from '../../support/sweep';
import { project } from '../cli/project';

/** MOV TMOD,#22h; MOV TCON,#50h; MOV IP,#8; MOV IE,#0FFh */
const INTERRUPTS_ON = [0x75, 0x89, 0x22, 0x75, 0x88, 0x50, 0x75, 0xb8, 0x08, 0x75, 0xa8, 0xff];

describe('random bytes as firmware', () => {
  it('run the same with every check and measurement as with none, and each cycle is in the profile', () => {
    const { cwd, write } = project({});
    const bytes = fc.uint8Array({ minLength: 4096, maxLength: 4096 });
    const property = fc.asyncProperty(
      fc.noBias(bytes),
      fc.constantFrom('8051', '8052', 'p89lpc9351'),
      async (code, chip) => {
        write('wild.bin', Buffer.concat([Buffer.from(INTERRUPTS_ON), code, code]).subarray(0, 8192));
        const open = (checks) => openTarget({ program: join(cwd, 'wild.bin'), chip, checks });
        const [plain, watched] = [await open('off'), await open('all')];
        const results = measure(watched.machine, watched.program, { coverage: true, profile: true, statistics: true });
        const [expected, actual] = [plain, watched].map(({ machine }) => {
          const stop = machine.run(5e6);
          const { cpu, scheduler, memory } = machine;
          return { stop, pc: cpu.pc, cycles: scheduler.cycles, cells: Buffer.from(memory.cells).toString('hex') };
        });
        assert.ok(actual.cells === expected.cells, 'the memories differ');
        assert.deepEqual(actual, expected);
        const counts = JSON.parse(results().profile.format()).nodes.map(({ hitCount }) => hitCount);
        assert.ok(counts.every((count) => count >= 0));
        assert.equal(
          counts.reduce((sum, count) => sum + count),
          expected.cycles,
        );
        assert.doesNotMatch(results().statistics.format(), /NaN|undefined|-\d+ bytes/);
        for (const { message } of watched.findings.all)
          assert.doesNotMatch(message, /NaN|\[object|Timer undefined|The undefined/);
      },
    );
    return fc.assert(property, { seed: 51, numRuns: sweep(150), endOnFailure: true });
  });
});

import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { closeClients, launch, sourceFile } from '../../support/dap';
import { scratchFolder } from '../../support/tools';

const FAULTY = sourceFile(
  'faulty.asm',
  `        ljmp main
        ORG 100h
main:   mov A,40h       ; @unwritten
        mov TMOD,#2     ; @after
        setb TR0
        mov IE,#82h     ; @enable
wait:   sjmp wait       ; @wait
`,
);

describe('findings and measurements over DAP', () => {
  afterEach(closeClients);

  it('stops once for each finding, and again on the way back', async () => {
    const client = await launch(FAULTY, { chip: '8052', disabledChecks: ['runaway-code'] });
    await client.request('setExceptionBreakpoints', { filters: ['check'] });
    const first = await client.run('configurationDone');
    assert.deepEqual([first.description, first.line], ['uninitialized-read at faulty.asm:3', client.line('after')]);
    const second = await client.run('continue');
    assert.deepEqual([second.description, second.pc], [`missing-handler at faulty.asm:${client.line('enable')}`, 0x0b]);
    await client.run('stepIn', { granularity: 'instruction' });
    assert.equal((await client.run('reverseContinue')).description, second.description);
    const back = await client.run('reverseContinue');
    assert.deepEqual([back.description, back.line], [first.description, client.line('unwritten')]);
  });

  it('measures up to the present, while running too', async () => {
    const client = await launch(FAULTY, { chip: '8052', checks: 'off', speed: 1 });
    await client.breakAt('wait');
    await client.run('configurationDone');
    const [lcov, profile] = ['c.info', 'p.cpuprofile'].map((name) => join(scratchFolder(), name));
    const { files } = await client.request('probe51/coverage', { path: lcov });
    assert.deepEqual(
      files[0].lines.map(({ count }) => count),
      [1, 1, 1, 1, 1, 0],
    );
    assert.match(readFileSync(lcov, 'utf8'), /^LH:5$/m);
    await client.request('probe51/profile', { path: profile });
    assert.equal(JSON.parse(readFileSync(profile, 'utf8')).nodes[1].hitCount, await client.number('$cycles'));
    assert.match(await client.refusal('probe51/profile', { path: FAULTY }), /not overwritten/);

    await client.breakAt();
    await client.request('continue', { threadId: 1 });
    assert.match((await client.request('probe51/statistics')).text, /^Stack: \d+ bytes/m);
  });
});

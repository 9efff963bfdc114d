import assert from 'node:assert/strict';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { closeClients, launchTo, sourceFile } from '../../support/dap';
import { scratchFolder } from '../../support/tools';

/** Translated code is through it in a moment, but measuring has to interpret 1,700 million instructions. */
const LONG_RUN = `mov R4,#100
  wait: djnz R7,wait
  djnz R6,wait
  djnz R5,wait
  djnz R4,wait
  sjmp $ ; @done`;

describe('measuring a long run', () => {
  let client;
  before(async () => (client = await launchTo(sourceFile('long.asm', LONG_RUN), 'done', { checks: 'off' })));
  after(closeClients);

  it('shows its progress, admits no second one, and is stopped by the button of the progress', async () => {
    const since = client.messages.length;
    const path = join(scratchFolder(), 'run.lcov');
    const refusal = client.refusal('probe51/coverage', { path });
    const { progressId, title, cancellable, percentage } = await client.event('progressStart', since);
    assert.deepEqual([title, cancellable], ['Measuring the run', true]);
    assert.match(await client.refusal('probe51/statistics', {}), /being measured already/);
    for (const other of [{}, { progressId: 'history' }, { requestId: 1 }]) await client.request('cancel', other);
    const update = await client.event('progressUpdate');
    assert.ok(update.progressId === progressId && update.percentage > percentage && update.percentage < 100);
    await client.request('cancel', { progressId });
    assert.equal(await refusal, 'cancelled');
    assert.deepEqual(await client.event('progressEnd', since), { progressId });
    assert.equal(existsSync(path), false);
  });

  it('is stopped by the number of its request, and leaves the chip where it was', async () => {
    const cycles = await client.evaluate('$cycles');
    const { request_seq: last } = await client.send('threads');
    const refusal = client.refusal('probe51/statistics', {});
    await client.request('cancel', { requestId: last + 1 });
    assert.equal(await refusal, 'cancelled');
    assert.equal(await client.evaluate('$cycles'), cycles);
  });

  it('is stopped by a restart, and its progress ends', async () => {
    const since = client.messages.length;
    const refusal = client.refusal('probe51/statistics', {});
    await client.event('progressStart', since);
    await client.run('restart', { arguments: { program: client.program, stopOnEntry: true } });
    assert.equal(await refusal, 'cancelled');
    await client.event('progressEnd', since);
    assert.match((await client.request('probe51/statistics', {})).text, /^Over 0/);
  });
});

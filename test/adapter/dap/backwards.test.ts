import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { closeClients, launch, launchTo } from '../../support/dap';
import { ROOT } from '../../support/tools';
import { CLASSIC, TICKING, printing } from './programs';

describe('going backwards', () => {
  afterEach(closeClients);

  for (const [forward, granularity] of [
    ['next', 'statement'],
    ['stepIn', 'instruction'],
  ]) {
    it(`retraces each ${forward} by ${granularity} exactly`, async () => {
      const client = await launchTo(TICKING, 'inc');
      const state = async () => [await client.stack(), await client.evaluate('$cycles'), await client.evaluate('TL0')];
      const states = [];
      for (let step = 0; step < 30; step++) {
        states.push(await state());
        await client.run(forward, { granularity });
      }
      for (const expected of states.reverse()) {
        await client.run('stepBack', { granularity });
        assert.deepEqual(await state(), expected);
      }
    });
  }

  it('restarts a handler or a call by going back to its entry', async () => {
    const client = await launchTo(TICKING, 'reti');
    for (const [depth, mark, left] of [
      [0, 'vector', 4],
      [2, 'outer', 2],
    ] as const) {
      const { reason, line, frames } = await client.run('restartFrame', { frameId: (await client.stack())[depth].id });
      assert.deepEqual([reason, line, frames.length], ['restart', client.line(mark), left]);
    }
    assert.match(await client.refusal('restartFrame', { frameId: 2 }), /outermost/);
  });

  it('says when it has reached the start', async () => {
    const client = await launchTo(TICKING, 'tick');
    for (const command of ['reverseContinue', 'stepBack']) {
      const { description, pc } = await client.run(command);
      assert.deepEqual([description, pc], ['Reached the start of the history', 0]);
    }
    assert.equal((await client.run('next')).line, client.line('main'));
  });

  it('honours conditions and hit counts', async () => {
    const client = await launch(TICKING);
    const third = { at: 'call', hitCondition: '3' };
    await client.breakAt(third, { at: 'jump', condition: 'count == 200' });
    await client.run('configurationDone');
    await client.run('continue');
    await client.breakAt(third, { at: 'flag', condition: 'count == 90' });
    for (const [command, count] of [
      ['reverseContinue', 90],
      ['reverseContinue', 3],
      ['reverseContinue', 0],
      ['continue', 3],
    ]) {
      await client.run(command);
      assert.equal(await client.number('count'), count);
    }
  });

  it('stops on the instruction that last wrote a byte, before it does', async () => {
    const client = await launchTo(TICKING, 'jump');
    const ticks = await client.number('ticks');
    await client.watch('ticks');
    for (const before of [ticks - 1, ticks - 2]) {
      const { reason, line } = await client.run('reverseContinue');
      assert.deepEqual([reason, line, await client.number('ticks')], ['data breakpoint', client.line('tick'), before]);
    }
  });

  it('finds the overrun in the example, as its comment promises', async () => {
    const client = await launch(join(ROOT, 'examples', 'who-wrote-it', 'who-wrote-it.asm'));
    await client.request('setFunctionBreakpoints', { breakpoints: [{ name: 'report' }] });
    await client.run('configurationDone');
    await client.watch('score');
    assert.match((await client.run('reverseContinue')).description, /^score written by MOV @R0,#00h .*: 7 .*→ 0 /);
  });

  it('prints nothing twice, until a change in the past starts a new future', async () => {
    const alphabet = 'abcdefghijklmnopqrstuvwxyz';
    const client = await launch(printing(1), CLASSIC);
    const log = { at: 'send', condition: 'ACC < 99', logMessage: 'sending {ACC}' };
    await client.breakAt('done', log);
    await client.run('configurationDone');
    await client.run('reverseContinue');
    await client.run('continue');
    assert.equal(client.output('stdout'), alphabet);
    assert.deepEqual(client.output('console').match(/sending \d+/g), ['sending 97', 'sending 98']);
    await client.breakAt('done', { at: 'send', condition: 'ACC == 122' });
    await client.run('reverseContinue');
    await client.request('setExpression', { expression: 'ACC', value: '120' });
    await client.breakAt('done');
    await client.run('continue');
    assert.match(client.output('stdout'), new RegExp(`^${alphabet}y?xyz$`));
  });

  it('replays what the user changed, and leaves the present EEPROM in its file', async () => {
    const eeprom = join(dirname(TICKING), 'past.bin');
    const client = await launchTo(TICKING, 'call', { eeprom });
    const blank = await client.number('E:0x10');
    await client.request('setExpression', { expression: 'E:0x10', value: '77' });
    await client.breakAt('jump');
    await client.run('continue');
    await client.run('reverseContinue');
    await client.run('continue');
    assert.equal(await client.number('E:0x10'), 77);
    await client.run('reverseContinue');
    await client.close();
    assert.equal(readFileSync(eeprom)[0x10], blank);
  });

  it('shows the progress of a long search, and comes back when it is stopped', async () => {
    const client = await launch(TICKING, { checks: 'off' });
    await client.breakAt({ at: 'jump', hitCondition: '100000' });
    await client.run('configurationDone');
    const cycles = await client.evaluate('$cycles');
    await client.breakAt({ at: 'delay', condition: 'R7 == 200' });
    const started = client.event('progressStart');
    await client.request('reverseContinue', { threadId: 1 });
    const { description } = await client.run('cancel', { progressId: (await started).progressId });
    assert.equal(description, 'The search was stopped');
    assert.equal(client.events('progressEnd').length, 1);
    assert.equal(await client.evaluate('$cycles'), cycles);
  });
});

/** What a user can do with locals that are pushed, shared or gone. */
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { closeClients, launch, launchTo, sourceFile } from '../../../support/dap';
import { describeWith } from '../../../support/tools';
import { project } from '../../cli/project';

const SPLIT = `volatile unsigned char port, input = 200;
void show(unsigned char v) {
  port += v; // @show
}
void split(unsigned int total) {
  unsigned char part = total / 60;
  show(part); // @first
  part = total % 60;
  show(part); // @second
  total = part * 3u;
  show(total >> 1);
  show(input); // @last
  port = 0;
}
void main(void) { split(input); split(input + 1); for (;;); }`;

const interrupted = (using) => `#include <8052.h>
volatile unsigned char port;
volatile unsigned int acc;
void tick(void) __interrupt(1) ${using} {
  unsigned int a = acc * 3, b = acc + 77, c = a ^ b;
  acc = a + b + c; // @tick
}
void work(unsigned int k) {
  unsigned char i, m = port + 42;
  for (i = 0; i < 200; i++) {
    P1 = m;
    P2 = k;
    P0 = k >> 8;
  }
  port = 1; // @done
}
void main(void) { TMOD = 2; TH0 = TL0 = 7; ET0 = EA = TR0 = 1; work(0x1234); for (;;); }`;

const OPTIONS = { chip: '8052', checks: 'off' };
const inFrame = async (client, frameId, expression) =>
  (await client.request('evaluate', { expression, frameId })).result;

describeWith(['sdcc'], 'locals in a session', () => {
  afterEach(closeClients);

  for (const sdccArgs of [[], ['--model-large']]) {
    it(`can be edited in a caller, and the code goes on with that: ${sdccArgs[0] ?? 'small'}`, async () => {
      const client = await launchTo(sourceFile('a.c', SPLIT), 'show', { ...OPTIONS, sdccArgs });
      assert.deepEqual(
        [await inFrame(client, 2, 'total'), await inFrame(client, 2, 'part')],
        ['200 (0x00C8)', '3 (0x03)'],
      );
      await client.request('setExpression', { expression: 'total', value: '77', frameId: 2 });
      await client.breakAt('second');
      await client.run('continue');
      assert.equal(await client.number('part'), 17);
    });
  }

  it('come from the past of this very call once they are gone, and say why they cannot be edited', async () => {
    const client = await launch(sourceFile('a.c', SPLIT), OPTIONS);
    await client.breakAt('last');
    await client.run('configurationDone');
    assert.deepEqual([await client.evaluate('part'), await client.evaluate('total')], ['20 (0x14)', '60 (0x003C)']);
    assert.match(
      await client.refusal('setExpression', { expression: 'part', value: '1', frameId: 1 }),
      /comes from the history/,
    );
    await client.run('continue');
    assert.equal(await client.number('part'), 21);
    await client.run('reverseContinue');
    assert.equal(await client.number('part'), 20);

    // A new future has its own past.
    await client.breakAt('first', 'last');
    await client.run('reverseContinue');
    await client.request('setExpression', { expression: 'total', value: '119', frameId: 1 });
    await client.run('continue');
    assert.equal(await client.number('part'), 59);
  });

  it('serve a condition when they are gone', async () => {
    const client = await launch(sourceFile('a.c', SPLIT), OPTIONS);
    await client.breakAt({ at: 'last', condition: 'part == 21' });
    await client.run('configurationDone');
    assert.deepEqual([await client.number('part'), await client.number('total')], [21, 63]);
  });

  for (const using of ['', '__using(1)']) {
    it(`can be edited below a handler ${using}`, async () => {
      const client = await launchTo(sourceFile('a.c', interrupted(using)), 'tick', OPTIONS);
      const { id } = (await client.stack()).find(({ name }) => name === 'work');
      assert.deepEqual(
        [await inFrame(client, id, 'k,x'), await inFrame(client, id, 'm')],
        ['0x1234 (4660)', '42 (0x2A)'],
      );
      await client.request('setExpression', { expression: 'm', value: '7', frameId: id });
      await client.breakAt('done');
      await client.run('continue');
      assert.equal(await client.number('P1'), 7);
    });
  }

  it("are not read from a caller's register while the callee has borrowed it", async () => {
    const source = `#pragma callee_saves borrow
volatile unsigned char port, input = 200;
void borrow(void) {
  unsigned char own = input + 1;
  port = own;
  port = own; // @here
  port = own;
}
void lend(void) {
  unsigned char kept = input;
  borrow();
  port = kept;
}
void main(void) { lend(); for (;;); }`;
    const { cwd } = project({ 'a.c': source });
    execFileSync('sdcc', ['--debug', 'a.c'], { cwd });
    for (const file of ['a.c', 'a.ihx']) {
      const client = await launch(join(cwd, file), OPTIONS);
      client.program = join(cwd, 'a.c');
      await client.breakAt('here');
      await client.run('configurationDone');
      assert.match(await inFrame(client, 2, 'kept'), /^200 |^<unavailable/);
    }
  });

  it('are not those of an inner call of the same function, which has reused their memory', async () => {
    const source = `volatile unsigned char port, input = 200;
void down(unsigned char depth) {
  unsigned char mark = input;
  if (depth) mark += depth;
  port = mark;
  if (depth) down(depth - 1);
  port = mark; // @here
}
void main(void) { down(1); for (;;); }`;
    const client = await launchTo(sourceFile('a.c', source), 'here', { ...OPTIONS, sdccArgs: ['--model-large'] });
    assert.deepEqual(
      [await inFrame(client, 1, 'mark'), await inFrame(client, 2, 'mark')],
      ['200 (0xC8)', '201 (0xC9)'],
    );
  });

  it('are widened by the sign of what they were made from', async () => {
    const source = `volatile unsigned char port, input = 200;
void widen(void) {
  int grown = input;
  unsigned int wrapped = (signed char)input;
  port = 0;
  port = grown; // @here
  port = wrapped;
}
void main(void) { widen(); for (;;); }`;
    const client = await launchTo(sourceFile('a.c', source), 'here', OPTIONS);
    assert.deepEqual([await client.number('grown'), await client.number('wrapped')], [200, 0xffc8]);
  });

  it('give a parameter its value, whatever its declaration and whoever built it', async () => {
    const source = `volatile unsigned char port;
void put(char a, char b) __reentrant { port = a + b; }
void repeat(char times, void (*job)(char, char) __reentrant)
{
  port = times; // @here
  (*job)(times, 2);
}
void main(void) { repeat(2, put); for (;;); }`;
    const { cwd } = project({ 'a.c': source });
    execFileSync('sdcc', ['--debug', 'a.c'], { cwd });
    for (const file of ['a.c', 'a.ihx']) {
      const client = await launch(join(cwd, file), OPTIONS);
      client.program = join(cwd, 'a.c');
      await client.breakAt('here');
      await client.run('configurationDone');
      assert.match(await client.evaluate('job'), /^0x\w{4} \(put\)$/);
    }
  });
});

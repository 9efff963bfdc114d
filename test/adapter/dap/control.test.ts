import assert from 'node:assert/strict';
import { closeClients, launch, launchTo, sourceFile } from '../../support/dap';
import { CLASSIC, TICKING } from './programs';

async function expectLines(client, command, marks, args = {}) {
  for (const mark of marks)
    assert.equal((await client.run(command, args)).line, client.line(mark), `${command} to @${mark}`);
}

describe('run control', () => {
  afterEach(closeClients);

  it('shows a handler above the code it interrupted, and steps out to that instruction', async () => {
    const client = await launchTo(TICKING, 'tick');
    const frames = await client.stack();
    assert.match(frames[0].name, /^tick \[Timer 0 interrupt, vector 0x000B, priority 1\]$/);
    assert.deepEqual(
      frames.slice(1).map(({ name, line }) => [name, line]),
      [
        ['delay', client.line('delay')],
        ['outer', client.line('nested')],
        ['again', client.line('call')],
      ],
    );
    const page = await client.request('stackTrace', { threadId: 1, startFrame: 1, levels: 2 });
    assert.deepEqual(page, { stackFrames: frames.slice(1, 3), totalFrames: 4 });
    assert.deepEqual(
      (await client.run('stepOut')).frames.map(({ name }) => name),
      ['delay', 'outer', 'again'],
    );
  });

  it('steps over, in and out while handlers run unseen', async () => {
    const client = await launchTo(TICKING, 'inc');
    await expectLines(client, 'next', ['call', 'other', 'flag']);
    assert.ok((await client.number('ticks')) >= 5);
    await client.breakAt('call');
    await client.run('continue');
    await expectLines(client, 'stepIn', ['outer', 'nested', 'delay']);
    await expectLines(client, 'stepIn', ['delay', 'delay'], { granularity: 'instruction' });
    assert.equal(await client.number('R7'), 98);
    await expectLines(client, 'stepIn', ['delay-ret', 'outer-ret']);
    await expectLines(client, 'stepOut', ['other']);
  });

  it('executes exactly one instruction of main code in each instruction step', async () => {
    const client = await launchTo(TICKING, 'delay');
    for (let left = 99; left > 40; left--) {
      await client.run('stepIn', { granularity: 'instruction' });
      assert.equal(await client.number('R7'), left);
    }
  });

  it('ends a step at a breakpoint in a handler', async () => {
    const client = await launchTo(TICKING, 'call');
    const [{ id }] = await client.breakAt('tick');
    const { reason, hitBreakpointIds } = await client.run('next');
    assert.deepEqual([reason, hitBreakpointIds], ['breakpoint', [id]]);
  });

  it('can pause a step that never ends, and a chip that sleeps', async () => {
    const program = sourceFile('ends.asm', ' sjmp $ ; @spin\n orl PCON,#1 ; @sleep\n sjmp $\n end\n');
    const client = await launchTo(program, 'spin');
    await client.request('next', { threadId: 1 });
    assert.equal((await client.run('pause')).line, 1);
    const { targets } = await client.request('gotoTargets', { source: { path: program }, line: 2 });
    const jumped = await client.run('goto', { targetId: targets[0].id });
    assert.deepEqual([jumped.reason, jumped.line], ['goto', 2]);
    await client.request('next', { threadId: 1 });
    assert.match((await client.run('pause')).description, /Idle/);
  });

  it('treats a macro call as one line, unless stepped into', async () => {
    const source =
      'twice MACRO\n inc A\n inc A ; @second\n ENDM\n clr A\n twice ; @one\n twice ; @two\n sjmp $ ; @end\n end\n';
    const client = await launchTo(sourceFile('macro.asm', source), 'one');
    await expectLines(client, 'next', ['two']);
    await expectLines(client, 'stepIn', ['second', 'end']);
    await expectLines(client, 'stepBack', ['two', 'one']);
  });

  it('runs to the next interrupt, raises one, and resets', async () => {
    const client = await launchTo(TICKING, 'inc');
    assert.equal((await client.run('probe51/runToInterrupt')).pc, 0x0b);
    assert.equal(client.events('continued').length, 1);
    await client.request('probe51/raiseInterrupt', { source: 'timer1' });
    assert.equal(await client.number('TF1'), 1);
    assert.match(client.output('console'), /TF1 is set, but/);
    assert.match(await client.refusal('probe51/raiseInterrupt', { source: 'timre1' }), /Did you mean timer1/);
    const { resets } = await client.request('probe51/controls');
    assert.equal(resets.length, 6);
    for (const cause of ['watchdog', 'power-on']) {
      const { pc, frames } = await client.run('probe51/reset', { cause });
      assert.deepEqual([pc, frames.length], [0, 1]);
      assert.equal(await client.number('count'), cause === 'power-on' ? 0 : 1);
    }
    await expectLines(client, 'next', ['main']);
  });

  it('stops on a crash, and says why', async () => {
    const client = await launch(sourceFile('crash.asm', ' ljmp 8000h\n end\n'));
    assert.equal((await client.run('configurationDone')).reason, 'exception');
    assert.match((await client.request('exceptionInfo', { threadId: 1 })).description, /flash ends at 1FFFh/);
    assert.equal((await client.run('stepBack')).line, 1);
  });
});

describe('disassembly', () => {
  afterEach(closeClients);
  const rowsAt = async (client, memoryReference, instructionOffset, instructionCount, offset = 0) =>
    (await client.request('disassemble', { memoryReference, offset, instructionOffset, instructionCount }))
      .instructions;

  it('gives exactly the rows asked for, and overlapping requests agree', async () => {
    const client = await launchTo(TICKING, 'inc', CLASSIC);
    const [{ instructionPointerReference: reference }] = await client.stack();
    const rows = await rowsAt(client, reference, -400, 800);
    assert.equal(rows.length, 800);
    assert.deepEqual([rows[0].address, rows[0].presentationHint], ['-1', 'invalid']);
    const { address, instruction, instructionBytes, symbol, line } = rows[400];
    assert.deepEqual([address, instructionBytes, symbol, line], [reference, '05 30', 'again', client.line('inc')]);
    assert.match(instruction, /^INC count/);
    const real = rows.filter((row) => row.address !== '-1');
    real
      .slice(1)
      .forEach((row, n) =>
        assert.equal(Number(row.address) - Number(real[n].address), (real[n].instructionBytes.length + 1) / 3),
      );
    assert.deepEqual(await rowsAt(client, '0x0100', -5, 20), rows.slice(400 - 11 - 5, 400 - 11 + 15));
    assert.deepEqual(await rowsAt(client, reference, 0, 1, 2), [rows[401]]);
    assert.deepEqual(
      (await rowsAt(client, '0x0000', -1, 2)).map((row) => row.address),
      ['-1', '0x0000'],
    );
    assert.match(await client.refusal('disassemble', { memoryReference: 'X:0', instructionCount: 1 }), /code memory/);
  });

  it('debugs an image without lines by instruction, with the names of vectors and SFRs', async () => {
    const client = await launch(sourceFile('bare.hex', ':0500000075890280FE7D\n:00000001FF\n'), { stopOnEntry: true });
    const { frames } = await client.run('configurationDone');
    assert.deepEqual([frames[0].name, frames[0].source], ['reset_vector', undefined]);
    assert.match(client.output('console'), /no line information.*--debug/);
    assert.match((await rowsAt(client, '0x0000', 0, 1))[0].instruction, /^MOV TMOD,#02h/);
    assert.equal((await client.run('next')).pc, 3);
    assert.equal((await client.run('stepBack')).pc, 0);
  });
});

import assert from 'node:assert/strict';
import { closeClients, launch, launchTo, sourceFile } from '../../support/dap';
import { CLASSIC, TICKING } from './programs';

const COUNTING = sourceFile(
  'counting.asm',
  `loop:   inc DPTR        ; @loop
        nop             ; @counted
        sjmp loop       ; @jump
        END
`,
);

describe('what depends on the past', () => {
  afterEach(closeClients);

  it('reports and stops at a mistake again in a new future, and withdraws that of the old one', async () => {
    const source = `mov R7,#10 \n djnz R7,$ ; @delay \n mov 0C3h,#1 \n sjmp $ ; @end \n END`;
    const client = await launchTo(sourceFile('fork.asm', source), 'delay', CLASSIC);
    await client.request('setExceptionBreakpoints', { filters: ['check'] });
    const { description } = await client.run('continue');
    assert.equal(description, 'undefined-sfr at fork.asm:3');
    await client.run('reverseContinue');
    await client.run('stepBack', { granularity: 'instruction' });
    await client.request('setExpression', { expression: 'R7', value: '30' });
    assert.equal((await client.run('continue')).description, description);
    const [first, second] = client.events('probe51/problems');
    assert.deepEqual([client.events('probe51/problemsWithdrawn'), second], [[first], first]);
  });

  it('keeps the number of each hit, counting from where the breakpoint was set', async () => {
    const client = await launch(COUNTING, CLASSIC);
    const stopsAt = async (command) => (await client.run(command)) && client.number('DPTR');
    await client.breakAt({ at: 'counted', condition: 'DPTR == 10' });
    await client.run('configurationDone');
    await client.breakAt({ at: 'counted', hitCondition: '%3' });
    const commands = 'continue continue reverseContinue reverseContinue continue continue reverseContinue'.split(' ');
    const stops = [];
    for (const command of commands) stops.push(await stopsAt(command));
    assert.deepEqual(stops, [13, 16, 13, 0, 13, 16, 13]);
    await client.run('stepBack');
    await client.request('setExpression', { expression: 'DPTR', value: '100' });
    assert.deepEqual([await stopsAt('continue'), await stopsAt('continue')], [101, 104]);
  });

  it('counts no hit from before the breakpoint was set, though it goes back at once', async () => {
    const client = await launch(COUNTING, CLASSIC);
    await client.breakAt({ at: 'counted', condition: 'DPTR == 10' });
    await client.run('configurationDone');
    await client.breakAt({ at: 'counted', hitCondition: '2' });
    await client.run('reverseContinue');
    assert.equal(await client.number('DPTR'), 0);
    await client.run('continue');
    assert.equal(await client.number('DPTR'), 12);
  });

  it('explains a wrong baud rate once, however often that is replayed', async () => {
    const source = `mov TMOD,#20h \n mov TH1,#0FDh \n mov SCON,#40h \n setb TR1 \n mov SBUF,#65 \n jnb TI,$ \n sjmp $ ; @end`;
    const client = await launch(sourceFile('notice.asm', source), { ...CLASSIC, baud: 1200 });
    await client.breakAt('end');
    for (const command of ['configurationDone', 'reverseContinue', 'continue']) await client.run(command);
    assert.equal(client.output('stderr').match(/terminal is set to 1200/g).length, 1);
  });

  it('goes on past a logpoint whose condition fails, and says why', async () => {
    const client = await launch(COUNTING, CLASSIC);
    const log = { at: 'counted', condition: '4 / (DPTR - 2) > 3', logMessage: 'at {DPTR}' };
    await client.breakAt(log, { at: 'jump', condition: 'DPTR == 4' });
    assert.equal((await client.run('configurationDone')).line, client.line('jump'));
    assert.match(client.output('console'), /^The logpoint's condition could not be evaluated: .*\nat 3\b/m);
  });
});

describe('a flash that has been rewritten', () => {
  afterEach(closeClients);

  it('loses the lines, names and breakpoints of the old program after ISP, until one goes back', async () => {
    const old = sourceFile('old.asm', `count DATA 40h \nold: inc count ; @old \n sjmp old \n END`);
    // Erases sector 0, programs `NOP; INC 40h; SJMP 0` at 0, clears BOOTSTAT and resets.
    const records = ['03000004010000F8', '0500000000054080FB3B', '020000020300F9', '00000008F8'];
    const board = { stimuli: [{ at: '1ms', uart: `U${records.map((record) => `:${record}`).join('')}` }] };
    const client = await launch(old, {
      config: { BOOTSTAT: '0x01' },
      board: sourceFile('board.json', JSON.stringify(board)),
    });
    const rows = async () =>
      (await client.request('disassemble', { memoryReference: '0x0', instructionCount: 2 })).instructions.map(
        ({ address, instruction, line }) => [Number(address), instruction.replace(/ +/g, ' '), line],
      );
    const before = await rows();
    assert.deepEqual(before[0], [0, 'INC count ; old:', 2]);
    await client.breakAt('old');
    await client.request('setFunctionBreakpoints', { breakpoints: [{ name: 'old' }, { name: '0x0001' }] });

    const { pc, frames, hitBreakpointIds } = await client.run('configurationDone');
    assert.deepEqual([pc, frames[0].name, frames[0].source, hitBreakpointIds], [1, '0x0001', undefined, [3]]);
    assert.deepEqual(await rows(), [
      [0, 'NOP ; reset_vector:', undefined],
      [1, 'INC 40h', undefined],
    ]);
    const verified = () =>
      [1, 2].map(
        (id) => client.events('breakpoint').findLast(({ breakpoint }) => breakpoint.id === id).breakpoint.verified,
      );
    assert.deepEqual(verified(), [false, false]);
    assert.equal((await client.run('next')).pc, 3);

    await client.request('setFunctionBreakpoints', { breakpoints: [{ name: 'old' }] });
    await client.run('reverseContinue');
    assert.deepEqual([await rows(), verified()], [before, [true, true]]);
    await client.request('setFunctionBreakpoints', { breakpoints: [{ name: '0x0001' }] });
    await client.run('continue');
    assert.equal(client.output('console').match(/flash has been rewritten/g).length, 1);
  });

  it('keeps the lines whose bytes are unchanged, and says nothing of data', async () => {
    const client = await launchTo(COUNTING, 'jump', CLASSIC);
    await client.request('setExpression', { expression: 'C:0x100', value: '1' });
    await client.run('next');
    assert.doesNotMatch(client.output('console'), /rewritten/);
    await client.request('setExpression', { expression: 'C:1', value: '4' });
    assert.equal((await client.run('next')).frames[0].source, undefined);
    assert.equal((await client.run('next')).line, client.line('jump'));
    assert.equal((await client.run('stepBack')).pc, 1);
    assert.match(client.output('console'), /rewritten, first at 0x0001/);
  });
});

describe('resets and handlers in a step', () => {
  afterEach(closeClients);

  const HANGING = sourceFile(
    'hanging.asm',
    `        ljmp main       ; @reset
        ORG 0Bh
        ljmp tick
main:   mov WDTRST,#1Eh
        mov WDTRST,#0E1h
        mov TMOD,#2
        mov IE,#82h
        setb TR0
idle:   inc A           ; @idle
        sjmp idle
tick:   nop
hang:   jnb RI,hang     ; @hang
        reti
        END
`,
  );

  for (const granularity of ['statement', 'instruction']) {
    it(`steps back by ${granularity} from a reset to the instruction before it`, async () => {
      const client = await launch(HANGING, { chip: 'at89s52' });
      await client.request('setExceptionBreakpoints', { filters: ['reset'] });
      await client.run('configurationDone');
      const cycles = await client.number('$cycles');
      const { line, description, frames } = await client.run('stepBack', { granularity });
      assert.deepEqual(
        [line, description, frames.length, cycles - (await client.number('$cycles'))],
        [client.line('hang'), 'Just before the reset by the watchdog', 2, 2],
      );
    });
  }

  for (const cause of ['external', 'power-on', 'software']) {
    it(`steps back into the call that was running at a ${cause} reset by the user`, async () => {
      const client = await launchTo(TICKING, 'delay');
      await client.run('probe51/reset', { cause });
      await client.run('stepIn', { granularity: 'instruction' });
      await client.run('stepBack');
      const { line, description } = await client.run('stepBack');
      assert.equal(line, client.line('nested'));
      assert.match(description, /^Just before the reset/);
    });
  }

  it('says that a step has met a reset', async () => {
    const client = await launchTo(HANGING, 'hang', { chip: 'at89s52' });
    const { reason, description, line } = await client.run('next');
    assert.deepEqual([reason, description, line], ['step', 'Reset by the watchdog', client.line('reset')]);
    assert.match(client.output('console'), /reset by the watchdog during the step/);
    await client.run('next');
    assert.equal((await client.run('stepBack')).line, client.line('reset'));
    assert.equal((await client.run('stepBack')).line, client.line('hang'));
  });

  for (const granularity of ['statement', 'instruction']) {
    it(`steps back by ${granularity} into the handler that it has stepped out of`, async () => {
      const client = await launchTo(TICKING, 'tick');
      const outside = (await client.run('stepOut')).frames.length;
      for (const mark of ['reti', 'tick']) {
        const { line, frames } = await client.run('stepBack', { granularity });
        assert.deepEqual([line, frames.length], [client.line(mark), outside + 1]);
      }
    });
  }
});

describe('the letter of the protocol', () => {
  afterEach(closeClients);

  it('watches as many bytes from a variable as it is asked to', async () => {
    const client = await launchTo(TICKING, 'other');
    const { scopes } = await client.request('scopes', { frameId: 1 });
    const { variablesReference } = scopes.find(({ name }) => name === 'Globals');
    const { dataId } = await client.request('dataBreakpointInfo', { variablesReference, name: 'count', bytes: 2 });
    await client.request('setDataBreakpoints', { breakpoints: [{ dataId, condition: 'ticks == 20' }] });
    assert.match((await client.run('continue')).description, /^2 bytes from count at \w:0x31 written by INC ticks/);
  });

  it('fails a measurement that is cancelled', async () => {
    const client = await launch(TICKING, { checks: 'off' });
    await client.breakAt({ at: 'jump', hitCondition: '50000' });
    await client.run('configurationDone');
    const response = client.send('probe51/statistics');
    await client.request('cancel', { requestId: client['seq'] });
    const { success, message } = await response;
    assert.deepEqual([success, message], [false, 'cancelled']);
  });
});

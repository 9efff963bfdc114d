import assert from 'node:assert/strict';
import { closeClients, launch, launchTo, sourceFile } from '../../support/dap';
import { TICKING } from './programs';

describe('breakpoints in code', () => {
  afterEach(closeClients);

  it('move to the next line with code, or say why they cannot be set', async () => {
    const client = await launch(TICKING);
    const set = await client.breakAt(
      'blank',
      { line: 999 },
      { at: 'inc', condition: 'cuont == 1' },
      { at: 'inc', hitCondition: 'often' },
    );
    assert.deepEqual(
      set.map(({ verified, reason }) => verified || reason),
      [true, 'failed', 'failed', 'failed'],
    );
    assert.equal(set[0].line, client.line('inc'));
    assert.match(set[2].message, /cuont/);
    assert.match(set[3].message, /no hit count/);
    const range = { source: { path: TICKING }, line: client.line('blank'), endLine: client.line('inc') };
    assert.deepEqual((await client.request('breakpointLocations', range)).breakpoints, [{ line: client.line('inc') }]);
  });

  it('can be set while running', async () => {
    const client = await launch(TICKING, { speed: 1 });
    await client.request('configurationDone');
    const stopped = client.event('stopped');
    const [{ id }] = await client.breakAt('tick');
    assert.deepEqual((await stopped).hitBreakpointIds, [id]);
  });

  for (const [options, counts] of [
    [{ condition: 'count % 50 == 7' }, [7, 57]],
    [{ hitCondition: '3' }, [3]],
    [{ hitCondition: '>3' }, [4, 5]],
    [{ hitCondition: '% 4' }, [4, 8]],
    [{ condition: 'count & 1', hitCondition: '>=3' }, [5, 7]],
  ] as const) {
    it(`stop for ${JSON.stringify(options)}`, async () => {
      const client = await launchTo(TICKING, 'main');
      for (const count of counts) {
        // Sending the same breakpoint again must not restart its count.
        await client.breakAt({ at: 'call', ...options });
        await client.run('continue');
        assert.equal(await client.number('count'), count);
      }
    });
  }

  for (const [hitCondition, counts] of [
    ['<3', [1, 2, 6]],
    ['<=3', [1, 2, 3, 6]],
  ] as const) {
    it(`stop no more once the hits are not ${hitCondition}`, async () => {
      const client = await launchTo(TICKING, 'main');
      await client.breakAt({ at: 'call', hitCondition }, { at: 'jump', condition: 'count == 6' });
      for (const count of counts) {
        await client.run('continue');
        assert.equal(await client.number('count'), count);
      }
    });
  }

  it('print a logpoint without stopping', async () => {
    const client = await launch(TICKING);
    await client.breakAt({ at: 'call', logMessage: 'n={count}, twice {count * 2}' }, { at: 'jump', hitCondition: '2' });
    await client.run('configurationDone');
    assert.match(client.output('console'), /n=1, twice 2\nn=2, twice 4\n$/);
  });

  it('go on functions and instructions', async () => {
    const client = await launch(TICKING);
    const named = await client.request('setFunctionBreakpoints', {
      breakpoints: [{ name: 'OUTER' }, { name: 'outre' }],
    });
    assert.match(named.breakpoints[1].message, /Did you mean outer/);
    const breakpoints = [
      { instructionReference: '0x0103', offset: -3 },
      { instructionReference: '0x0000', offset: -1 },
    ];
    const placed = await client.request('setInstructionBreakpoints', { breakpoints });
    assert.deepEqual(
      placed.breakpoints.map(({ verified }) => verified),
      [true, false],
    );
    const first = await client.run('configurationDone');
    assert.deepEqual([first.reason, first.pc], ['instruction breakpoint', 0x100]);
    const second = await client.run('continue');
    assert.deepEqual([second.reason, second.line], ['function breakpoint', client.line('outer')]);
  });
});

describe('data breakpoints', () => {
  afterEach(closeClients);

  for (const [name, options, expected] of [
    [
      'count',
      { condition: 'count == 3' },
      /^count written by INC count at ticking\.asm:22 \(0x011D\): 2 \(0x02\) → 3 \(0x03\)$/,
    ],
    ['count', { accessType: 'read', hitCondition: '2' }, /^count read by MOV A,count at .*: 1 /],
    ['I:0x31', {}, /written by INC ticks .*: 0 \(0x00\) → 1 \(0x01\)/],
    ['flag', {}, /^flag written by CPL flag .*: 0 → 1/],
    ['ACC', {}, /written by MOV A,count .*: 0 .*→ 1 /],
    ['B', { accessType: 'read' }, /read by MUL AB .*: 3 /],
    ['DPTR', {}, /written by MOV DPTR,#1234h .*: 0 .*→ .*1234/],
    ['SP', {}, /written by ACALL outer .*: 95 .*→ 97 /],
    ['SP', { condition: 'SP == 0x65' }, /written by the entry of the Timer 0 interrupt: 99 .*→ 101 /],
    ['CY', {}, /written by MUL AB/],
  ] as const) {
    it(`tell who touched ${name} ${JSON.stringify(options)}`, async () => {
      const client = await launchTo(TICKING, 'inc');
      const { id } = await client.watch(name, options);
      const { reason, description, hitBreakpointIds } = await client.run('continue');
      assert.deepEqual([reason, hitBreakpointIds], ['data breakpoint', [id]]);
      assert.match(description, expected);
    });
  }

  it('see the implied access of the very instruction that was stopped at', async () => {
    const client = await launchTo(TICKING, 'mul');
    await client.watch('ACC');
    assert.match((await client.run('continue')).description, /MUL AB .*: 1 .*→ 3 /);
  });

  it("say that a peripheral's own changes do not stop", async () => {
    const client = await launch(TICKING);
    assert.match((await client.watch('TF0')).message, /Only instructions/);
    assert.equal((await client.watch('ACC')).message, undefined);
  });

  it('cover a range of addresses, and refuse what has no address', async () => {
    const client = await launchTo(TICKING, 'call');
    const { dataId } = await client.request('dataBreakpointInfo', { name: '0x20031', asAddress: true, bytes: 8 });
    await client.request('setDataBreakpoints', { breakpoints: [{ dataId }] });
    assert.match((await client.run('continue')).description, /at I:0x31 written by INC ticks/);
    for (const name of ['count + 1', 'nothing', 'E:0x200']) {
      assert.equal((await client.request('dataBreakpointInfo', { name })).dataId, null);
    }
  });

  it('blame the instruction that started an EEPROM write, forwards and backwards', async () => {
    const source = ' mov DEECON,#1\n mov DEEDAT,#5Ah\n mov DEEADR,#10h ; @start\n sjmp $\n end\n';
    const client = await launchTo(sourceFile('eeprom.asm', source), 'start');
    await client.watch('E:0x110');
    assert.match((await client.run('continue')).description, /written by MOV DEEADR,#10h at eeprom\.asm:3 .*→ 90 /);
    assert.equal((await client.run('reverseContinue')).line, 3);
  });
});

describe('exception filters', () => {
  afterEach(closeClients);

  it('stop on the named interrupts only', async () => {
    const client = await launch(TICKING);
    const only = async (condition) =>
      (
        await client.request('setExceptionBreakpoints', {
          filters: [],
          filterOptions: [{ filterId: 'interrupt', condition }],
        })
      ).breakpoints[0];
    assert.match((await only('timer9')).message, /no interrupt "timer9"/);
    await only('timer1');
    await client.breakAt('jump');
    assert.equal((await client.run('configurationDone')).reason, 'breakpoint');
    await only('timer1, Timer 0');
    const { reason, pc } = await client.run('continue');
    assert.deepEqual([reason, pc], ['exception', 0x0b]);
    assert.equal((await client.request('exceptionInfo', { threadId: 1 })).exceptionId, 'interrupt');
  });

  it('stop on a reset, with its cause', async () => {
    const client = await launch(sourceFile('reset.asm', ' nop\n orl AUXR1,#8\n sjmp $\n end\n'));
    await client.request('setExceptionBreakpoints', { filters: ['reset'] });
    const { description, pc } = await client.run('configurationDone');
    assert.deepEqual([description, pc], ['Reset by software', 0]);
    assert.equal((await client.run('stepBack')).line, 2);
  });

  it('stop on a finding, which is reported once, at its line', async () => {
    const source = ' mov R7,#9\nagain: mov 0FFh,#1\n djnz R7,again\n sjmp $ ; @end\n end\n';
    const client = await launch(sourceFile('finding.asm', source), { chip: '8051' });
    await client.request('setExceptionBreakpoints', { filters: ['check'] });
    await client.breakAt('end');
    assert.equal((await client.run('configurationDone')).description, 'undefined-sfr at finding.asm:2');
    assert.equal((await client.run('continue')).line, 4);
    assert.equal((await client.run('reverseContinue')).line, 2);
    assert.equal((await client.run('continue')).reason, 'exception');
    const printed = client.events('output').filter(({ output }) => output.includes('undefined-sfr'));
    assert.deepEqual(
      printed.map(({ line }) => line),
      [2],
    );
    const problems = client.events('probe51/problems').flatMap((body) => body.problems);
    assert.deepEqual(
      problems.map(({ code, line }) => [code, line]),
      [['undefined-sfr', 2]],
    );
  });
});

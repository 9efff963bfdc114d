import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { DapClient, VS_CODE, closeClients, launch, launchTo, sourceFile } from '../../support/dap';
import { protocolFaults } from '../../support/dap-validator';
import { CLASSIC, TICKING, printing } from './programs';

describe('the protocol validator', () => {
  it('accepts a right message, and names each fault of a wrong one', () => {
    const event = (body) => ({ seq: 1, type: 'event', event: 'stopped', body });
    assert.deepEqual(protocolFaults(event({ reason: 'step', threadId: 1 })), []);
    assert.deepEqual(protocolFaults(event({ threadId: 1.5, colour: 1 })), [
      'StoppedEvent.body.reason is missing',
      'StoppedEvent.body.threadId cannot be 1.5',
      'StoppedEvent.body.colour is not in the protocol',
    ]);
  });
});

describe('the debug adapter', () => {
  afterEach(closeClients);

  it('refuses requests that are out of order, unknown or malformed, and lives on', async () => {
    const client = new DapClient();
    assert.match(await client.refusal('launch', { program: TICKING }), /before "initialize"/);
    await client.request('initialize', { adapterID: 'probe51' });
    assert.match(await client.refusal('initialize', VS_CODE), /already/);
    assert.match(await client.refusal('next', { threadId: 1 }), /needs a launched program/);
    assert.match(await client.refusal('restart'), /nothing to restart/);
    assert.match(await client.refusal('attach'), /nothing to attach/);
    assert.match(await client.refusal('launch', {}), /"program"/);
    client.write('{ not json');
    client.write('null');
    await client.request('launch', { program: TICKING, stopOnEntry: true });
    assert.match(await client.refusal('launch', { program: TICKING }), /already/);
    assert.equal((await client.run('configurationDone')).reason, 'entry');
    for (const command of ['constructor', 'stepInTargets', ''])
      assert.match(await client.refusal(command), /not support/);
    for (const command of ['setBreakpoints', 'setDataBreakpoints', 'disassemble', 'goto', 'gotoTargets', 'variables']) {
      for (const args of [undefined, 7, { source: 1, breakpoints: [null], targetId: -1 }])
        await client.refusal(command, args);
    }
    assert.match(await client.refusal('stepOut', { threadId: 1 }), /no caller/);
    await client.request('continue', { threadId: 1 });
    assert.match(await client.refusal('stepBack', { threadId: 1 }), /running/);
    assert.equal((await client.run('pause')).reason, 'pause');
  });

  it('says which chip it chose, and runs nothing before configurationDone', async () => {
    const client = await launch(TICKING, CLASSIC);
    assert.match(client.output('console'), /Chip: 8052 \(.+\)/);
    assert.deepEqual((await client.request('threads')).threads, [{ id: 1, name: '8052' }]);
    assert.equal((await client.stack())[0].line, client.line('reset'));
  });

  it('verifies breakpoints that came before the launch once it can', async () => {
    const client = new DapClient();
    client.program = TICKING;
    await client.request('initialize', VS_CODE);
    const [{ id, verified, reason }] = await client.breakAt('blank');
    assert.deepEqual([verified, reason], [false, 'pending']);
    await client.request('configurationDone');
    assert.deepEqual((await client.run('launch', { program: TICKING })).hitBreakpointIds, [id]);
    const [{ breakpoint }] = client.events('breakpoint');
    assert.deepEqual([breakpoint.id, breakpoint.verified, breakpoint.line], [id, true, client.line('inc')]);
  });

  it('speaks 0-based lines and URIs to a client that asks for them', async () => {
    const client = await launch(TICKING, {}, { linesStartAt1: false, columnsStartAt1: false, pathFormat: 'uri' });
    const [path, line] = [pathToFileURL(TICKING).href, client.line('inc') - 1];
    await client.request('setBreakpoints', { source: { path }, breakpoints: [{ line }] });
    const [frame] = (await client.run('configurationDone')).frames;
    assert.deepEqual([frame.name, frame.line, frame.column], ['again', line, 0]);
    assert.equal(decodeURIComponent(frame.source.path).toLowerCase(), decodeURIComponent(path).toLowerCase());
  });

  it('shows build errors at their lines', async () => {
    const program = sourceFile('bad.asm', ' nop\n mov A,missing\n end\n');
    const client = new DapClient();
    await client.request('initialize', VS_CODE);
    const { message, body } = await client.send('launch', { program });
    assert.match(message, /bad\.asm:2: .*missing/);
    assert.equal(body.error.showUser, true);
    const [{ source, line }] = client.events('output');
    assert.deepEqual([source.path, line], [program, 2]);
    assert.equal(client.events('probe51/problems')[0].problems[0].line, 2);
  });

  it('builds again on restart, and moves the breakpoints', async () => {
    const program = sourceFile('edited.asm', ' mov A,#1\n nop ; @here\n sjmp $\n end\n');
    const client = await launch(program);
    await client.breakAt('here');
    assert.equal((await client.run('configurationDone')).pc, 2);
    writeFileSync(program, ' mov B,#1\n\n nop\n sjmp $\n end\n');
    const { pc, line } = await client.run('restart');
    assert.deepEqual([pc, line, client.events('breakpoint').at(-1).breakpoint.line], [3, 3, 3]);
    writeFileSync(program, ' nonsense here\n');
    const ended = client.event('terminated');
    await client.refusal('restart');
    await ended;
  });

  for (const ending of ['disconnect', 'terminate', 'a closed pipe']) {
    it(`saves the EEPROM on ${ending}`, async () => {
      const eeprom = join(dirname(TICKING), `${ending}.bin`);
      const client = await launchTo(TICKING, 'inc', { eeprom });
      await client.request('writeMemory', { memoryReference: 'E:0x110', data: Buffer.from([0x5a]).toString('base64') });
      if (ending !== 'a closed pipe') await client.request(ending);
      if (ending === 'disconnect') await client.exited;
      if (ending === 'terminate') await client.event('terminated', 0);
      await client.close();
      assert.equal(readFileSync(eeprom)[0x110], 0x5a);
      assert.equal(client.process.exitCode, 0);
    });
  }

  it('prints the UART in few events, before the stop', async () => {
    const client = await launchTo(printing(20), 'done', CLASSIC);
    assert.equal(client.output('stdout'), 'abcdefghijklmnopqrstuvwxyz'.repeat(20));
    assert.ok(client.events('output').length < 100);
  });

  it('ignores breakpoints with noDebug, and ends when the firmware crashes', async () => {
    const client = await launch(sourceFile('crash.asm', ' ljmp 8000h ; @jump\n end\n'), { noDebug: true });
    assert.equal((await client.breakAt('jump'))[0].verified, false);
    await client.request('configurationDone');
    await client.event('terminated', 0);
    assert.match(client.output('console'), /Execution reached 8000h/);
    assert.deepEqual(client.events('stopped'), []);
  });
});

import assert from 'node:assert/strict';
import { chmodSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { DapClient, VS_CODE, closeClients, launch, launchTo } from '../../support/dap';
import { randomSource } from '../../support/random-program';
import { sweep } from '../../support/sweep';
import { TICKING } from './programs';

const source = { path: TICKING };
const trigger = { condition: 'count > 1', hitCondition: '%2' };
/** Right requests, which the test then spoils. */
const REQUESTS = {
  setBreakpoints: { source, breakpoints: [{ line: 22, ...trigger, logMessage: '{count}' }, { line: 30 }] },
  setFunctionBreakpoints: { breakpoints: [{ name: 'outer', ...trigger }] },
  setInstructionBreakpoints: { breakpoints: [{ instructionReference: '0x0100', offset: 3, ...trigger }] },
  setDataBreakpoints: { breakpoints: [{ dataId: 'count', accessType: 'write', ...trigger }] },
  setExceptionBreakpoints: { filters: ['reset'], filterOptions: [{ filterId: 'interrupt', condition: 'timer0' }] },
  dataBreakpointInfo: { name: 'X:0x10', frameId: 1, bytes: 2, asAddress: true, variablesReference: 1 },
  breakpointLocations: { source, line: 1, endLine: 40 },
  stackTrace: { threadId: 1, startFrame: 0, levels: 5 },
  scopes: { frameId: 1 },
  variables: { variablesReference: 1, start: 0, count: 5, filter: 'named', format: { hex: true } },
  setVariable: { variablesReference: 1, name: 'A', value: '1' },
  evaluate: { expression: 'count += 1', frameId: 1, context: 'repl' },
  setExpression: { expression: 'count', value: '1', frameId: 1 },
  completions: { text: 'TCON.', column: 6, frameId: 1 },
  readMemory: { memoryReference: 'X:0', offset: 1, count: 16 },
  writeMemory: { memoryReference: 'I:0x40', offset: 1, data: 'AQI=', allowPartial: true },
  disassemble: { memoryReference: '0x0100', offset: 0, instructionOffset: -2, instructionCount: 5 },
  gotoTargets: { source, line: 22 },
  goto: { threadId: 1, targetId: 257 },
  restartFrame: { frameId: 1 },
  cancel: { progressId: 'history' },
  ...Object.fromEntries(
    ['continue', 'pause', 'next', 'stepIn', 'stepOut', 'stepBack', 'reverseContinue', 'exceptionInfo', 'source'].map(
      (command) => [command, { threadId: 1, granularity: 'instruction' }],
    ),
  ),
  'probe51/raiseInterrupt': { source: 'timer0' },
  'probe51/reset': { cause: 'external' },
  'probe51/setRadix': { radix: 'hex' },
};
const JUNK = [undefined, null, true, -1, 0, 1.5, 65536, 2 ** 53 - 1, 1 - 2 ** 53, 1e300, [], [null], {}, '', '\0', '{'];
const JUNK_TEXTS = ['constructor', '-0x1', 'E:0xFFFFF', '0x', '9'.repeat(400), '固件', 'file://%', '%0'];

function spoil(value, random) {
  if (typeof value !== 'object' || random.below(10) === 0) return random.pick([...JUNK, ...JUNK_TEXTS]);
  const key = random.pick(Object.keys(value));
  return Object.assign(structuredClone(value), { [key]: spoil(value[key], random) });
}

describe('the debug adapter, when its client misbehaves', () => {
  afterEach(closeClients);

  it('answers spoilt requests in any order with a result or a message, and lives on', async () => {
    const random = randomSource(51);
    const client = await launchTo(TICKING, 'inc');
    for (let round = 0; round < sweep(1500); round++) {
      const [command, usual] = random.pick(Object.entries(REQUESTS));
      const right = { ...usual };
      if ('variablesReference' in right)
        right.variablesReference = random.pick((await client.request('scopes', {})).scopes).variablesReference;
      const args = random.below(4) === 0 ? right : spoil(right, random);
      const { message = '' } = await client.send(command, args);
      assert.doesNotMatch(message, /could not be served/, `${command} ${JSON.stringify(args)}: ${client.stderr}`);
      // The chip stands still for most rounds, since most requests need that.
      if (round % 5 === 0) await client.request('pause', { threadId: 1 });
    }
    assert.deepEqual([parseInt(await client.evaluate('1 + 1')), client.stderr], [2, '']);
  });

  it('refuses spoilt launch attributes with a message, and can then be launched', async () => {
    const random = randomSource(52);
    const client = new DapClient();
    await client.request('initialize', VS_CODE);
    // The missing board fails every launch, after the other attributes have been used.
    const right = { program: TICKING, board: 'missing.json', chip: '8052', clock: '12MHz', config: { UCFG1: 3 } };
    const more = { baud: 9600, speed: 1, checks: 'all', sources: [TICKING], sourceMap: { a: 'b' }, dialect: 'keil' };
    for (let round = 0; round < sweep(150); round++) {
      const args = { ...spoil({ ...right, ...more }, random), board: right.board };
      assert.doesNotMatch(await client.refusal('launch', args), /could not be served/, JSON.stringify(args));
    }
    await client.request('launch', { program: TICKING });
  });

  it('hears the next request after broken framing', async () => {
    const client = await launch(TICKING);
    for (const text of ['hello\r\n\r\n', 'Content-Length: many\r\n\r\n', 'Content-Length: 2\r\n\r\n[]']) {
      client.process.stdin.write(text);
      assert.equal((await client.request('threads')).threads.length, 1);
    }
  });

  it('tells of an EEPROM file that has become read-only, and leaves it as it was', async () => {
    const eeprom = join(dirname(TICKING), 'locked.bin');
    const client = await launchTo(TICKING, 'inc', { eeprom });
    chmodSync(eeprom, 0o444);
    const told = client.waitFor('the complaint', ({ body }) => /locked\.bin.*read-only/.test(body?.output));
    await client.request('writeMemory', { memoryReference: 'E:7', data: 'Wg==' });
    await told;
    assert.match(await client.refusal('terminate'), /read-only/);
    assert.equal(readFileSync(eeprom)[7], 0);
  });

  const endings = {
    'closes its pipe': ({ stdin }) => stdin.end(),
    'stops listening': ({ stdout }, client) => (stdout.destroy(), client.write('{"seq":99,"type":"request"}')),
    ...(process.platform !== 'win32' &&
      Object.fromEntries(
        ['SIGINT', 'SIGTERM', 'SIGHUP'].map((name) => [`sends ${name}`, (adapter) => adapter.kill(name)]),
      )),
  };
  for (const [ending, leave] of Object.entries(endings)) {
    it(`saves the EEPROM of a running chip, and exits, when the client ${ending}`, async () => {
      const eeprom = join(dirname(TICKING), `${ending}.bin`);
      const client = await launchTo(TICKING, 'inc', { eeprom });
      await client.request('continue', { threadId: 1 });
      await client.request('writeMemory', { memoryReference: 'E:7', data: 'Wg==' });
      leave(client.process, client);
      assert.deepEqual([await client.exited, readFileSync(eeprom)[7]], [[0, null], 0x5a]);
    });
  }
});

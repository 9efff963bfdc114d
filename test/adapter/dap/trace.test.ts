import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { existsSync, linkSync, readFileSync, readdirSync, statSync, truncateSync } from 'node:fs';
import { basename, join } from 'node:path';
import { DapClient, VS_CODE, closeClients, launch } from '../../support/dap';
import { findTool } from '../../support/tools';
import { project } from '../cli/project';

const FILES = {
  'a.asm': '$INCLUDE(table.txt)\n$INCLUDE(empty.txt)\nagain: inc a\nsjmp again',
  'table.txt': 'count DATA 30h',
  'empty.txt': '',
  'bad.asm': '$INCLUDE(table.txt)\nnonsense',
  'old.hex': ':0200000080FE80\n:00000001FF\n',
  'wiring.json': '{ "parts": [{ "type": "24c02", "sda": "P1.3", "scl": "P1.2", "file": "chip.eep" }] }',
  'notes.log': 'Mine.',
};

function folder() {
  const { cwd, read, write } = project(FILES);
  const at = (name) => join(cwd, name);
  const messages = (mark, name = 'trace.log') =>
    [...readFileSync(at(name), 'utf8').matchAll(new RegExp(`^\\d\\d:\\d\\d:\\d\\d\\.\\d{3} ${mark} (.*)$`, 'gm'))].map(
      ([, text]) => JSON.parse(text),
    );
  return { cwd, at, read, write, messages, commands: (name?) => messages('->', name).map(({ command }) => command) };
}

async function initialized() {
  const client = new DapClient();
  await client.request('initialize', VS_CODE);
  return client;
}

/** The adapter inherits the environment when it is started. */
function withTemporaryFolder(cwd, start) {
  const name = process.platform === 'win32' ? 'TEMP' : 'TMPDIR';
  const before = process.env[name];
  process.env[name] = cwd;
  try {
    return start();
  } finally {
    if (before === undefined) delete process.env[name];
    else process.env[name] = before;
  }
}

describe('the launch attribute "trace"', () => {
  afterEach(closeClients);

  it('logs every message in both directions, from the first to the last, to the file that the console names', async () => {
    const { at, read, messages, commands } = folder();
    const client = await launch(at('a.asm'), { trace: at('trace.log'), stopOnEntry: true });
    await client.run('configurationDone');
    client.write('{ not json');
    await client.refusal('evaluate', { expression: '温度' });
    await client.request('disconnect');
    await client.close();
    assert.ok(client.output('console').includes(`Trace: ${at('trace.log')}\n`));
    assert.deepEqual(messages('<-'), client.messages);
    assert.deepEqual(commands(), ['initialize', 'launch', 'configurationDone', 'stackTrace', 'evaluate', 'disconnect']);
    assert.deepEqual(messages('->')[4].arguments, { expression: '温度' });
    assert.match(read('trace.log'), / !! .*JSON/);
  });

  it('uses the temporary folder if true, keeps the latest ten there, and writes nothing unasked', async () => {
    const { cwd, at, read, write, commands } = folder();
    const traces = () => readdirSync(cwd).filter((name) => name.startsWith('probe51-trace'));
    const run = async (trace) => {
      const client = await withTemporaryFolder(cwd, () => launch(at('a.asm'), { trace }));
      await client.close();
      return /^Trace: (.*)/m.exec(client.output('console'))?.[1];
    };
    assert.deepEqual([await run(false), traces()], [undefined, []]);
    const first = await run(true);
    assert.deepEqual(traces().map(at), [first]);
    assert.deepEqual(commands(basename(first)), ['initialize', 'launch']);

    const old = (day) => `probe51-trace-200001${day}T000000-1.log`;
    write(old(10), 'Mine.');
    for (let day = 11; day <= 20; day++) write(old(day), read(basename(first)));
    const second = await run(true);
    const kept = [10, 13, 14, 15, 16, 17, 18, 19, 20].map(old);
    assert.deepEqual(traces().sort(), [...kept, basename(first), basename(second)].sort());
  });

  it('logs a launch that fails, replaces an earlier trace, and takes an emptied one', async () => {
    const { at, messages, commands } = folder();
    for (const attributes of [{ program: at('bad.asm') }, { program: at('a.asm'), clock: 'fast' }, {}]) {
      const client = await initialized();
      await client.refusal('launch', { ...attributes, trace: at('trace.log') });
      await client.close();
      assert.match(client.output('console'), /Trace: .*trace\.log/);
      assert.deepEqual(messages('<-'), client.messages);
      if ('clock' in attributes) truncateSync(at('trace.log'));
    }
    const client = await launch(at('a.asm'), { trace: at('trace.log') });
    truncateSync(at('trace.log'));
    await client.request('threads');
    await client.close();
    assert.deepEqual(commands(), ['threads']);
  });

  it('goes on over a restart, and begins, moves or ends with the arguments of one', async () => {
    const { at, commands } = folder();
    const client = await launch(at('a.asm'), { stopOnEntry: true });
    await client.run('configurationDone');
    const restart = (trace?) =>
      client.run('restart', { arguments: { program: at('a.asm'), stopOnEntry: true, trace } });
    await restart(at('trace.log'));
    await client.run('restart');
    await restart(at('other.log'));
    await restart();
    await client.close();
    assert.deepEqual(commands(), ['restart', 'stackTrace', 'restart', 'stackTrace', 'restart']);
    assert.deepEqual(commands('other.log'), ['restart', 'stackTrace', 'restart']);
  });

  it("never takes a user's file, whether or not the build succeeds or the file exists yet", async () => {
    const { at, read } = folder();
    linkSync(at('a.asm'), at('link.log'));
    const client = await initialized();
    const attributes = { board: at('wiring.json'), eeprom: at('kept.dat') };
    const unmade = ['new.c', 'board.json', 'a.kept-eeprom.bin'];
    const refuse = async (program, name) => {
      const since = client.messages.length;
      await client.refusal('launch', { ...attributes, program: at(program), trace: at(name) });
      const said = client.messages.slice(since).map(({ body }) => body?.output ?? '');
      assert.ok(
        said.some((text) => text.includes(at(name)) && /not overwritten|named like/.test(text)),
        `${name}: ${said}`,
      );
    };
    for (const name of ['bad.asm', 'table.txt', 'wiring.json', 'old.hex', 'kept.dat']) await refuse('bad.asm', name);
    assert.equal(existsSync(at('kept.dat')), false);
    for (const name of ['chip.eep', 'kept.dat', 'link.log', ...Object.keys(FILES), ...unmade])
      await refuse('a.asm', name);
    for (const [name, text] of Object.entries(FILES)) assert.equal(read(name), text);
    for (const name of ['chip.eep', 'kept.dat']) assert.doesNotMatch(read(name), /trace/);
    assert.deepEqual(unmade.map(at).filter(existsSync), []);
    // Each refusal has let go of the EEPROM's file.
    await client.request('launch', { ...attributes, program: at('a.asm') });
  });

  it('says why a path cannot be written, or a value is wrong', async () => {
    const { cwd, at } = folder();
    const client = await initialized();
    const refusal = (trace) => client.refusal('launch', { program: at('a.asm'), trace });
    assert.match(
      await refusal(at('missing/trace.log')),
      /trace\.log: cannot write this file: its folder does not exist/,
    );
    assert.match(await refusal(at('a.asm/trace.log')), /trace\.log: cannot write this file: its folder does not exist/);
    assert.match(await refusal(cwd), /cannot write this file: it is a folder/);
    for (const value of [1, '', null]) assert.match(await refusal(value), /launch attribute "trace": expected/);
    assert.equal(client.stderr, '');
  });

  it('follows a restart that was sent before the launch was answered', async () => {
    const { at, messages } = folder();
    const client = await initialized();
    const program = at('a.asm');
    await Promise.all([
      client.request('launch', { program }),
      client.request('restart', { arguments: { program, trace: at('trace.log') } }),
    ]);
    await client.close();
    assert.equal(messages('<-').at(-1).command, 'restart');
  });

  // prlimit is Linux's way to fill the disk of one process.
  (findTool('prlimit') ? it : it.skip)('ends with a word when the disk is full, and the session goes on', async () => {
    const { at } = folder();
    const client = await launch(at('a.asm'), { trace: at('trace.log') });
    execFileSync('prlimit', [`--pid=${client.process.pid}`, `--fsize=${statSync(at('trace.log')).size}`]);
    const told = client.waitFor('the notice', ({ body }) => /trace ends here.*disk is full/.test(body?.output));
    await client.request('threads');
    await told;
    await client.request('threads');
    assert.equal(client.output('stderr').match(/trace ends here/g).length, 1);
  });

  it('stays under 8 MB, and keeps the first and the last messages', async () => {
    const { at, read } = folder();
    const client = await launch(at('a.asm'), { trace: at('trace.log') });
    const padding = 'x'.repeat(20_000);
    for (let round = 0; round < 20; round++) {
      await Promise.all(Array.from({ length: 100 }, () => client.request('probe51/status', { padding })));
      assert.ok(statSync(at('trace.log')).size <= 8 << 20);
    }
    await client.request('threads');
    await client.close();
    const lines = read('trace.log').trimEnd().split('\n').slice(1);
    assert.match(lines[0], /-> .*"initialize"/);
    assert.match(lines.at(-1), /<- .*"threads"/);
    assert.ok(lines.some((line) => /x \[and 10\d{3} more characters\]$/.test(line)));
    assert.deepEqual(
      lines.filter((line) => !/^[\d:.]{12} (->|<-) \{"/.test(line)),
      ['[Messages were left out here, to keep the trace small.]'],
    );
  });
});

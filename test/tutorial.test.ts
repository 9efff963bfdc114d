/** Follows docs/tutorial.md through the debug adapter, and looks up in that page what the debugger shows. */
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { closeClients, launch, sourceFile } from './support/dap';
import { ROOT } from './support/tools';

const textOf = (path) => readFileSync(path, 'utf8').replaceAll('\r\n', '\n');
const PAGE = textOf(join(ROOT, 'docs', 'tutorial.md'));
const PROGRAM = join(ROOT, 'examples', 'tutorial', 'tutorial.asm');
const SOURCE = textOf(PROGRAM);
const HANDLER = /^timer0_isr:\n[^]*?reti\n/m;

const pageSays = (text) => assert.ok(PAGE.includes(text), `the tutorial does not say: ${text}`);
const quoteLine = (line) => {
  const statement = SOURCE.split('\n')[line - 1].replace(/;.*/, '').replace(/\s+/g, ' ').trim();
  return `line ${line}, \`${statement}\``;
};

async function storedWord(client) {
  const { data } = await client.request('readMemory', { memoryReference: 'E:0', count: 5 });
  return Buffer.from(data, 'base64').toString('hex').toUpperCase().match(/../g).join(' ');
}

async function runToDone(program) {
  const client = await launch(program);
  await client.breakAt({ line: 31 });
  assert.equal((await client.run('configurationDone')).line, 31);
  return client;
}

describe('the tutorial', () => {
  afterEach(closeClients);

  it('leads from the wrong byte back to the handler, and on to the finding', async () => {
    const client = await runToDone(PROGRAM);
    pageSays(quoteLine(31));
    assert.equal(client.output('stdout'), 'Hello');
    pageSays(`the first row holds \`${await storedWord(client)}\``);

    await client.request('setFunctionBreakpoints', { breakpoints: [{ name: 'write E:0x0003' }] });
    pageSays(`now at ${quoteLine((await client.run('reverseContinue')).line)}, which starts the write`);
    pageSays(`shows \`A = ${await client.evaluate('A')}\``);

    await client.watch('A');
    const { line, frames } = await client.run('reverseContinue');
    pageSays(`now at ${quoteLine(line)}, inside the handler`);
    pageSays(`holds the letter: \`A = ${await client.evaluate('A')}\``);
    pageSays(`interrupted \`send\` at line ${frames.find(({ name }) => name === 'send').line}.`);
    pageSays(`Every ${(1000 * (await client.number('$time'))).toFixed(1)} ms`);
    await client.run('next');
    pageSays(`A becomes ${await client.number('A')}.`);

    await client.breakAt();
    await client.request('setFunctionBreakpoints', { breakpoints: [] });
    await client.request('setDataBreakpoints', { breakpoints: [] });
    await client.request('setExceptionBreakpoints', { filters: ['check'] });
    pageSays(`stops at line ${(await client.run('continue')).line}, just after the handler`);
    const { exceptionId, description } = await client.request('exceptionInfo', { threadId: 1 });
    pageSays(`names the check \`${exceptionId}\``);
    pageSays(/The .*?\./.exec(description)[0]);
  });

  it('gets a reader who has gone round the last loop back to the write', async () => {
    const client = await runToDone(PROGRAM);
    await client.run('continue');
    await client.watch('E:3');
    pageSays(`**Reverse** stops at line ${(await client.run('reverseContinue')).line} again`);
    await client.breakAt();
    assert.equal((await client.run('reverseContinue')).line, 26);
  });

  it('gives a handler that stores the word with no finding', async () => {
    const client = await launch(sourceFile('tutorial.asm', SOURCE.replace(HANDLER, HANDLER.exec(PAGE)[0])));
    await client.request('setExceptionBreakpoints', { filters: ['check'] });
    await client.breakAt({ line: 31 });
    assert.equal((await client.run('configurationDone')).line, 31);
    assert.equal(await storedWord(client), '48 65 6C 6C 6F');
    pageSays('the EEPROM holds `48 65 6C 6C 6F`');
  });
});

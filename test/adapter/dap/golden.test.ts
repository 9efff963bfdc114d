/** Sessions on firmware built by SDCC, against transcripts. `UPDATE_GOLDEN=1` rewrites them: read the difference. */
import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { closeClients, launch } from '../../support/dap';
import { describeWith } from '../../support/tools';

const FOLDER = join(__dirname, 'golden');
const MODELS = { small: [], large: ['--model-large'], 'stack-auto': ['--stack-auto'] };

/** Addresses and instructions differ between versions of SDCC. */
function normalise(text) {
  return text.replace(/ by .* at (\S+) \(0x.*/, ' at $1');
}

async function transcribe(client) {
  const rows = [];
  const go = async (command) => {
    const { reason, description, frames } = await client.run(command);
    const sourced = frames.filter(({ source }) => source).map(({ name, line }) => `${name}:${line}`);
    rows.push(
      `${command}: ${reason}${description ? ` (${normalise(description)})` : ''}`,
      `    ${sourced.join(' < ')}`,
    );
  };
  const show = async (expression) => rows.push(`${expression} = ${await client.number(expression)}`);
  const breakAt = async (...marks) =>
    rows.push(`break at ${(await client.breakAt(...marks)).map(({ line }) => line)}`.trim());

  await breakAt('loop');
  await go('configurationDone');
  await breakAt();
  for (const command of ['stepIn', 'stepIn', 'stepIn', 'stepOut']) await go(command);
  await breakAt({ at: 'scale', hitCondition: '2' }, 'print');
  await go('continue');
  await show('total');
  for (const command of ['next', 'next', 'stepOut', 'continue']) await go(command);
  await show('total');

  await client.watch('total');
  await go('reverseContinue');
  await client.request('setDataBreakpoints', { breakpoints: [] });
  await go('stepBack');
  await go('stepBack');
  await show('total');
  await go('continue');
  await go('continue');

  await breakAt('end');
  for (const command of ['stepIn', 'stepOut', 'continue']) await go(command);
  await breakAt('tick');
  await go('continue');
  await go('stepOut');
  rows.push(`UART: ${client.output('stdout').trim()}`);
  return `${rows.join('\n')}\n`;
}

describeWith(['sdcc'], 'debugging C', () => {
  afterEach(closeClients);

  for (const [model, sdccArgs] of Object.entries(MODELS)) {
    it(`follows the transcript for ${model}`, async () => {
      const client = await launch(join(FOLDER, 'firmware.c'), { chip: '8052', sdccArgs });
      const transcript = await transcribe(client);
      const golden = join(FOLDER, `${model}.txt`);
      if (process.env.UPDATE_GOLDEN) writeFileSync(golden, transcript);
      assert.equal(transcript, readFileSync(golden, 'utf8'));
      assert.deepEqual(client.events('probe51/problems'), []);
    });
  }
});

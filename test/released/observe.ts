/** What can be seen of a version from outside. record.ts asks this of a release, and the tests of the checkout. */
import assert from 'node:assert/strict';
import { spawn, spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { cpSync, readFileSync, readdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import { StreamMessageReader, StreamMessageWriter } from 'vscode-languageserver/node';
import { scratchFolder } from '../support/tools';

export const RELEASE = join(__dirname, '0.1.0');

const digest = (text) => createHash('sha256').update(text).digest('hex').slice(0, 16);

export function copyOfRelease() {
  const folder = scratchFolder();
  cpSync(RELEASE, folder, { recursive: true });
  return folder;
}

export function command(cli, args, cwd?) {
  return spawnSync(process.execPath, [cli, ...args], { cwd, input: '', encoding: 'utf8' });
}

/** The arguments of each run, by its name. */
export function runs() {
  const examples = readdirSync(join(RELEASE, 'examples')).map((name) => {
    const source = readdirSync(join(RELEASE, 'examples', name)).find((file) => /\.(asm|c)$/.test(file));
    return [`examples/${name}`, [`examples/${name}/${source}`]];
  });
  const boards = readdirSync(join(RELEASE, 'boards')).map((name) => [
    `boards/${name}`,
    ['examples/uart-echo/main.asm', '--board', `boards/${name}`],
  ]);
  return Object.fromEntries([...examples, ...boards]);
}

/** The changes of each port pin, as one digest. */
function waveformsIn(vcd) {
  const pins = new Map([...vcd.matchAll(/^\$var wire 1 (\S+) (P\d_\d) /gm)].map(([, code, name]) => [code, name]));
  assert.ok(pins.size > 0);
  const changes = [];
  let time;
  for (const row of vcd.split('$enddefinitions')[1].split('\n')) {
    if (row.startsWith('#')) time = row;
    else if (pins.has(row.slice(1))) changes.push(`${pins.get(row.slice(1))} ${time} ${row[0]}`);
  }
  return digest(changes.sort().join());
}

/** The code of a C program depends on the version of SDCC, so only what it does is compared. */
export function observeRun(cli, args, cwd) {
  const outputs = ['--report', 'report.json', '--vcd', 'pins.vcd'];
  const { status, stdout } = command(cli, ['run', ...args, '--time', '600ms', ...outputs], cwd);
  const read = (name) => readFileSync(join(cwd, name), 'utf8');
  const { memory, findings, ...report } = JSON.parse(read('report.json'));
  const seen = { status, stdout, findings: findings.map(({ id, file, line }) => [id, basename(file), line]) };
  if (args[0].endsWith('.c')) return { ...seen, stop: report.stop };
  command(cli, ['asm', args[0], '-o', 'image.hex'], cwd);
  const memories = Object.fromEntries(Object.entries(memory).map(([space, bytes]) => [space, digest(bytes)]));
  return {
    ...seen,
    ...report,
    ...memories,
    waveforms: waveformsIn(read('pins.vcd')),
    image: digest(read('image.hex')),
  };
}

function helpOf(cli, ...args) {
  return command(cli, [...args, '--help']).stdout;
}

/** A server's answer to its first request. */
async function firstAnswer(cli, args, request) {
  const server = spawn(process.execPath, [cli, ...args]);
  const answer = new Promise((resolve) => new StreamMessageReader(server.stdout).listen(resolve));
  await new StreamMessageWriter(server.stdin).write(request);
  return answer.finally(() => server.kill());
}

const offered = (capabilities) => Object.keys(capabilities).filter((name) => capabilities[name]);

/** Lists of names, to which a later version may only add. */
export async function observeCommand(cli) {
  const commands = helpOf(cli)
    .split('Commands:')[1]
    .match(/(?<=^ {2})(?!help)\w+/gm);
  // A flag is followed by "<" if it takes a value.
  const flags = commands.flatMap((name) =>
    [...helpOf(cli, name).matchAll(/^ {2}(-[\w-]+)(?:, (--[\w-]+))?( <)?/gm)].flatMap(([, first, second, value = '']) =>
      [first, second].filter(Boolean).map((flag) => `${name} ${flag}${value}`),
    ),
  );
  const initialize = {
    seq: 1,
    type: 'request',
    command: 'initialize',
    arguments: { adapterID: 'probe51', pathFormat: 'path' },
  };
  const adapter = (await firstAnswer(cli, ['dap'], initialize)).body;
  const codeAction = { codeActionLiteralSupport: { codeActionKind: { valueSet: ['quickfix'] } } };
  const params = { processId: null, rootUri: null, capabilities: { textDocument: { codeAction } } };
  const server = (await firstAnswer(cli, ['lsp', '--stdio'], { jsonrpc: '2.0', id: 1, method: 'initialize', params }))
    .result;
  return {
    commands,
    flags,
    adapterCapabilities: offered(adapter),
    exceptionFilters: adapter.exceptionBreakpointFilters.map(({ filter }) => filter),
    serverCapabilities: offered(server.capabilities),
  };
}

/** Each property of a JSON Schema, with each type and listed value that it takes. */
function propertiesOf(properties) {
  const formsOf = (schema) =>
    schema.anyOf?.flatMap(formsOf) ?? schema.enum ?? [schema.type].flat().map((type) => `<${type}>`);
  return Object.entries(properties).flatMap(([name, schema]) => formsOf(schema).map((form) => `${name}: ${form}`));
}

/** The same for the extension's manifest, as it is packed. */
export function observeManifest({ publisher, name, contributes }) {
  const { commands, configuration, debuggers, languages } = contributes;
  const [{ type, configurationAttributes }] = debuggers;
  return {
    identifiers: [`${publisher}.${name}`, type, ...languages.map(({ id }) => id)],
    editorCommands: commands.map(({ command }) => command),
    settings: propertiesOf(configuration.properties),
    launchAttributes: propertiesOf(configurationAttributes.launch.properties),
    requiredAttributes: configurationAttributes.launch.required,
  };
}

/** Every name that release 0.1.0 offered is still there. */
import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { requirePart } from '@probe51/assembler/chips';
import ts from 'typescript';
import { manifestFacts } from '../../adapter/src/launch/manifest-facts';
import manifest from '../../extension/package.json';
import { closeClients, launch, sourceFile } from '../support/dap';
import { CLI, ROOT, scratchFolder } from '../support/tools';
import released from './0.1.0/names.json';
import { RELEASE, command, observeCommand, observeManifest } from './observe';

/** From the release's manual. */
const CHECKS = [
  ...['undefined-sfr', 'unmapped-memory', 'runaway-code', 'stack-overflow', 'missing-handler', 'isr-return'],
  ...['pin-not-output', 'pin-contention', 'uninitialized-read', 'isr-clobber', 'torn-access', 'reentered-function'],
  'hd44780-misuse',
];

function assertKept(present) {
  for (const [kind, names] of Object.entries(present)) {
    assert.ok(released[kind].length > 0);
    assert.deepEqual({ [kind]: released[kind].filter((name) => !names.includes(name)) }, { [kind]: [] });
  }
}

describe('the interface of release 0.1.0', () => {
  afterEach(closeClients);

  it('keeps its commands and flags, and the capabilities of its servers', async () => {
    assertKept(await observeCommand(CLI));
  });

  it('keeps its VS Code commands, settings and launch attributes, and requires no more of these', () => {
    const { launch: attributes, chips, dialects } = manifestFacts();
    const packed = structuredClone(manifest);
    const { debuggers, configuration } = packed.contributes;
    debuggers[0].configurationAttributes = { launch: attributes };
    configuration.properties['probe51.chip'].enum = ['auto', ...chips];
    configuration.properties['probe51.dialect'].enum = ['auto', ...dialects];
    const present = observeManifest(packed);
    assertKept(present);
    assert.deepEqual(present.requiredAttributes, released.requiredAttributes);
  });

  it('keeps the names of its chips and checks', () => {
    for (const name of released.chips) assert.ok(requirePart(name));
    const run = (checks) => command(CLI, ['run', sourceFile('a.asm', 'sjmp $'), '--disabled-checks', checks]).status;
    assert.deepEqual([run(CHECKS.join()), run('no-such-check')], [0, 2]);
  });

  it('keeps the fields of the report', () => {
    const path = join(scratchFolder(), 'report.json');
    const source = sourceFile('a.asm', '$MOD9351\nmov 0FFh,a\nmov 0C0h,a\nmov 9Ah,a\nsjmp $');
    command(CLI, ['run', source, '--chip', 'p89lpc9321', '--report', path]);
    const { stop, pc, instructions, cycles, seconds, memory, findings } = JSON.parse(readFileSync(path, 'utf8'));
    const typesOf = (...values) => [...new Set(values.map((value) => typeof value))];
    const [found] = findings;
    assert.deepEqual(typesOf(pc, instructions, cycles, seconds, found.pc, found.line), ['number']);
    assert.deepEqual(typesOf(stop, found.id, found.file, found.message), ['string']);
    assert.deepEqual(
      ['idata', 'sfr', 'xdata', 'eeprom'].map((space) => memory[space].length / 2),
      [256, 128, 512, 512],
    );
  });

  it('keeps its own requests of the debug adapter', async () => {
    const source = 'ljmp main\norg 0Bh\nreti\nmain: mov IEN0,#82h\nsjmp $';
    const client = await launch(sourceFile('a.asm', source), { chip: 'p89lpc9321', stopOnEntry: true });
    await client.run('configurationDone');
    const { interrupts, resets } = await client.request('probe51/controls');
    assert.match(JSON.stringify([interrupts, resets]), /timer0.*watchdog/);
    await client.request('probe51/raiseInterrupt', { source: 'timer0' });
    assert.equal((await client.run('probe51/runToInterrupt')).pc, 0x0b);
    assert.equal((await client.request('probe51/coverage', {})).files.length, 1);
    assert.match((await client.request('probe51/statistics')).text, /stack/i);
    const path = join(scratchFolder(), 'a.cpuprofile');
    await client.request('probe51/profile', { path });
    assert.ok(JSON.parse(readFileSync(path, 'utf8')).nodes.length > 0);
    await client.request('probe51/reset', { cause: 'power-on' });
  });

  it('keeps the exports of its library, with types that code written for it accepts', async () => {
    const importOf = (folder) => JSON.stringify(join(folder, 'library'));
    const path = join(scratchFolder(), 'uses.ts');
    writeFileSync(
      path,
      `import type * as Then from ${importOf(RELEASE)};
      import * as Now from ${importOf(join(ROOT, 'dist'))};
      export const library: typeof Then = Now;
      export const given = (options: Required<Then.LoadOptions>): Pick<Now.LoadOptions, keyof Then.LoadOptions> => options;
      export const taken = (...all: [Now.Firmware, Now.Finding, Now.CallResult]): [Then.Firmware, Then.Finding, Then.CallResult] => all;`,
    );
    const program = ts.createProgram([path], { strict: true, types: [], lib: ['lib.es5.d.ts'], skipLibCheck: true });
    const faults = ts
      .getPreEmitDiagnostics(program)
      .map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, '\n'));
    assert.deepEqual(faults, []);
    assert.equal(typeof (await import('../../dist/library.js')).load, 'function');
  });
});

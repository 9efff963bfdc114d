import assert from 'node:assert/strict';
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, readFileSync, rmSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { CLI, ROOT } from '../../support/tools';
import { project } from './project';

describe('work on Probe51 itself', () => {
  function crash(command) {
    const fault = "process.stdin.on = () => { throw new RangeError('broken'); };";
    const { cwd } = project({ 'a.asm': 'sjmp $', 'fault.cjs': fault });
    const args = ['--require', './fault.cjs', command, 'run', 'a.asm'];
    return spawnSync(process.execPath, args, { cwd, encoding: 'utf8' }).stderr;
  }

  it('is told the places of an internal error in the TypeScript, or without the maps those in the bundle', () => {
    const copy = join(project({}).cwd, 'Program Files (x86)');
    cpSync(dirname(CLI), copy, { recursive: true });
    const [, file, line, column] = /at new Typist \((adapter\/.*\.ts):(\d+):(\d+)\)/.exec(
      crash(join(copy, 'probe51.js')),
    );
    const source = readFileSync(join(ROOT, file), 'utf8').split('\n');
    assert.match(source[Number(line) - 1].slice(Number(column) - 1), /^on\('data'/);

    rmSync(copy, { recursive: true });
    cpSync(dirname(CLI), copy, { recursive: true, filter: (path) => !path.endsWith('.map') });
    assert.match(crash(join(copy, 'probe51.js')), /at new Typist \(.*chunks.*\.js:\d+:\d+\)/);
  });

  it('can have the adapter listen for a debugger, on this computer only', async () => {
    const adapter = spawn(process.execPath, [CLI, 'dap'], { env: { ...process.env, PROBE51_INSPECT_PORT: '0' } });
    try {
      assert.match(String(await once(adapter.stderr, 'data')), /^Debugger listening on ws:\/\/127\.0\.0\.1:\d+/);
    } finally {
      adapter.kill('SIGKILL');
    }
  });
});

import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { CLI, findTool } from '../../support/tools';
import { project } from './project';

// Only util-linux's `script` takes these options.
(process.platform === 'linux' && findTool('script') ? describe : describe.skip)('a long run on a terminal', () => {
  it('shows its progress, and erases it when Ctrl-C ends the run', async () => {
    const { cwd } = project({ 'a.asm': 'again: inc A\nsjmp again' });
    const env = { ...process.env, SHELL: '/bin/sh', NODE: process.execPath, CLI };
    const command = 'exec "$NODE" "$CLI" run a.asm --time 1h --speed 1';
    const terminal = spawn('script', ['-qec', command, '/dev/null'], { cwd, env });
    const closed = once(terminal, 'close');
    let screen = '';
    terminal.stdout.on('data', (text) => {
      if (!screen.includes('Running') && (screen += text).includes('Running')) terminal.stdin.write('\x03');
      else if (screen.includes('Running')) screen += text;
    });
    assert.deepEqual(await closed, [0, null]);
    assert.match(screen, /Running: [\d.]+ m?s of .* \(0 %\), at [\d.]+ times real time/);
    assert.ok(screen.includes('\r\x1b[KInterrupted at'), screen);
  });
});

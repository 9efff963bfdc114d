// `npm start`: packs the extension, and shows it at work in VS Code if there is one, or else in this terminal.
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { folder, vsix } from './package.mjs';

const root = join(import.meta.dirname, '..');
const blink = join(root, 'examples', 'blink', 'blink.asm');
const isWindows = process.platform === 'win32';
const hasCode = (process.env.PATH ?? '')
  .split(delimiter)
  .some((path) => existsSync(join(path, isWindows ? 'code.cmd' : 'code')));

if (hasCode) {
  const args = [`--extensionDevelopmentPath=${folder}`, join(root, 'examples'), blink];
  // Windows starts a .cmd file only through its shell.
  const { status } = isWindows
    ? spawnSync(`code ${args.map((arg) => `"${arg}"`).join(' ')}`, { stdio: 'inherit', shell: true })
    : spawnSync('code', args, { stdio: 'inherit' });
  console.log(`\nIn the VS Code window, set a breakpoint and press F5. To keep the extension, install ${vsix}`);
  process.exitCode = status ?? 1;
} else {
  console.log('\nVS Code\'s "code" command is not on PATH, so here are two seconds of examples/blink:\n');
  const args = [join(root, 'dist', 'probe51.js'), 'run', blink, '--time', '2s'];
  const { status } = spawnSync(process.execPath, args, { stdio: ['ignore', 'inherit', 'inherit'] });
  console.log(`\nTo debug in VS Code, run its command "Extensions: Install from VSIX" on ${vsix}`);
  process.exitCode = status ?? 1;
}

/** The builds of Node that the scenarios run on. They come from npm, and are kept in ~/.cache/probe51-node. */
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, existsSync, mkdirSync, mkdtempSync, openSync, readFileSync, renameSync, rmSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { ROOT, scratchFolder } from '../support/tools';
import { shell } from './packages';
import { installWindowsSdcc } from './windows-sdcc/server';

const { engines } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
export const OLDEST_NODE = `${/^>=(\d+\.\d+)$/.exec(engines.node)[1]}.0`;
export const NEWEST_LONG_TERM_NODE = '26.15.1';
/** Node 24 and later do not start under Wine 8: V8 cannot reserve its memory. */
export const WINDOWS_NODE = '22.24.0';

const CACHE = join(homedir(), '.cache', 'probe51-node');
const TIME_LIMIT_MILLIS = 900_000;

function nodeFor(system, version) {
  const home = join(CACHE, `${system}-${version}`);
  if (!existsSync(home)) {
    mkdirSync(CACHE, { recursive: true });
    const folder = mkdtempSync(join(CACHE, 'download-'));
    try {
      shell(`tar xzf "${shell(`npm pack --silent node-${system}@${version}`, folder).trim()}"`, folder);
      renameSync(join(folder, 'package'), home);
    } finally {
      rmSync(folder, { recursive: true });
    }
  }
  return join(home, 'bin', system.startsWith('win') ? 'node.exe' : 'node');
}

/** The output goes through a file, since Windows Node cannot open a pipe of Unix. */
async function run(program, args, env) {
  const log = join(scratchFolder(), 'output.txt');
  const output = openSync(log, 'w');
  const options = { env: { ...process.env, ...env }, stdio: ['ignore', output, output], timeout: TIME_LIMIT_MILLIS };
  const [status] = await once(spawn(program, args, options), 'exit');
  closeSync(output);
  if (status !== 0) throw new Error(`${program} ${args.join(' ')} ended with ${status}:\n${readFileSync(log, 'utf8')}`);
}

/** Runs a script, whose arguments are paths. It finds the checkout's packages. */
export function onThisSystem(version, paths) {
  const system = `${process.platform.replace('32', '')}-${process.arch}`;
  return run(nodeFor(system, version), paths, { NODE_PATH: join(ROOT, 'node_modules') });
}

/** The same on a new Russian Windows: Cyrillic is within its code page, and Chinese is not. */
export async function underWine(version, paths) {
  const folder = scratchFolder();
  const onDriveZ = (path) => `Z:${path.replaceAll('/', '\\')}`;
  const env = {
    WINEPREFIX: join(folder, 'prefix'),
    WINEDEBUG: '-all',
    WINEDLLOVERRIDES: 'mscoree,mshtml=;winedbg.exe,winemenubuilder.exe=d',
    LOCPATH: folder,
    LC_ALL: 'ru_RU.UTF-8',
    NODE_PATH: onDriveZ(join(ROOT, 'node_modules')),
  };
  await run('localedef', ['-i', 'ru_RU', '-f', 'UTF-8', join(folder, env.LC_ALL)], {});
  let sdcc;
  try {
    await run('wine', ['wineboot', '-i'], env);
    await run('wine', ['winecfg', '-v', 'win10'], env);
    sdcc = await installWindowsSdcc(join(env.WINEPREFIX, 'drive_c'));
    await run('wine', [nodeFor('win-x64', version), ...paths.map(onDriveZ)], { ...env, ...sdcc.env });
  } finally {
    sdcc?.close();
    // Only the server of this prefix.
    for (const option of ['-k', '-w']) spawnSync('wineserver', [option], { env: { ...process.env, ...env } });
  }
}

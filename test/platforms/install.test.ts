import assert from 'node:assert/strict';
import { execFileSync, spawnSync } from 'node:child_process';
import { cpSync, readFileSync, readdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { project } from '../adapter/cli/project';
import { ROOT, describeWith, scratchFolder } from '../support/tools';
import { shell, tarball } from './packages';

const USER_FILES = {
  'package.json': '{ "private": true }',
  'a.asm':
    'count DATA 30h\nmov count,#42\nmov SCON,#50h\nmov TMOD,#20h\nmov TH1,#0FDh\nsetb TR1\nmov SBUF,count\nsjmp $',
  'board.json': '{ "parts": [{ "type": "led", "pin": "P2.0" }] }',
  'uses.mts': `import { load, type Firmware } from 'probe51';
    const firmware: Firmware = await load('a.asm', { chip: '8052' });
    firmware.runFor('5ms');
    const text: string = firmware.receive();
    // @ts-expect-error A duration is text.
    void (() => firmware.runFor(5));
    console.log(firmware.read('count'), text);`,
};

function assertInstalls(specifier) {
  const { cwd } = project(USER_FILES);
  shell(`npm install --prefer-offline --no-audit --no-fund "${specifier}"`, cwd);
  const installed = readdirSync(join(cwd, 'node_modules')).filter((name) => !name.startsWith('.'));
  assert.deepEqual(installed, ['probe51']);

  assert.equal(shell('npx --no-install probe51 run a.asm --chip 8052', cwd), '*');

  const tsc = [join(ROOT, 'node_modules', 'typescript', 'bin', 'tsc'), '--strict', '--module', 'nodenext', 'uses.mts'];
  const { status, stdout } = spawnSync(process.execPath, tsc, { cwd, encoding: 'utf8' });
  assert.deepEqual([status, stdout], [0, '']);
  const node = (...args) => execFileSync(process.execPath, args, { cwd, encoding: 'utf8' }).trim();
  assert.equal(node('uses.mjs'), '42 *');
  assert.equal(node('-p', "Object.keys(require('probe51')).join()"), 'load');

  const read = (name) => readFileSync(join(cwd, 'node_modules', 'probe51', name), 'utf8');
  assert.match(read('LICENSE'), /MIT License/);
  for (const name of ['commander', 'zod', 'iconv-lite', 'jsep', 'vscode-languageserver'])
    assert.match(read('dist/THIRD-PARTY-NOTICES.txt'), new RegExp(`^${name} [\\d.]+ \\(MIT\\)\\n\\n[^-]`, 'm'));
}

describeWith(['git'], 'the package gives a command and a typed library in an empty folder', function () {
  this.timeout(900_000);

  it('from the tarball of npm pack', () => {
    assertInstalls(tarball());
  });

  // npm fetches all the development packages to build it, so this one needs the registry.
  (process.env.CI === 'true' ? it : it.skip)('from a git URL', () => {
    // A repository of the files as they are now, whether or not they are committed.
    const repository = scratchFolder();
    const filter = (path) => !['.git', 'node_modules', 'dist', 'test-output'].includes(basename(path));
    cpSync(ROOT, repository, { recursive: true, filter });
    const author = '-c user.name=Test -c user.email=test@example.com -c commit.gpgsign=false';
    shell(`git init -q && git add -A && git ${author} commit -q --no-verify -m Test`, repository);
    assertInstalls(`git+${pathToFileURL(repository).href}`);
  });
});

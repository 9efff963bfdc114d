/** Runs the packaged product through one set of scenarios, on each Node. */
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { describeWith, scratchFolder } from '../support/tools';
import { tarball, vsix } from './packages';
import { NEWEST_LONG_TERM_NODE, OLDEST_NODE, WINDOWS_NODE, onThisSystem, underWine } from './runtimes';
import { scenariosFor } from './scenarios';

let unpacked;

/** Unpacks the extension and the npm package side by side, and gives the script of the scenarios. */
function unpack() {
  const folder = join(scratchFolder(), '扩展 и пробел');
  execFileSync('unzip', ['-q', vsix(), '-d', folder]);
  execFileSync('tar', ['xzf', tarball()], { cwd: folder });
  // From there the tests' clients take the unpacked extension for the checkout, and start its command.
  const outfile = join(folder, 'extension', 'test', 'support', 'scenarios.cjs');
  const entryPoints = [join(__dirname, 'scenarios', 'main.ts')];
  buildSync({ entryPoints, outfile, bundle: true, platform: 'node', packages: 'external', logLevel: 'error' });
  return outfile;
}

function describePlatform(title, tools, platform, version, start) {
  describeWith(['sdcc', 'unzip', ...tools], `the packaged product, on ${title} ${version}`, () => {
    let results;
    before(async function () {
      this.timeout(1_200_000);
      const path = join(scratchFolder(), 'results.json');
      await start(version, [(unpacked ??= unpack()), path]);
      results = JSON.parse(readFileSync(path, 'utf8'));
      assert.deepEqual([results.platform, results.version], [platform, version]);
    });

    for (const name of Object.keys(scenariosFor(platform))) {
      it(name, () => assert.ok(results.outcomes[name] === 'passed', results.outcomes[name]));
    }
  });
}

describePlatform('the oldest Node,', [], process.platform, OLDEST_NODE, onThisSystem);
describePlatform('the newest long-term Node,', [], process.platform, NEWEST_LONG_TERM_NODE, onThisSystem);
describePlatform('Windows Node', ['wine', 'localedef', 'x86_64-w64-mingw32-gcc'], 'win32', WINDOWS_NODE, underWine);

describe('the .vsix', () => {
  it('is under 3 MB', function () {
    this.timeout(300_000);
    const { size } = statSync(vsix());
    assert.ok(size < 3e6, `it has ${size} bytes`);
  });
});

/**
 * Records what a release does, for the tests to hold later versions to. Run `npm ci` and `npm run package` in a
 * checkout of the release, and then here: npx tsx test/released/record.ts PATH-OF-THAT-CHECKOUT
 */
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { RELEASE, command, copyOfRelease, observeCommand, observeManifest, observeRun, runs } from './observe';

const checkout = resolve(process.argv[2]);
const cli = join(checkout, 'dist', 'probe51.js');
const save = (name, content) => writeFileSync(join(RELEASE, name), `${JSON.stringify(content, undefined, 2)}\n`);

for (const starts of [2, 3]) {
  for (const extension of ['bin', 'hex']) {
    const path = join(RELEASE, 'eeprom', `${starts}-starts.${extension}`);
    rmSync(path, { force: true });
    for (let start = 0; start < starts; start++)
      command(cli, ['run', 'examples/eeprom/eeprom.asm', '--eeprom', path], RELEASE);
  }
}

const cwd = copyOfRelease();
save('runs.json', Object.fromEntries(Object.entries(runs()).map(([name, args]) => [name, observeRun(cli, args, cwd)])));

const manifest = JSON.parse(readFileSync(join(checkout, 'extension', 'dist', 'package.json'), 'utf8'));
const chips = command(cli, ['chips'])
  .stdout.split('\n')
  .filter((row) => row.includes(' MHz'));
void observeCommand(cli).then((names) =>
  save('names.json', {
    ...names,
    ...observeManifest(manifest),
    chips: chips.flatMap((row) => row.replace(/ .* MHz/, '').split(/ +/)).filter(Boolean),
  }),
);

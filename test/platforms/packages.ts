/** What users are given, each built once. */
import { execFileSync, execSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT, scratchFolder } from '../support/tools';

// `npm test` tells its children of the checkout, which a user's shell would not.
const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^(npm_(package|lifecycle|config_local_prefix)|GIT_)/i.test(name)),
);

export const shell = (command, cwd) => execSync(command, { cwd, env, encoding: 'utf8', input: '', stdio: 'pipe' });

let packedTarball;
let packedVsix;

export function tarball() {
  if (!packedTarball) {
    const folder = scratchFolder();
    shell(`npm pack --pack-destination "${folder}"`, ROOT);
    packedTarball = join(folder, readdirSync(folder)[0]);
  }
  return packedTarball;
}

export function vsix() {
  if (!packedVsix) execFileSync(process.execPath, [join(ROOT, 'scripts', 'package.mjs')], { stdio: 'pipe' });
  return (packedVsix = join(ROOT, 'probe51.vsix'));
}

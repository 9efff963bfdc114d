import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { dirname, join, sep } from 'node:path';
import { scratchFolder } from '../support/tools';

/** ucsim is given less work than Probe51, since the same would take it many minutes. */
const UCSIM_INSTRUCTIONS = 12_000_000;

export function secondsOf(action) {
  const start = performance.now();
  action();
  return (performance.now() - start) / 1000;
}

/** Compiles workloads/NAME.c, and returns the image. */
export function buildWorkload(name, rounds) {
  const folder = scratchFolder();
  execFileSync('sdcc', [
    '--debug',
    `-DROUNDS=${rounds}`,
    join(__dirname, 'workloads', `${name}.c`),
    '-o',
    folder + sep,
  ]);
  return join(folder, `${name}.ihx`);
}

/** The instructions per second of a whole ucsim process. */
export function ucsimRate(name) {
  const cwd = dirname(buildWorkload(name, 2e9));
  writeFileSync(join(cwd, 'commands'), `file "${name}.ihx"\nstep ${UCSIM_INSTRUCTIONS}\nquit\n`);
  return (
    UCSIM_INSTRUCTIONS / secondsOf(() => execFileSync('s51', ['-t', '8052', '-C', 'commands'], { cwd, input: '' }))
  );
}

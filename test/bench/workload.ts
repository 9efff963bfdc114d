import { execFileSync } from 'node:child_process';
import { copyFileSync, readFileSync, writeFileSync } from 'node:fs';
import { join, sep } from 'node:path';
import { CLI, scratchFolder } from '../support/tools';

/** ucsim is given less work than Probe51, since the same would take it many minutes. */
const UCSIM_INSTRUCTIONS = 12_000_000;
const ENDLESS = 2e9;
const LARGE_FUNCTIONS = 240;

export function secondsOf(action) {
  const start = performance.now();
  action();
  return (performance.now() - start) / 1000;
}

/** Compiles workloads/NAME.c, and returns the image. */
export function buildWorkload(name, rounds = ENDLESS) {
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

/** Compiles generated C that all but fills 64 kB, with 100 globals and locals in each function. Returns the image. */
export function buildLargeProgram() {
  const cwd = scratchFolder();
  const count = (length, line) => Array.from({ length }, (_, n) => line(n));
  const task = (n) => [
    `unsigned task${n}(unsigned seed) __reentrant {`,
    '  unsigned char turn;',
    ...count(4, (k) => `  for (turn = 0; turn < 9; turn++)\n    seed += (v${(n + k) % 100} ^= seed + ${n + k}) >> 3;`),
    '  return seed;\n}',
  ];
  const source = [
    ...count(100, (n) => `__xdata unsigned v${n};`),
    ...count(LARGE_FUNCTIONS, task).flat(),
    'void main(void) {',
    ...count(LARGE_FUNCTIONS, (n) => `  v0 = task${n}(v1);`),
    '}\n',
  ];
  writeFileSync(join(cwd, 'large.c'), source.join('\n'));
  execFileSync('sdcc', ['--debug', 'large.c'], { cwd });
  const size = Number(/FLASH\s+\S+\s+\S+\s+(\d+)/.exec(readFileSync(join(cwd, 'large.mem'), 'utf8'))[1]);
  if (size < 56_000) throw new Error(`This SDCC makes only ${size} bytes of the large program.`);
  return join(cwd, 'large.ihx');
}

/** The instructions per second of a whole ucsim process. */
export function ucsimRate(image) {
  const cwd = scratchFolder();
  copyFileSync(image, join(cwd, 'image.ihx'));
  writeFileSync(join(cwd, 'commands'), `file "image.ihx"\nstep ${UCSIM_INSTRUCTIONS}\nquit\n`);
  const run = () =>
    execFileSync('s51', ['-t', '8052', '-C', 'commands'], { cwd, input: '', stdio: ['pipe', 'ignore', 'inherit'] });
  return UCSIM_INSTRUCTIONS / secondsOf(run);
}

export function writeScratch(name, text) {
  const path = join(scratchFolder(), name);
  writeFileSync(path, text);
  return path;
}

/** Node reads the certificates that this names before it runs anything, which can double its start. */
const ENVIRONMENT = { ...process.env, NODE_EXTRA_CA_CERTS: undefined };

/** The seconds of a whole Node process. */
export function timeNode(...args) {
  return secondsOf(() => execFileSync(process.execPath, args, { stdio: 'ignore', env: ENVIRONMENT }));
}

/** The report of `probe51 run`, with the seconds of its whole process as `wall`. */
export function timeRun(...args) {
  const report = join(scratchFolder(), 'report.json');
  const wall = timeNode(CLI, 'run', ...args, '--report', report);
  return { ...JSON.parse(readFileSync(report, 'utf8')), wall };
}

export function againstUcsim(figure, peer, { instructions, wall }, least?) {
  const ours = instructions / wall;
  const millions = (rate) => (rate / 1e6).toFixed(rate < 1e7 ? 1 : 0);
  return {
    figure: `Against ucsim: ${figure}`,
    measured: `${Math.floor(ours / peer)} times (${millions(ours)} against ${millions(peer)} M/s)`,
    target: least ? `${least} times` : 'none',
    met: ours / peer >= (least ?? 0),
    ratio: ours / peer,
  };
}

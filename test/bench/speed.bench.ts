/** Probe51 and ucsim side by side, as whole processes, on the same compiled workloads. */
import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { CLI, scratchFolder } from '../support/tools';
import { buildWorkload, secondsOf, ucsimRate } from './workload';

/** Rounds that take Probe51 some seconds, and the least ratio to ucsim. */
const WORKLOADS = [
  ['arithmetic', 300_000, 20],
  ['strings', 200_000, 20],
  ['timer-interrupt', 150_000, 100],
  ['uart', 25_000, 20],
  ['bit-banging', 12_000, 20],
] as const;

function probe51(...args) {
  const report = join(scratchFolder(), 'report.json');
  const seconds = secondsOf(() =>
    execFileSync(process.execPath, [CLI, 'run', ...args, '--report', report], { stdio: 'ignore' }),
  );
  return { ...JSON.parse(readFileSync(report, 'utf8')), wall: seconds };
}

function compare(name, rounds) {
  const peer = ucsimRate(name);
  const { instructions, wall } = probe51(buildWorkload(name, rounds), '--until', 'finished');
  const ours = instructions / wall;
  const millions = (rate) => (rate / 1e6).toFixed(rate < 1e7 ? 1 : 0);
  return {
    ratio: ours / peer,
    measured: `${(ours / peer).toFixed(0)} times (${millions(ours)} against ${millions(peer)} M/s)`,
  };
}

function peakMegabytes(image) {
  const probe = join(scratchFolder(), 'peak.cjs');
  writeFileSync(
    probe,
    "process.on('exit', () => require('fs').writeFileSync(__filename + '.txt', `${process.resourceUsage().maxRSS}`));",
  );
  execFileSync(process.execPath, ['--require', probe, CLI, 'run', image, '--until', 'finished'], { stdio: 'ignore' });
  return Math.round(Number(readFileSync(`${probe}.txt`, 'utf8')) / 1024);
}

function source(name, text) {
  const path = join(scratchFolder(), name);
  writeFileSync(path, text);
  return path;
}

const SLEEPER = `ljmp main
org 53h
anl RTCCON,#7Fh
reti
main: anl WDCON,#0FBh
mov RTCH,#0E0h
mov RTCL,#0FFh
mov RTCCON,#63h
mov IEN0,#0C0h
sleep: orl PCON,#2
sjmp sleep`;

export default async function () {
  const rows = WORKLOADS.map(([name, rounds, least]) => {
    const { ratio, measured } = compare(name, rounds);
    return { figure: `Instructions/s against ucsim: ${name}`, measured, target: `${least} times`, met: ratio >= least };
  });
  const small = source('small.hex', ':0200000080FE80\n:00000001FF\n');
  const start = Array.from({ length: 9 }, () => probe51(small).wall * 1000).sort((a, b) => a - b)[4];
  const hour = probe51(source('sleeper.asm', SLEEPER), '--time', '3600s').wall;
  const [short, long] = [2500, 25_000].map((rounds) => peakMegabytes(buildWorkload('uart', rounds)));
  return [
    ...rows,
    {
      figure: 'The same for waiting loops, which are skipped',
      measured: compare('waiting', 300_000).measured,
      target: 'none',
      met: true,
    },
    {
      figure: 'Running a small HEX file, start to end',
      measured: `${start.toFixed(0)} ms`,
      target: '150 ms',
      met: start <= 150,
    },
    {
      figure: 'An hour of Power-down, woken each second',
      measured: `${hour.toFixed(2)} s`,
      target: '1 s',
      met: hour < 1,
    },
    {
      figure: 'Peak memory of a run, and of one ten times as long',
      measured: `${short} MB, ${long} MB`,
      target: '150 MB, the same',
      met: long < 150 && long < 1.15 * short,
    },
  ];
}

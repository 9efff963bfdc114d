/** Probe51 and ucsim side by side, as whole processes, on the same compiled workloads. */
import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { launch } from '../support/dap';
import { CLI, scratchFolder } from '../support/tools';
import { buildLargeProgram, buildWorkload, secondsOf, ucsimRate } from './workload';

/** Rounds that take Probe51 some seconds, and the least ratio to ucsim. */
const WORKLOADS = [
  ['arithmetic', 300_000, 20],
  ['strings', 200_000, 20],
  ['timer-interrupt', 300_000, 100],
  ['timer-reload', 80_000, 20],
  ['uart', 70_000, 20],
  ['bit-banging', 200_000, 20],
  ['waiting', 300_000, undefined],
] as const;

/** A part that follows each edge of the bit-banging. */
const SPI_BOARD = { parts: [{ type: '25lc256', mosi: 'P1.0', sck: 'P1.1', miso: 'P1.2', cs: 'P1.3' }] };

/** Node reads the certificates that this names before it runs anything, which can double its start. */
const ENVIRONMENT = { ...process.env, NODE_EXTRA_CA_CERTS: undefined };

function node(...args) {
  return secondsOf(() => execFileSync(process.execPath, args, { stdio: 'ignore', env: ENVIRONMENT }));
}

function probe51(...args) {
  const report = join(scratchFolder(), 'report.json');
  const wall = node(CLI, 'run', ...args, '--report', report);
  return { ...JSON.parse(readFileSync(report, 'utf8')), wall };
}

function against(figure, peer, { instructions, wall }, least?) {
  const ours = instructions / wall;
  const millions = (rate) => (rate / 1e6).toFixed(rate < 1e7 ? 1 : 0);
  return {
    figure: `Against ucsim: ${figure}`,
    measured: `${Math.floor(ours / peer)} times (${millions(ours)} against ${millions(peer)} M/s)`,
    target: least ? `${least} times` : 'none',
    met: ours / peer >= (least ?? 0),
  };
}

/** The adapter's whole process, as VS Code uses it: with history and waveforms recorded. */
async function debuggerSeconds(image) {
  const began = performance.now();
  const client = await launch(image, { checks: 'basic' }, { clientID: 'vscode' });
  await client.request('setFunctionBreakpoints', { breakpoints: [{ name: 'finished' }] });
  await client.run('configurationDone');
  await client.close();
  return (performance.now() - began) / 1000;
}

async function compare([name, rounds, least]) {
  const peer = ucsimRate(name);
  const run = (image, ...args) => probe51(image, '--until', 'finished', ...args);
  const plain = run(buildWorkload(name, rounds));
  const rows = [against(name === 'waiting' ? 'waiting loops, which are skipped' : name, peer, plain, least)];
  if (name === 'arithmetic') {
    rows.push(against(`${name}, with --no-accelerate`, peer, run(buildWorkload(name, rounds / 30), '--no-accelerate')));
  } else if (name === 'timer-interrupt') {
    const shorter = buildWorkload(name, rounds / 3);
    rows.push(against(`${name}, in the debugger`, peer, { ...run(shorter), wall: await debuggerSeconds(shorter) }, 50));
  } else if (name === 'bit-banging') {
    const board = source('board.json', JSON.stringify(SPI_BOARD));
    rows.push(
      against(`${name}, into an SPI EEPROM`, peer, run(buildWorkload(name, rounds / 20), '--board', board), least),
    );
  }
  return rows;
}

function peakMegabytes(...args) {
  const probe = join(scratchFolder(), 'peak.cjs');
  writeFileSync(
    probe,
    "process.on('exit', () => require('fs').writeFileSync(__filename + '.txt', `${process.resourceUsage().maxRSS}`));",
  );
  node('--require', probe, CLI, 'run', ...args);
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
  const rows = [];
  for (const workload of WORKLOADS) rows.push(...(await compare(workload)));
  const medianMillis = (seconds) => Array.from({ length: 15 }, seconds).sort((a, b) => a - b)[7] * 1000;
  const small = source('small.hex', ':0200000080FE80\n:00000001FF\n');
  const [start, bare] = [[CLI, 'run', small], [source('empty.js', '')]].map((args) =>
    medianMillis(() => node(...args)),
  );
  const hour = probe51(source('sleeper.asm', SLEEPER), '--time', '3600s').wall;
  const [short, long] = [2500, 25_000].map((rounds) =>
    peakMegabytes(buildWorkload('uart', rounds), '--until', 'finished'),
  );
  const large = peakMegabytes(buildLargeProgram(), '--chip', '8052', '--time', '1000s');
  return [
    ...rows,
    {
      figure: 'Running a small HEX file, start to end',
      measured: `${start.toFixed(0)} ms (Node alone: ${bare.toFixed(0)} ms)`,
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
    {
      figure: 'Peak memory with 64 kB of C, all of it hot',
      measured: `${large} MB`,
      target: '150 MB',
      met: large < 150,
    },
  ];
}

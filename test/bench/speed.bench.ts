/** Probe51 and ucsim side by side, as whole processes, on the same compiled workloads. */
import { readFileSync } from 'node:fs';
import { launch } from '../support/dap';
import { CLI } from '../support/tools';
import { againstUcsim, buildLargeProgram, buildWorkload, timeNode, timeRun, ucsimRate, writeScratch } from './workload';

/** Rounds that take Probe51 some seconds, and the least ratio to ucsim. */
const WORKLOADS = [
  ['arithmetic', 300_000, 20],
  ['strings', 200_000, 20],
  ['timer-interrupt', 300_000, 150],
  ['timer-reload', 80_000, 20],
  ['uart', 70_000, 40],
  ['bit-banging', 200_000, 20],
  ['waiting', 300_000, undefined],
] as const;

/** A part that follows each edge of the bit-banging. */
const SPI_BOARD = { parts: [{ type: '25lc256', mosi: 'P1.0', sck: 'P1.1', miso: 'P1.2', cs: 'P1.3' }] };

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
  const peer = ucsimRate(buildWorkload(name));
  const run = (image, ...args) => timeRun(image, '--until', 'finished', ...args);
  const image = buildWorkload(name, rounds);
  const plain = run(image);
  const rows = [againstUcsim(name === 'waiting' ? 'waiting loops, which are skipped' : name, peer, plain, least)];
  if (name === 'arithmetic') {
    rows.push(
      againstUcsim(`${name}, with --no-accelerate`, peer, run(buildWorkload(name, rounds / 30), '--no-accelerate')),
    );
  } else if (name === 'timer-interrupt') {
    rows.push(againstUcsim(`${name}, in the debugger`, peer, { ...plain, wall: await debuggerSeconds(image) }, 100));
  } else if (name === 'bit-banging') {
    const board = writeScratch('board.json', JSON.stringify(SPI_BOARD));
    rows.push(
      againstUcsim(`${name}, into an SPI EEPROM`, peer, run(buildWorkload(name, rounds / 10), '--board', board), 30),
    );
  }
  return rows;
}

function peakMegabytes(...args) {
  const probe = writeScratch(
    'peak.cjs',
    "process.on('exit', () => require('fs').writeFileSync(__filename + '.txt', `${process.resourceUsage().maxRSS}`));",
  );
  timeNode('--require', probe, CLI, 'run', ...args);
  return Math.round(Number(readFileSync(`${probe}.txt`, 'utf8')) / 1024);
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
  const hour = timeRun(writeScratch('sleeper.asm', SLEEPER), '--time', '3600s').wall;
  const [short, long] = [2500, 25_000].map((rounds) =>
    peakMegabytes(buildWorkload('uart', rounds), '--until', 'finished'),
  );
  const large = peakMegabytes(buildLargeProgram(), '--chip', '8052', '--time', '1000s');
  return [
    ...rows,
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

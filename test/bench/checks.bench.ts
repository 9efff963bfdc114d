import { setTimeout } from 'node:timers/promises';
import { launch } from '../support/dap';
import { buildWorkload } from './workload';

const MILLIS = 4000;
/** The workloads are for the 8052, so they are timed against the cycles that an LPC900 does at 18 MHz. */
const CYCLES_A_SECOND = 9e6;

/** In the adapter's own process, from the first instruction on. */
async function timesRealTime(workload) {
  const client = await launch(buildWorkload(workload), { chip: '8052', checks: 'all', speed: 'max' });
  const began = performance.now();
  await client.request('configurationDone');
  await setTimeout(MILLIS);
  await client.run('pause');
  const seconds = (performance.now() - began) / 1000;
  const cycles = await client.number('$cycles');
  await client.close();
  return cycles / CYCLES_A_SECOND / seconds;
}

export default async function () {
  const rows = [];
  for (const workload of ['arithmetic', 'strings', 'timer-interrupt']) {
    const times = await timesRealTime(workload);
    const figure = `All checks and recording, at 18 MHz: ${workload}`;
    rows.push({ figure, measured: `${times.toFixed(1)} x real time`, target: 'at least 20 x', met: times >= 20 });
  }
  return rows;
}

import { openSession, runTo } from '../adapter/debugger/busy-chip';
import { buildWorkload } from './workload';

const WARM_UP_SECONDS = 5;
const SECONDS = 20;

/** With every check and the history on. The workloads are for the 8052, which at 108 MHz keeps an LPC900's pace at 18. */
async function timesRealTime(workload) {
  const session = await openSession(buildWorkload(workload, 2e9), { chip: '8052', clock: 18e6 * 6 });
  await runTo(session, WARM_UP_SECONDS * 1e9);
  const began = performance.now();
  await runTo(session, (WARM_UP_SECONDS + SECONDS) * 1e9);
  return (1000 * SECONDS) / (performance.now() - began);
}

export default async function () {
  const rows = [];
  for (const workload of ['arithmetic', 'strings', 'timer-interrupt']) {
    const times = await timesRealTime(workload);
    const figure = `All checks and recording, 9 M cycles a second: ${workload}`;
    rows.push({ figure, measured: `${times.toFixed(1)} x real time`, target: 'at least 3 x', met: times >= 3 });
  }
  return rows;
}

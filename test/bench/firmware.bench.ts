/** The kinds of work that real firmware spends its time on. `IMAGES=folder` adds the HEX files in that folder. */
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { speedWithViews } from './views';
import { againstUcsim, buildWorkload, timeRun, ucsimRate, writeScratch } from './workload';

const TARGETS = { median: 150, worst: 10, timesRealTime: 20 };

const pinsOf = (port, ...bits) => bits.map((bit) => `P${port}.${bit}`);

/** The name of each, its board, and what the first part must show once the firmware is at work. */
const WORKLOADS = [
  [
    'key-scan',
    [
      { type: 'led', pin: 'P3.2' },
      { type: 'keypad', rows: pinsOf(1, 0, 1, 2, 3), columns: pinsOf(1, 4, 5, 6, 7) },
    ],
    ({ lights }) => lights[0].brightness > 0.1,
  ],
  [
    'multiplexing',
    [{ type: 'seven-segment', segments: 'P1', digits: 'P2', active: 'high' }],
    ({ text }) => /^0\d\d/.test(text),
  ],
  ['polled-uart', [{ type: 'led', pin: 'P3.1' }], ({ lights }) => lights[0].brightness > 0.1],
  [
    'mode-0',
    [
      { type: 'led', pin: 'P3.1' },
      { type: 'led', pin: 'P2' },
    ],
    ({ lights }) => lights[0].brightness > 0.1,
  ],
  [
    'lcd',
    [{ type: 'hd44780', rs: 'P2.0', e: 'P2.1', data: pinsOf(2, 4, 5, 6, 7) }],
    ({ lines }) => /^Round \d{5}/.test(lines[0]),
  ],
  ['oled', [{ type: 'ssd1306', scl: 'P1.0', sda: 'P1.1' }], ({ pixels }) => /[^0]/.test(pixels)],
  ['interpreter', [], undefined],
] as const;

/** Ten emulated minutes with no board, since ucsim has none. Undefined if the firmware halts before that. */
function compare(name, image) {
  const run = timeRun(image, '--chip', '8052', '--time', '600s');
  return run.stop === 'time' ? againstUcsim(name, ucsimRate(image), run) : undefined;
}

function summarise(what, rows) {
  const sorted = rows.toSorted((a, b) => a.ratio - b.ratio);
  const middle = (sorted.length - 1) / 2;
  const median = (sorted[Math.floor(middle)].ratio + sorted[Math.ceil(middle)].ratio) / 2;
  return Object.entries({ median, worst: sorted[0].ratio }).map(([kind, ratio]) => ({
    figure: `Against ucsim: the ${kind} of ${rows.length} ${what}`,
    measured: `${Math.floor(ratio)} times`,
    target: `${TARGETS[kind]} times`,
    met: ratio >= TARGETS[kind],
  }));
}

/** As the debugger starts by default: with all checks, history and waveforms, and here with all views in sight. */
async function inDebugger([name, parts, isAtWork], image) {
  const board = writeScratch('board.json', JSON.stringify({ parts }));
  const times = await speedWithViews(image, { chip: '8052', board, speed: 'max' }, async (client) => {
    const { parts } = await client.request('probe51/board', {});
    return isAtWork?.(parts[0].drawn) ?? true;
  });
  return {
    figure: `In the debugger, on its board: ${name}`,
    measured: `${times.toFixed(0)} times real time`,
    target: `${TARGETS.timesRealTime} times`,
    met: times >= TARGETS.timesRealTime,
  };
}

function compareFolder(folder) {
  const names = readdirSync(folder).filter((name) => /\.(hex|ihx)$/i.test(name));
  const rows = names.flatMap((name) => compare(name, join(folder, name)) ?? []);
  return [...rows, ...summarise('images that keep running', rows)];
}

export default async function () {
  const images = WORKLOADS.map(([name]) => buildWorkload(name));
  const bare = WORKLOADS.map(([name], index) => compare(name, images[index]));
  const rows = [...bare, ...summarise('kinds of firmware', bare)];
  for (const [index, workload] of WORKLOADS.entries()) rows.push(await inDebugger(workload, images[index]));
  return [...rows, ...(process.env.IMAGES ? compareFolder(process.env.IMAGES) : [])];
}

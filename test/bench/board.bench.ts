import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { program } from '../adapter/dap/panel/client';
import { CLI, scratchFolder } from '../support/tools';
import { speedWithViews } from './views';
import { secondsOf } from './workload';

const STATION = [
  { type: 'ssd1306', scl: 'P1.0', sda: 'P1.1' },
  { type: 'seven-segment', segments: 'P2', digits: ['P3.4', 'P3.5', 'P3.6', 'P3.7'], active: 'high' },
  { type: 'ds18b20', pin: 'P1.2', celsius: 23 },
  { type: 'dht11', pin: 'P1.3', humidity: 61 },
  { type: 'hc-sr04', trigger: 'P1.4', echo: 'P1.5', centimetres: 20 },
];

function stationSpeed(speed) {
  const board = join(scratchFolder(), 'board.json');
  writeFileSync(board, JSON.stringify({ parts: STATION }));
  const attributes = { chip: '8052', clock: '12MHz', checks: 'all', board, speed };
  return speedWithViews(join(__dirname, 'workloads', 'weather-station.c'), attributes, async (client) => {
    const [oled, digits] = (await client.request('probe51/board', {})).parts;
    return digits.drawn.text === '2361' && /[^0]/.test(oled.drawn.pixels);
  });
}

/** The best of five, with an LED on another port and with no board. */
function costOfIdleLed() {
  const source = 'again: cpl P1.0\ninc a\nsjmp again';
  const paths = [program(source, { parts: [{ type: 'led', pin: 'P2.0' }] }), program(source)];
  const run = (path) =>
    execFileSync(process.execPath, [CLI, 'run', path, '--chip', '8052', '--time', '3000s'], {
      input: '',
      stdio: 'pipe',
    });
  const rounds = Array.from({ length: 5 }, () => paths.map((path) => secondsOf(() => run(path))));
  const [wired, bare] = paths.map((_, index) => Math.min(...rounds.map((round) => round[index])));
  return wired / bare;
}

export default async function () {
  const [paced, unpaced, cost] = [await stationSpeed(1), await stationSpeed('max'), costOfIdleLed()];
  const busy = 'An OLED, digits and three sensors, all checks and views';
  return [
    {
      figure: `${busy}, at speed 1`,
      measured: `${paced.toFixed(2)}×`,
      target: 'real time, within 5 %',
      met: Math.abs(paced - 1) < 0.05,
    },
    { figure: `${busy}, at full speed`, measured: `${unpaced.toFixed(1)}×`, target: '20×', met: unpaced >= 20 },
    {
      figure: 'Bit-banging beside an idle LED, against no board',
      measured: `${cost.toFixed(2)}× the time`,
      target: 'under 1.2×',
      met: cost < 1.2,
    },
  ];
}

import { millionEdges, program, runUntil } from '../adapter/dap/panel/client';
import { refreshViews, speedWithViews } from './views';

/** Four CCU channels of PWM at 62.5 kHz, the UART sending at 112,500 baud from its interrupt, and a CPU that never idles. */
const BUSY = program(
  `count   data 30h
        ljmp main
        org 23h
        clr TI
        inc count
        mov SBUF,count
        reti
main:   mov SP,#5Fh
        mov count,#0
        mov P1M1,#02h
        mov P2M1,#0
        mov TOR2H,#1
        mov TOR2L,#0FFh
        ${[...'ABCD'].map((name) => `mov OCR${name}L,#100\n mov CCCR${name},#1`).join('\n')}
        mov TCR21,#88h
        setb PLLEN
        jnb PLLEN,$
        orl TCR20,#02h
        mov BRGR0,#144
        mov BRGCON,#3
        mov IEN0,#90h
        mov SCON,#42h
        clr a
        mov r7,a
again:  add a,count
        rl a
        mov 31h,a
        djnz r7,again
        sjmp again`,
  { parts: ['P2.6', 'P1.6', 'P1.7', 'P2.1'].map((pin) => ({ type: 'led', pin })) },
);

/** The median of steps, each with what VS Code asks for the stack and the first three scopes, and with all views. */
async function stepWithViews() {
  const client = await runUntil(BUSY, 0.5e9, { clock: '18MHz' });
  const times = [];
  for (let step = 0; step < 101; step++) {
    const began = performance.now();
    const { frames } = await client.run('next');
    const refreshed = refreshViews(client);
    const { scopes } = await client.request('scopes', { frameId: frames[0].id });
    for (const { variablesReference } of scopes.slice(0, 3)) await client.request('variables', { variablesReference });
    await refreshed;
    times.push(performance.now() - began);
  }
  await client.close();
  return times.sort((a, b) => a - b)[50];
}

function speedWithPanel(speed) {
  return speedWithViews(BUSY, { clock: '18MHz', speed }, async (client, { hertz }) => {
    const { traces } = await client.request('probe51/waveform', { columns: 400 });
    return hertz === 18e6 && traces.length === 7;
  });
}

/** The slowest view, from all of a million edges down to a few. */
async function slowestView() {
  const client = await millionEdges();
  let slowest = 0;
  for (let span = 3e9; span > 1e4; span /= 2) {
    const began = performance.now();
    await client.request('probe51/waveform', { from: 0, span, columns: 800 });
    slowest = Math.max(slowest, performance.now() - began);
  }
  await client.close();
  return slowest;
}

export default async function () {
  const [paced, unpaced, millis] = [await speedWithPanel(1), await speedWithPanel('max'), await slowestView()];
  const step = await stepWithViews();
  const busy = '18 MHz with PWM and UART busy, all views in sight';
  return [
    {
      figure: 'A step with its stack, variables and all views (median)',
      measured: `${step.toFixed(1)} ms`,
      target: 'under 16 ms',
      met: step < 16,
    },
    {
      figure: `${busy}, at speed 1`,
      measured: `${paced.toFixed(2)}×`,
      target: 'real time, within 5 %',
      met: Math.abs(paced - 1) < 0.05,
    },
    { figure: `${busy}, at full speed`, measured: `${unpaced.toFixed(1)}×`, target: '20×', met: unpaced >= 20 },
    {
      figure: 'A view of a million edges, at the slowest zoom',
      measured: `${millis.toFixed(1)} ms`,
      target: 'under 16 ms',
      met: millis < 16,
    },
  ];
}

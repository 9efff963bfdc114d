import { Editor } from '../assembler/server/editor';
import { assembleFiles } from '../support/assemble';

/** Ten lines a routine. It stays within 64 kB up to 50,000 lines. */
function program(lines) {
  const routine = (n) => [
    `; Routine ${n}`,
    `limit${n} equ ${n % 200} + 1`,
    `routine${n}:`,
    `  mov r7,#limit${n} ; rounds`,
    `loop${n}: movx a,@dptr`,
    `  xrl P1,a`,
    `  inc dptr`,
    `  djnz r7,loop${n}`,
    `  pause`,
    `  jmp routine${n + 1}`,
  ];
  const routines = Array.from({ length: lines / 10 }, (_, n) => routine(n));
  return ['$MOD52', 'pause macro', 'nop', 'endm', ...routines.flat(), `routine${lines / 10}: ret`].join('\n');
}

async function medianMillis(action) {
  const times = [];
  for (let round = 0; round < 11; round++) {
    const start = performance.now();
    await action(round);
    times.push(performance.now() - start);
  }
  return times.sort((a, b) => a - b)[5];
}

export default async function () {
  const source = program(10_000);
  const editor = new Editor();
  await editor.start();
  // Keil's dialect takes the most passes.
  await editor.project({ 'main.a51': source });
  await editor.diagnostics('main.a51');
  const edit = await medianMillis(async (round) => {
    await editor.type('main.a51', `${source}\n sjmp missing${round}`);
    const diagnostics = await editor.diagnostics('main.a51');
    if (diagnostics.length !== 1) throw new Error(`Expected one diagnostic: ${JSON.stringify(diagnostics[0])}`);
  });
  await editor.stop();

  const assembling = (text) => medianMillis(() => assembleFiles({ 'main.a51': text }));
  const ratio = (await assembling(program(40_000))) / (await assembling(program(4000)));
  return [
    {
      figure: 'Diagnostics after an edit of 10,000 lines',
      measured: `${edit.toFixed(0)} ms`,
      target: '150 ms',
      met: edit <= 150,
    },
    {
      figure: 'Assembling ten times the lines',
      measured: `${ratio.toFixed(1)} times as long`,
      target: 'about 10, at most 15',
      met: ratio <= 15,
    },
  ];
}

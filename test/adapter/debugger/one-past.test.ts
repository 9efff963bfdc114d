import assert from 'node:assert/strict';
import { CODE } from '@probe51/emulator';
import fc from 'fast-check';
import { Coordinates } from '../../../adapter/src/dap/coordinates';
import { Output } from '../../../adapter/src/dap/output';
import { remarkOnRewrittenCode } from '../../../adapter/src/dap/remarks';
import { openTarget } from '../../../adapter/src/launch';
import { sourceFile } from '../../support/dap';
import { sweep } from '../../support/sweep';
import { openSession, stopAfter } from './busy-chip';

/** The bits of `mode` make it slower, earn two findings, and send at a rate that the terminal is not set to. */
const PROGRAM = sourceFile(
  'moody.asm',
  `mode    DATA 20h
rounds  DATA 30h
        mov rounds,#0
        mov TMOD,#20h
        mov TH1,#0FFh
        mov TL1,#0FFh
        mov SCON,#40h
        setb TR1
again:  inc rounds
        jnb mode.0,first
        mov R7,#5
        djnz R7,$
first:  acall work
        jnb mode.1,patched
        mov 0C3h,#1
        nop
patched: mov R6,#1
        jnb mode.2,second
        mov SBUF,rounds
second: mov A,rounds
        cjne A,#5,again
        mov 0C4h,#1
        sjmp again
work:   nop
third:  ret
        END
`,
);
const OPTIONS = { chip: '8052', clock: 1e6, baud: 9600, checks: 'basic' };
const [MODE, ROUNDS] = [0x20, 0x30];

const LABELS = ['first', 'second', 'third', 'patched'];
const HIT_COUNTS = {
  '2': (hit) => hit === 2,
  '%3': (hit) => hit % 3 === 0,
  '>=4': (hit) => hit >= 4,
  '<3': (hit) => hit < 3,
};
const CONDITIONS = { 'rounds & 1': (rounds) => rounds % 2 === 1, 'rounds % 6 == 0': (rounds) => rounds % 6 === 0 };
/** Set at the launch. The first ends every run soon. */
const FIRST_BREAKPOINTS = [
  { label: 'again', condition: 'rounds % 6 == 0' },
  { label: 'patched', isLog: true },
];

const granularity = fc.constantFrom('line', 'instruction');
const anAction = fc.oneof(
  { weight: 4, arbitrary: fc.record({ run: fc.constant(true) }) },
  fc.record({ step: fc.constantFrom('in', 'over'), granularity }),
  fc.record({ stepBack: granularity }),
  { weight: 2, arbitrary: fc.record({ reverse: fc.constant(true) }) },
  fc.record({ travel: fc.double({ min: 0, max: 1, noNaN: true }) }),
  { weight: 2, arbitrary: fc.record({ mode: fc.integer({ min: 0, max: 7 }) }) },
  fc.oneof(fc.record({ patch: fc.constantFrom(1, 2) }), fc.record({ reset: fc.constant(true) })),
  fc.record({
    breakpoint: fc.record({
      label: fc.constantFrom(...LABELS),
      hitCondition: fc.constantFrom(...Object.keys(HIT_COUNTS)),
      condition: fc.constantFrom(undefined, 'rounds & 1'),
      isLog: fc.boolean(),
    }),
  }),
);

const gist = (text) => /log \d+ \d+|moody.asm:\d+: warning|terminal is set|flash has been rewritten/.exec(text)?.[0];
const inOrder = (told) => told.map(({ at, text }) => `${String(at).padStart(12)} ${text}`).sort();

/** What a chip with no history tells up to a time, and where it would stop. The breakpoints are modelled here. */
async function freshRun(inputs, breakpoints, end) {
  const target = await openTarget({ program: PROGRAM, ...OPTIONS });
  const { machine, program } = target;
  const { scheduler, memory, cpu } = machine;
  const [told, stops] = [[], []];
  const tell = (text) => told.push({ at: scheduler.nanos, text });
  const patched = program.findLabel('patched');
  const counts = breakpoints.map(() => 0);
  let began = -1;
  const reach = (pc) => {
    const at = scheduler.nanos;
    if (at === began) return;
    began = at;
    for (const [id, { label, since, condition, hitCondition, isLog }] of breakpoints.entries()) {
      const isThere = pc === program.findLabel(label) && (pc !== patched || memory.code[patched + 1] === 1);
      if (!isThere || at <= since || (condition && !CONDITIONS[condition](memory.cells[ROUNDS]))) continue;
      if (hitCondition && !HIT_COUNTS[hitCondition](++counts[id])) continue;
      if (isLog) tell(`log ${id} ${memory.cells[ROUNDS]}`);
      else stops.push({ at, backTo: at });
    }
  };
  machine.traps.execute.create(reach, { brief: true }).armAll();
  target.uart.listen((byte) => tell(`uart ${byte}`));
  target.board.terminal.notices.listen((notice) => tell(gist(notice)));
  target.findings.added.listen(({ line }) => {
    tell(`moody.asm:${line}: warning`);
    stops.push({ at: scheduler.nanos, backTo: began });
  });
  for (const { at, input } of inputs.filter(({ at }) => at <= end)) {
    machine.run(at);
    reach(cpu.pc);
    machine.apply(input);
    if (memory.code[patched + 1] !== 1 && !told.some(({ text }) => text.startsWith('flash')))
      tell('flash has been rewritten');
  }
  machine.run(end);
  reach(cpu.pc);
  return { told, stops };
}

async function tellsWhatAFreshRunTells(actions) {
  const session = await openSession(PROGRAM, OPTIONS);
  const { machine, program, history } = session;
  const now = () => machine.scheduler.nanos;
  let [told, inputs] = [[], []];
  const breakpoints = [];

  const output = new Output(() => {}, new Coordinates({}));
  output['console'].write = (_, text) => gist(text) && told.push({ at: now(), text: gist(text) });
  output.follow(session);
  remarkOnRewrittenCode(session, output);
  session.target.uart.listen((byte) => told.push({ at: now(), text: `uart ${byte}` }));

  const set = (wanted) => {
    const id = breakpoints.push({ ...wanted, since: now() }) - 1;
    const trigger = session.breakpoints.createTrigger({ ...wanted, logMessage: wanted.isLog && `log ${id} {rounds}` });
    const { code } = session.breakpoints;
    code.replace([...code.all, { id, reason: 'breakpoint', addresses: [program.findLabel(wanted.label)], trigger }]);
  };
  const edit = (input) => {
    inputs = [...inputs.filter(({ at }) => at <= now()), { at: now(), input }];
    told = told.filter(({ at }) => at <= now());
    for (const each of breakpoints) each.since = Math.min(each.since, now());
    session.redirect(input, { reason: 'goto' });
  };
  FIRST_BREAKPOINTS.forEach(set);
  session.breakpoints.events.checks = true;
  await stopAfter(session, () => session.enter());

  const patched = program.findLabel('patched');
  for (const action of actions) {
    const origin = now();
    if (action.run) await stopAfter(session, () => session.resume());
    if (action.step) await stopAfter(session, () => session.step(action.step, action.granularity));
    if (action.stepBack) await stopAfter(session, () => session.stepBack(action.stepBack));
    if (action.reverse) await stopAfter(session, () => session.reverseContinue());
    if (action.travel !== undefined) await session.travelTo(Math.floor(action.travel * history.latest));
    if (action.mode !== undefined) edit({ kind: 'write', cell: MODE, bytes: [action.mode] });
    // These edits take the present instruction away, and a hit on it with that. So they are made between breakpoints.
    while ((action.patch || action.reset) && program.labels.some(({ address }) => address === machine.cpu.pc))
      await stopAfter(session, () => session.step('in', 'instruction'));
    if (action.patch) edit({ kind: 'write', cell: CODE + patched + 1, bytes: [action.patch] });
    if (action.reset) edit({ kind: 'reset', cause: 'external' });
    if (action.breakpoint) set(action.breakpoint);
    assert.notEqual(session.lastStop.exception, 'internal-error', session.lastStop.text);
    assert.equal(program.lineAt(patched) !== undefined, machine.memory.code[patched + 1] === 1);
    if (!action.run && !action.reverse) continue;
    const { stops } = await freshRun(inputs, breakpoints, Math.max(origin, now()));
    const expected = action.run
      ? stops.find(({ at }) => at > origin)?.at
      : (stops.findLast(({ at, backTo }) => at <= origin && backTo < origin)?.backTo ?? 0);
    assert.equal(now(), expected);
  }
  const end = history.latest;
  do await stopAfter(session, () => session.resume());
  while (now() <= end || session.lastStop.reason !== 'breakpoint');
  assert.deepEqual(inOrder(told), inOrder((await freshRun(inputs, breakpoints, now())).told));
}

describe('one past', () => {
  it('counts the hits that a jump into the future passes', () => {
    const breakpoint = { label: 'first', hitCondition: '%3' };
    const run = { run: true };
    return tellsWhatAFreshRunTells([
      run,
      run,
      { stepBack: 'line' },
      { travel: 0 },
      { breakpoint },
      { travel: 0.4 },
      run,
    ]);
  });

  it('tells, and stops at, what a fresh run with the surviving inputs does, after any runs, steps, returns and edits', () =>
    fc.assert(fc.asyncProperty(fc.array(anAction, { minLength: 20, maxLength: 40 }), tellsWhatAFreshRunTells), {
      seed: 15,
      numRuns: sweep(25),
    }));
});

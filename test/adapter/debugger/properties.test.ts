import assert from 'node:assert/strict';
import { ACC, CY, DPL, PSW, SP, findPin } from '@probe51/emulator';
import fc from 'fast-check';
import { History } from '../../../adapter/src/debugger/history';
import { Listing } from '../../../adapter/src/debugger/listing';
import { InterruptStatistics } from '../../../adapter/src/debugger/measurements/interrupts';
import { stackFrames } from '../../../adapter/src/debugger/stack';
import { openTarget } from '../../../adapter/src/launch';
import { sweep } from '../../support/sweep';
import { BUSY, openSession, runTo, stopAfter } from './busy-chip';

const byte = fc.integer({ min: 0, max: 255 });
const anInput = fc.oneof(
  fc.record({ kind: fc.constant('uart'), bytes: fc.array(byte, { minLength: 1, maxLength: 4 }) }),
  fc.record({ kind: fc.constant('pin'), pin: fc.constantFrom(0, 1, 2, 3, 11, 12), level: fc.constantFrom(0, 1, 'z') }),
  fc.record({ kind: fc.constant('volts'), pin: fc.constantFrom(4, 5), volts: fc.constantFrom(0.2, 1.5, 3) }),
  fc.record({ kind: fc.constant('write'), cell: fc.constantFrom(0x30, ACC), bytes: fc.tuple(byte) }),
  fc.record({ kind: fc.constant('raise'), source: fc.constant('timer0') }),
  fc.record({ kind: fc.constant('reset'), cause: fc.constantFrom('external', 'power-on', 'watchdog') }),
);
const granularity = fc.constantFrom('line', 'instruction');
const forwards = fc.oneof(
  fc.record({ run: fc.integer({ min: 1, max: 6e6 }) }),
  fc.record({ step: fc.constantFrom('in', 'over'), granularity }),
  fc.record({ resume: fc.constant(true) }),
  fc.record({ codeAt: fc.array(fc.nat(), { maxLength: 3 }), hitCondition: fc.constantFrom(undefined, '%3') }),
  fc.record({
    dataAt: fc.constantFrom(0x30, 0x31, 0x62, ACC, SP, DPL, PSW),
    access: fc.constantFrom('read', 'write', 'readWrite'),
  }),
  fc.record({ filters: fc.boolean() }),
  fc.record({ inspect: fc.constant(true) }),
);
const backwards = fc.oneof(
  fc.record({ stepBack: granularity }),
  fc.record({ reverse: fc.constant(true) }),
  fc.record({ travel: fc.double({ min: 0, max: 1, noNaN: true }) }),
);

async function perform(session, action) {
  const { breakpoints, program, machine, history } = session;
  if (action.run) await runTo(session, machine.scheduler.nanos + action.run);
  if (action.run % 2) history.checkpoint();
  if (action.step) await stopAfter(session, () => session.step(action.step, action.granularity));
  if (action.resume) await stopAfter(session, () => session.runToInterrupt());
  if (action.stepBack) await stopAfter(session, () => session.stepBack(action.stepBack));
  if (action.reverse) await stopAfter(session, () => session.reverseContinue());
  if (action.travel !== undefined) await session.travelTo(Math.floor(action.travel * history.latest));
  if (action.input) session.apply(action.input);
  if (action.codeAt) {
    const addresses = action.codeAt.map((n) => program.lines[n % program.lines.length].start);
    breakpoints.code.replace([{ id: 1, reason: 'breakpoint', addresses, trigger: breakpoints.createTrigger(action) }]);
  }
  if (action.dataAt) {
    const place = { cells: [action.dataAt], bit: action.dataAt === PSW ? Math.log2(CY) : undefined };
    breakpoints.data.replace([{ name: 'watched', place, access: action.access }]);
  }
  if (action.filters !== undefined) {
    const { filters } = action;
    Object.assign(breakpoints.events, {
      interrupts: filters ? machine.chip.interrupts : [],
      resets: filters,
      checks: filters,
    });
  }
  if (action.inspect) {
    stackFrames(session.target);
    new Listing(session.target).rows(machine.cpu.pc, -5, 10);
    for (let cell = 0; cell < 0x400; cell++) machine.bus.peek(cell);
  }
  assert.notEqual(session.lastStop?.exception, 'internal-error', session.lastStop?.text);
}

/** `exactNanos` may hold where a sleep was cut into runs, which is no longer of account once time has moved on. */
function stateOf({ state, scheduler }) {
  const snapshot = state.save();
  return { ...snapshot, time: { ...snapshot.time, exactNanos: scheduler.nanos } };
}

/** The state of a machine that no debugger has touched, given the same inputs at the same times. */
async function freshState(inputs, nanos) {
  const { machine } = await openTarget({ program: BUSY, checks: 'all' });
  new InterruptStatistics(machine);
  for (const { at, input } of inputs.filter(({ at }) => at <= nanos)) {
    machine.run(at);
    machine.apply(input);
  }
  machine.run(nanos);
  return stateOf(machine);
}

function staysOnCourse(action, seed) {
  const property = fc.asyncProperty(fc.array(action, { minLength: 25, maxLength: 40 }), async (actions) => {
    const session = await openSession(BUSY);
    const { scheduler } = session.machine;
    let inputs = [];
    for (const [index, each] of actions.entries()) {
      if (each.input) inputs = [...inputs.filter(({ at }) => at <= scheduler.nanos), { at: scheduler.nanos, ...each }];
      await perform(session, each);
      const wentBack = each.stepBack || each.reverse || each.travel !== undefined;
      if (wentBack || index === actions.length - 1)
        assert.deepEqual(stateOf(session.machine), await freshState(inputs, scheduler.nanos));
    }
  });
  return fc.assert(property, { seed, numRuns: sweep(12), endOnFailure: true });
}

describe('the debugger, with the peripherals busy and random inputs', () => {
  const input = fc.record({ input: anInput });

  it('changes neither what firmware computes nor when, by any breakpoint, step or inspection', () =>
    staysOnCourse(fc.oneof({ arbitrary: forwards, weight: 5 }, input), 51));

  it('goes back to exactly what a fresh run has at that time', () =>
    staysOnCourse(fc.oneof({ arbitrary: forwards, weight: 3 }, input, backwards), 52));
});

describe('history', () => {
  async function smallHistory(limits) {
    const target = await openTarget({ program: BUSY, checks: 'off' });
    return { machine: target.machine, history: new History(target, limits) };
  }

  it('keeps its start and recent checkpoints, and thins those between', async () => {
    const { history } = await smallHistory({ checkpoints: 20, inputBytes: Infinity });
    const times = Array.from({ length: 500 }, (_, n) => {
      history.run((n + 1) * 1e5);
      history.checkpoint();
      return history.latest;
    });
    const kept = [...new Set(times.map((nanos) => history.checkpointAt(nanos).nanos))];
    assert.equal(kept.length, 20);
    assert.equal(kept[0], 0);
    assert.deepEqual(kept.slice(-3), times.slice(-3));
  });

  it('gives up its start when the inputs outgrow their limit, and still replays the rest', async () => {
    const session = await smallHistory({ checkpoints: 20, inputBytes: 5000 });
    const { history, machine } = session;
    for (let n = 1; n <= 200; n++) {
      history.run(n * 1e5);
      machine.apply({ kind: 'pin', pin: findPin(machine.chip, 'P0.1'), level: n & 1 });
      if (n % 7 === 0) history.checkpoint();
    }
    const present = stateOf(machine);
    assert.ok(history.earliest > 1.5e7 && history.earliest < history.latest);
    history.restore(history.checkpointAt(history.earliest));
    await runTo(session, history.latest);
    assert.deepEqual(stateOf(machine), present);
  });
});

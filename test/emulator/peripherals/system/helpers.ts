import assert from 'node:assert/strict';
import { systemOf } from '../../../../emulator/src/peripherals/system';
import { boot, type Bench } from '../../../support/bench';

export const US = 1e3;
export const MS = 1e6;
export const SECOND = 1e9;

export const FEED = 'mov WFEED1,#0A5h \n mov WFEED2,#5Ah';

export function writeXdata(name, value) {
  return `mov dptr,#${name} \n mov a,#${value} \n movx @dptr,a`;
}

/** Runs `code` after power-on only: any later reset ends at the label `again`. */
export function once(code) {
  return `jbc 0,again \n setb 0 \n ${code} \n sjmp $ \n again: sjmp $`;
}

/** A program with one interrupt handler, at the label `handler`. */
export function withHandler(vector, handler, main) {
  return `ljmp main \n org ${vector} \n handler: ${handler} \n reti \n org 100h \n main: ${main} \n done: sjmp $`;
}

export function setVdd(chip: Bench, volts) {
  chip.machine.apply({ kind: 'vdd', volts });
  return chip;
}

export function statusOf(chip: Bench) {
  return systemOf(chip.machine).status;
}

export function summaryOf(chip: Bench, group) {
  return chip.machine.summaries.get(group)();
}

/** The resets from now on. */
export function resetsOf(chip: Bench) {
  const resets = [];
  chip.machine.resets.listen((cause) => resets.push({ cause, nanos: chip.nanos }));
  return resets;
}

export function assertNear(actual, expected, tolerance) {
  assert.ok(Math.abs(actual - expected) <= tolerance, `${actual} is not within ${tolerance} of ${expected}`);
}

/** Runs the code, and then waits for 10 ms. */
export function run(code, options?) {
  return boot(`${code} \n sjmp $`, options).runFor(10 * MS);
}

/** `scene(true)` makes the mistake, and `scene(false)` only comes near it. */
export function itReports(id, title, message: RegExp, scene: (wrong: boolean) => Bench) {
  it(`reports ${title}`, () => {
    const { findings } = scene(true);
    assert.ok(findings.length > 0, 'nothing was reported');
    assert.equal(findings[0].id, id);
    assert.match(findings[0].message, message);
    assert.deepEqual(scene(false).findings, []);
  });
}

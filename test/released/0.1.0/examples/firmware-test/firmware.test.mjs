// Run it with: npx mocha firmware.test.mjs
import assert from 'node:assert/strict';
import { join } from 'node:path';
import { afterEach, beforeEach, describe, it } from 'mocha';
import { load } from 'probe51';

describe('the press counter', () => {
  let firmware;

  beforeEach(async () => {
    firmware = await load(join(import.meta.dirname, 'firmware.asm'));
    firmware.drive('P1.4', 1);
    firmware.runUntil('idle');
  });
  afterEach(() => assert.deepEqual(firmware.findings, []));

  function hold(level) {
    firmware.drive('P1.4', level);
    firmware.runFor('10ms');
  }

  it('lights the LED while the button is down', () => {
    hold(0);
    assert.equal(firmware.pin('P2.0'), 0);
    hold(1);
    assert.equal(firmware.pin('P2.0'), 1);
  });

  it('counts, stores and sends each press', () => {
    for (const level of [0, 1, 0, 1]) hold(level);
    assert.equal(firmware.read('presses'), 2);
    assert.equal(firmware.read('E:0'), 2);
    assert.equal(firmware.receive(), '12');
  });

  it('writes 11 as B', () => {
    assert.equal(firmware.call('to_digit', { A: 11 }).A, 'B'.charCodeAt(0));
  });
});

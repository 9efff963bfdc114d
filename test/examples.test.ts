import assert from 'node:assert/strict';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { project } from './adapter/cli/project';
import { ROOT, describeWith } from './support/tools';

const EXAMPLES = join(ROOT, 'examples');
const PRINTS = {
  'bit-banged-i2c': /^Kept in a 24C02/,
  blink: /^Hello from the P89LPC9321\s+LED on\s+LED off/,
  comparator: /^HL$/,
  eeprom: /^1$/,
  flash: /^OK$/,
  'hello-c': /12! = 479001600/,
  'i2c-eeprom': /^I2C ok/,
  macros: /5 4 3 2 1 lift-off!/,
  'spi-memory': /^SPI ok/,
  watchdog: /^\.{20}W$/,
};

/** The tutorial's program is meant to have a finding, which tutorial.test.ts expects. */
function itRunsEach(extension) {
  for (const path of readdirSync(EXAMPLES, { recursive: true, encoding: 'utf8' }).filter(
    (file) => file.endsWith(extension) && !file.startsWith('tutorial'),
  )) {
    it(`runs ${path} with no finding`, () => {
      const args = ['run', join(EXAMPLES, path), '--time', '1.2s', '--checks', 'all', '--strict'];
      const { status, stdout, stderr } = project({}).probe51(...args);
      assert.equal(status, 0, stderr);
      const expected = PRINTS[path.split(/[/\\]/)[0]];
      if (expected) assert.match(stdout, expected);
    });
  }
}

describe('the assembly examples', () => itRunsEach('.asm'));
describeWith(['sdcc'], 'the C examples', () => itRunsEach('.c'));

import assert from 'node:assert/strict';
import { P, breadboard, each, waitMillis } from './breadboard';
import { ACK, DRIVER, NACK, read, readOn, start, write } from './drivers/i2c';

const eeprom = (type, more = {}) => ({ type, scl: P(1, 2), sda: P(1, 3), ...more });
const run = (parts, main) => breadboard([parts].flat(), main, DRIVER).kept();

describe('24-series EEPROM', () => {
  it('is erased to FFh, and reads back a written byte', () => {
    assert.deepEqual(run(eeprom('24c02'), write(0xa0, 0x10, 0x5a) + read(3, 0xa0, 0x0f)), [0xff, 0x5a, 0xff]);
  });

  it('answers only to its strapped address', () => {
    assert.deepEqual(run(eeprom('24c02', { address: 5 }), each('probe', 0xa0, 0xaa, 0xba)), [NACK, ACK, NACK]);
  });

  it('does not acknowledge during the 5 ms write cycle', () => {
    const poll = each('probe', 0xa0);
    const main = `${start(0xa0, 0, 1)} lcall stop\n${poll}${waitMillis(4)}${poll}${waitMillis(1)}${poll}`;
    assert.deepEqual(run(eeprom('24c02'), main), [NACK, NACK, ACK]);
  });

  it('starts no write cycle for an address alone, nor without a stop', () => {
    const main = `${start(0xa0, 7)} lcall stop\n${each('probe', 0xa0)}${start(0xa0, 7, 0x11)}${read(1, 0xa0, 7)}`;
    assert.deepEqual(run(eeprom('24c02'), main), [ACK, 0xff]);
  });

  for (const [type, page, ...high] of [
    ['24c02', 8],
    ['24c16', 16],
    ['24c32', 32, 0],
    ['24c256', 64, 0],
  ]) {
    it(`wraps a write round within the ${page}-byte page of a ${type}`, () => {
      const main =
        write(0xa0, ...high, page - 1, 1, 2, 3) + read(2, 0xa0, ...high, page - 1) + read(2, 0xa0, ...high, 0);
      assert.deepEqual(run(eeprom(type), main), [1, 0xff, 2, 3]);
    });
  }

  it('reports a short write that passes the end of its page, and none that ends there', () => {
    const writing = (address) => breadboard([eeprom('24c02')], write(0xa0, address, 1, 2), DRIVER).runTo('done');
    assert.match(writing(15).findings[0].message, /2 bytes from 000Fh runs past .* wraps round to 0008h/);
    assert.deepEqual(writing(14).findings, []);
  });

  it('reads on from the last byte to the first, and then from the current address', () => {
    const main = write(0xa0, 0, 1, 2) + write(0xa0, 0xff, 9) + read(2, 0xa0, 0xff) + readOn(1);
    assert.deepEqual(run(eeprom('24c02'), main), [9, 1, 2]);
  });

  it('takes the block of a 24c08 from the device address', () => {
    const main = write(0xa6, 0, 0x77) + read(1, 0xa0, 0) + read(2, 0xa4, 0xff) + each('probe', 0xa8);
    assert.deepEqual(run(eeprom('24c08'), main), [0xff, 0xff, 0x77, NACK]);
  });

  it('ignores the address bits that a 24c32 lacks', () => {
    assert.deepEqual(run(eeprom('24c32'), write(0xa0, 0xf2, 0x34, 0x42) + read(1, 0xa0, 0x02, 0x34)), [0x42]);
  });

  it('shares the bus with another', () => {
    const main = write(0xa0, 0, 0x0f) + write(0xa2, 0, 0xf0) + read(1, 0xa0, 0) + read(1, 0xa2, 0);
    assert.deepEqual(run([eeprom('24c02'), eeprom('24c02', { address: 1 })], main), [0x0f, 0xf0]);
  });

  it('goes on rightly from a snapshot taken at any moment', () => {
    const bench = breadboard([eeprom('24c02')], write(0xa0, 2, 0x5a, 0xc3) + read(2, 0xa0, 2), DRIVER);
    const snapshots = Array.from({ length: 150 }, () => bench.runFor(39_000).machine.state.save());
    for (const snapshot of snapshots.reverse()) {
      bench.machine.state.restore(snapshot);
      assert.deepEqual(bench.kept(), [0x5a, 0xc3]);
    }
    bench.machine.state.restore(snapshots.at(-1));
    assert.equal(bench.shown().bytes.slice(4, 8), 'ffff');
  });
});

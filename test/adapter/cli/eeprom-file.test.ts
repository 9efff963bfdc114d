import assert from 'node:assert/strict';
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, lstatSync, readFileSync, readdirSync, rmSync, symlinkSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { Signal } from '@probe51/emulator';
import { openTarget } from '../../../adapter/src/launch';
import { EepromFile } from '../../../adapter/src/launch/eeprom-file';
import { finishSaves } from '../../../adapter/src/launch/pending-saves';
import { randomSource } from '../../support/random-program';
import { sweep } from '../../support/sweep';
import { CLI, ROOT } from '../../support/tools';
import { project } from './project';

const COUNTER = readFileSync(join(ROOT, 'examples', 'eeprom', 'eeprom.asm'));
/** Fills the whole EEPROM with one value after another. */
const FILLER =
  'again: inc r7\nmov DEECON,#31h\nmov DEEDAT,r7\nmov DEEADR,#0\nwait: mov a,DEECON\njnb acc.7,wait\nsjmp again';
/** Saves without a pause, slowly and by halves, so that most kills fall inside a save. It says when one begins. */
const HURRY = `const [fs, every] = [require('fs'), setInterval];
globalThis.setInterval = (action) => every(action, 0);
const write = fs.writeFileSync;
fs.writeFileSync = (file, content, options) => {
  if (content.length !== 512) return write(file, content, options);
  write(file, content.subarray(0, 256));
  fs.writeSync(1, 'saving');
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 10);
  write(file, typeof file === 'number' ? content.subarray(256) : content, options);
};
require('module').syncBuiltinESMExports();`;

/** Counts in EEPROM byte 1, and sends each value once its write is over. */
const REPORTER = `mov P1M1,#0\nmov BRGR0,#30h\nmov BRGCON,#3\nmov SCON,#40h
again: inc r7\nmov DEECON,#0\nmov DEEDAT,r7\nmov DEEADR,#1\nwait: mov a,DEECON\njnb acc.7,wait
mov SBUF,r7\ncjne r7,#200,again\nspin: inc a\nsjmp spin`;
/** Dies as soon as it has shown something that matches, and saves nothing in the background. */
const dieAfter = (pattern) => `globalThis.setInterval = () => ({ unref() {} });
process.stdout.write = (data) => {
  require('fs').writeSync(1, data);
  if (${pattern}.test(data)) process.kill(process.pid, 'SIGKILL');
};`;
/** Dies where a save would make this call. */
const dieAt = (call) => `require('fs').${call} = () => process.kill(process.pid, 'SIGKILL');`;
/** As Windows does for a file that another program has open, it refuses this many renames, and perhaps writing too. */
const inUse = (renames, allowsWriting) => `const fs = require('fs');
const { renameSync, openSync } = fs;
let [left, now] = [${renames}, 0];
const refuse = (code) => { throw Object.assign(new Error(code), { code }); };
fs.renameSync = (from, to) => (to.endsWith('e.bin') && left-- > 0 ? refuse('EPERM') : renameSync(from, to));
fs.openSync = (path, flags, ...rest) => (flags === 'r+' && !${allowsWriting} ? refuse('EBUSY') : openSync(path, flags, ...rest));
Atomics.wait = (array, index, value, millis) => (now += millis);
performance.now = () => now;`;

describe('the EEPROM file', () => {
  for (const name of ['e.bin', 'e.hex']) {
    it(`is created, and carries the contents from run to run as ${name}`, () => {
      const folder = project({ 'a.asm': COUNTER });
      assert.deepEqual(
        [1, 2, 3].map(() => folder.probe51('run', 'a.asm', '--eeprom', name).stdout),
        ['1', '2', '3'],
      );
      if (name === 'e.bin') assert.equal(folder.read(name), `${'\0'.repeat(0x110)}\x03`.padEnd(512, '\0'));
      else assert.match(folder.read(name), /^:\w\w01[01]000(00)*03/m);
    });
  }

  for (const [what, name, content, message] of [
    ['of the wrong size', 'e.bin', 'x'.repeat(256), /256 bytes, but the EEPROM has 512/],
    ['with data beyond the EEPROM', 'e.hex', ':0102000001FC\n:00000001FF\n', /ends at 01FFh/],
    ['in Intel HEX but not named so', 'e.eep', ':0100000001FE\n:00000001FF\n', /Rename it to \.hex/],
    ['that is read-only', 'locked.bin', 'x'.repeat(512), /read-only/],
  ] as const) {
    it(`is refused and left untouched when ${what}`, () => {
      const folder = project({ 'a.asm': COUNTER, [name]: content });
      if (name === 'locked.bin') chmodSync(join(folder.cwd, name), 0o444);
      const { status, stderr } = folder.probe51('run', 'a.asm', '--eeprom', name);
      assert.deepEqual([status, folder.read(name)], [2, content]);
      assert.match(stderr, message);
    });
  }

  it('serves one run at a time', async () => {
    const folder = project({ 'a.asm': FILLER });
    const args = ['run', 'a.asm', '--eeprom', 'e.bin'];
    const { child, exited } = await folder.start(/Chip/, ...args);
    const second = folder.probe51(...args, '--time', '1ms');
    child.kill('SIGKILL');
    await exited;
    assert.deepEqual([second.status, /another run/.test(second.stderr)], [2, true]);
    assert.equal(folder.probe51(...args, '--time', '1ms').status, 0);
    assert.deepEqual(readdirSync(folder.cwd).sort(), ['a.asm', 'e.bin']);
  });

  for (const call of ['fchmodSync', 'fsyncSync', 'renameSync']) {
    it(`is as it was after a kill before a save's ${call}, and the next run clears the draft away`, () => {
      const old = 'x'.repeat(512);
      const files = { 'a.asm': COUNTER, 'die.cjs': dieAt(call), 'e.bin': old, 'idle.asm': 'sjmp $' };
      const { cwd, read, probe51 } = project(files);
      spawnSync(process.execPath, ['-r', './die.cjs', CLI, 'run', 'a.asm', '--eeprom', 'e.bin'], { cwd });
      assert.ok(readdirSync(cwd).includes('e.bin.saving'));
      // It has nothing to save, which would replace the draft anyway.
      assert.equal(probe51('run', 'idle.asm', '--eeprom', 'e.bin').status, 0);
      assert.deepEqual([read('e.bin'), readdirSync(cwd).sort()], [old, Object.keys(files)]);
    });
  }

  it('is not blocked by a lock whose process id now belongs to something else, nor by a draft', () => {
    const folder = project({
      'a.asm': 'sjmp $',
      'e.bin': 'x'.repeat(512),
      'e.bin.lock': `${process.pid}`,
      'e.bin.saving': 'y',
    });
    assert.equal(folder.probe51('run', 'a.asm', '--eeprom', 'e.bin').status, 0);
    assert.deepEqual(readdirSync(folder.cwd).sort(), ['a.asm', 'e.bin']);
  });

  (process.platform === 'win32' ? it.skip : it)('stays a link, though that leads to no file yet', () => {
    const folder = project({ 'a.asm': COUNTER, 'kept/other': '' });
    symlinkSync('kept/second', join(folder.cwd, 'e.bin'));
    symlinkSync('real.bin', join(folder.cwd, 'kept', 'second'));
    assert.deepEqual(
      [1, 2].map(() => folder.probe51('run', 'a.asm', '--eeprom', 'e.bin').stdout),
      ['1', '2'],
    );
    assert.ok(['e.bin', 'kept/second'].every((name) => lstatSync(join(folder.cwd, name)).isSymbolicLink()));
    assert.equal(folder.read('kept/real.bin').charCodeAt(0x110), 2);
  });

  it('holds each write that the firmware has told of when the run is killed', () => {
    const { cwd, read } = project({ 'a.asm': REPORTER, 'die.cjs': dieAfter('/./s') });
    const { stdout } = spawnSync(process.execPath, ['-r', './die.cjs', CLI, 'run', 'a.asm', '--eeprom', 'e.bin'], {
      cwd,
    });
    assert.ok(read('e.bin').charCodeAt(1) >= stdout.at(-1));
  });

  it('holds it when the debug adapter is killed too', async () => {
    const { cwd, read } = project({ 'a.asm': REPORTER, 'die.cjs': dieAfter('/"stdout"/') });
    const child = spawn(process.execPath, ['-r', './die.cjs', CLI, 'dap'], { cwd });
    const launch = { program: join(cwd, 'a.asm'), eeprom: join(cwd, 'e.bin') };
    Object.entries({ initialize: { adapterID: 'probe51' }, launch, configurationDone: {} }).forEach(
      ([command, args], seq) => {
        const request = JSON.stringify({ seq: seq + 1, type: 'request', command, arguments: args });
        child.stdin.write(`Content-Length: ${Buffer.byteLength(request)}\r\n\r\n${request}`);
      },
    );
    child.stdout.resume();
    await once(child, 'exit');
    assert.notEqual(read('e.bin').charCodeAt(1), 0);
  });

  describe('that another program has open', () => {
    function runWith(preload) {
      const folder = project({ 'a.asm': COUNTER, 'e.bin': '\0'.repeat(512), 'use.cjs': preload });
      const args = ['run', 'a.asm', '--eeprom', 'e.bin'];
      const { status, stderr } = spawnSync(process.execPath, ['-r', './use.cjs', CLI, ...args], {
        cwd: folder.cwd,
        encoding: 'utf8',
      });
      const state = () => [
        folder.read('e.bin').charCodeAt(0x110),
        readdirSync(folder.cwd).filter((name) => name.startsWith('e.bin.')),
      ];
      return { cwd: folder.cwd, status, stderr, state, again: () => folder.probe51(...args) };
    }

    it('is saved once that lets go, or in place if that is allowed', () => {
      for (const preload of [inUse(50, false), inUse(Infinity, true)]) {
        const { status, state } = runWith(preload);
        assert.deepEqual([status, state()], [0, [1, []]]);
      }
    });

    it('loses nothing if that never lets go', () => {
      const { status, stderr, state, again } = runWith(inUse(Infinity, false));
      assert.match(stderr, /another program has it open.*safe in .*e\.bin\.unsaved/);
      assert.deepEqual([status, state()], [2, [0, ['e.bin.unsaved']]]);
      assert.deepEqual([again().stdout, state()], ['2', [2, []]]);
    });

    it('is not replaced by the unsaved contents once the user has changed it', () => {
      const { cwd, state, again } = runWith(inUse(Infinity, false));
      utimesSync(join(cwd, 'e.bin.unsaved'), 1, 1);
      assert.match(again().stderr, /left .*e\.bin\.unsaved, but the file has changed since/);
      assert.deepEqual(state(), [0, ['e.bin.unsaved']]);
      rmSync(join(cwd, 'e.bin.unsaved'));
      assert.equal(again().stdout, '1');
    });
  });

  it('keeps any store of bytes', () => {
    const { cwd } = project({ 'e.hex': ':0100010007F7\n:00000001FF\n' });
    const store = { bytes: new Uint8Array(4), erased: 0xff, written: new Signal() };
    const file = new EepromFile(join(cwd, 'e.hex'), store);
    assert.deepEqual([...store.bytes], [0xff, 7, 0xff, 0xff]);
    assert.throws(() => new EepromFile(join(cwd, 'e.hex'), store), /another run/);
    file.keepUpToDate(() => true, assert.fail);
    store.bytes[3] = 9;
    store.written.emit();
    finishSaves();
    assert.match(readFileSync(join(cwd, 'e.hex'), 'utf8'), /^:04000000FF07FF09/);
    file.close();
  });

  it('is not saved over what something else has written meanwhile', async () => {
    const folder = project({ 'a.asm': FILLER });
    const target = await openTarget({
      program: join(folder.cwd, 'a.asm'),
      eeprom: join(folder.cwd, 'e.bin'),
      checks: 'off',
    });
    folder.write('e.bin', 'y'.repeat(512));
    target.machine.run(50e6);
    await assert.rejects(target.close(), /something else has changed this file/);
    assert.equal(folder.read('e.bin'), 'y'.repeat(512));
  });

  (process.platform === 'win32' ? it.skip : it)('keeps its old contents when the disk is full', () => {
    const old = ':0101100007E7\n:00000001FF\n';
    const { cwd, read } = project({ 'a.asm': COUNTER, 'e.hex': old });
    // A limit on the size of files, which the whole image is over, fails a write halfway as a full disk does.
    const command = 'ulimit -f 1; exec "$0" "$1" run a.asm --eeprom e.hex';
    const { status, stderr } = spawnSync('sh', ['-c', command, process.execPath, CLI], { cwd, encoding: 'utf8' });
    assert.match(stderr, /e\.hex: cannot write this file: the disk is full/);
    assert.deepEqual([status, read('e.hex'), readdirSync(cwd).sort()], [2, old, ['a.asm', 'e.hex']]);
  });

  it('is whole after each of many kills at random moments', async function () {
    this.timeout(300_000);
    const folder = project({ 'a.asm': FILLER, 'hurry.cjs': HURRY, 'e.bin': 'x'.repeat(512) });
    const random = randomSource(1);
    const seen = new Set();
    // On a slow disk the first kills may all come before any save has ended.
    for (let round = 0; round < sweep(100) || (seen.size < 2 && round < 100); round++) {
      const args = ['-r', './hurry.cjs', CLI, 'run', 'a.asm', '--eeprom', 'e.bin'];
      const child = spawn(process.execPath, args, { cwd: folder.cwd });
      const exited = once(child, 'exit');
      assert.match(String(await Promise.race([once(child.stdout, 'data'), exited])), /^saving/);
      await setTimeout(random.below(40));
      child.kill('SIGKILL');
      await exited;
      const image = folder.read('e.bin');
      assert.equal(image, image[0].repeat(512), `round ${round}`);
      seen.add(image);
    }
    assert.ok(seen.size > 1);
  });
});

import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { closeClients } from '../../../support/dap';
import { scratchFolder } from '../../../support/tools';
import { CLASSIC, program, stopAt } from './client';

const STORES = `dseg at 40h
face: ds 1
buffer: ds 4
  cseg at 0
  mov buffer,#0 ; @first
start: mov buffer,#7 ; @start
  mov face,#9 ; @store
  sjmp $ ; @end`;

const read = (client, space, address, count) => client.request('probe51/memory', { space, address, count });

describe('the memory editor', () => {
  afterEach(closeClients);

  it('offers the spaces that the chip has', async () => {
    const spacesOf = async (attributes) => {
      const { spaces } = await (await stopAt(program(STORES), 'start', attributes)).request('probe51/status', {});
      return spaces.map(({ name, size }) => `${name} ${size}`).join(', ');
    };
    assert.equal(await spacesOf({}), 'CODE 8192, IDATA 256, SFR 128, XDATA 512, EEPROM 512');
    assert.equal(await spacesOf({ chip: '8051' }), 'CODE 65536, IDATA 128, SFR 128, XDATA 65536');
  });

  it('reads bytes with their names, and nothing where the chip has nothing', async () => {
    const client = await stopAt(program(STORES), 'end', CLASSIC);
    assert.deepEqual((await read(client, 'CODE', 3, 3)).bytes, [0x75, 0x41, 7]);
    const { bytes, symbols } = await read(client, 'IDATA', 0x40, 2);
    assert.deepEqual(bytes, [9, 7]);
    assert.deepEqual(symbols, [
      { name: 'face', address: 0x40, size: 1 },
      { name: 'buffer', address: 0x41, size: 4 },
    ]);
    const sfrs = await read(client, 'SFR', 0x80, 5);
    assert.deepEqual(sfrs.bytes, [0xff, 7, 0, 0, null]);
    assert.equal(
      sfrs.symbols
        .map(({ name }) => name)
        .sort()
        .join(),
      'DPH,DPL,P0,SP',
    );
    assert.deepEqual((await read(client, 'IDATA', 0xff, 3)).bytes.slice(1), [null, null]);
  });

  it('marks what the last step changed, also when it is first opened', async () => {
    const client = await stopAt(program(STORES), 'start', CLASSIC);
    await client.run('next');
    assert.deepEqual((await read(client, 'IDATA', 0, 256)).changed, [0x41]);
    await client.run('next');
    assert.deepEqual((await read(client, 'IDATA', 0, 256)).changed, [0x40]);
  });

  it('writes each space, so that the firmware and the debugger see it', async () => {
    const client = await stopAt(program(STORES), 'start');
    const write = (space, address, value) => client.request('probe51/writeMemory', { space, address, bytes: [value] });
    await write('CODE', 5, 33);
    await write('IDATA', 0xf0, 1);
    await write('SFR', 0xf0, 2);
    await write('XDATA', 0xf0, 3);
    await write('EEPROM', 0xf0, 4);
    assert.ok(client.events('invalidated').length > 0);
    await client.run('next');
    const values = ['D:0x41', 'I:0xF0', 'B', 'X:0xF0', 'E:0xF0'].map((name) => client.number(name));
    assert.deepEqual(await Promise.all(values), [33, 1, 2, 3, 4]);
    assert.ok(await client.refusal('probe51/writeMemory', { space: 'EEPROM', address: 0x1ff, bytes: [1, 1] }));
    assert.equal(await client.number('E:0x1FF'), 0);
  });

  it('finds addresses and symbols as they are typed', async () => {
    const client = await stopAt(program(STORES), 'start');
    for (const [text, space, address] of [
      ['1a0', 'XDATA', 0x1a0],
      [' 0x10 ', 'XDATA', 0x10],
      ['0E3h', 'XDATA', 0xe3],
      ['face', 'IDATA', 0x40],
      ['FACE', 'IDATA', 0x40],
      ['start', 'CODE', 3],
      ['acc', 'SFR', 0xe0],
      ['TR0', 'SFR', 0x88],
      ['E:0x110', 'EEPROM', 0x110],
    ]) {
      assert.deepEqual(await client.request('probe51/locate', { text, space: 'XDATA' }), { space, address }, `${text}`);
    }
    const refusal = (text) => client.refusal('probe51/locate', { text, space: 'XDATA' });
    assert.match(await refusal('4000'), /XDATA has no address 4000/);
    assert.match(await refusal('nowhere'), /nowhere/);
    assert.match(await refusal('1 + 1'), /place|memory/);
  });

  it('breaks on a write that a function breakpoint names, beside the data breakpoints', async () => {
    const client = await stopAt(program(STORES), 'first');
    await client.breakAt('end');
    const set = (...names) =>
      client.request('setFunctionBreakpoints', { breakpoints: names.map((name) => ({ name })) });
    const watched = async () => (await read(client, 'IDATA', 0, 256)).watched;
    const { breakpoints } = await set('write I:0x40', 'Access I:0x41', 'read I:0x50', 'write nowhere', 'write');
    assert.deepEqual(
      breakpoints.map(({ verified }) => verified),
      [true, true, true, false, false],
    );
    assert.match(breakpoints[3].message, /nowhere/);
    assert.deepEqual(await watched(), [0x40, 0x41]);
    const [{ id }] = (await set('write I:0x40')).breakpoints;
    await client.request('setDataBreakpoints', { breakpoints: [] });
    assert.deepEqual(await watched(), [0x40]);
    const stop = await client.run('continue');
    assert.match(stop.description, /0x40 written by .*→ 9/);
    assert.ok(stop.hitBreakpointIds.includes(id));
  });

  it('names the registers of the chosen bank, and the top of the stack', async () => {
    const client = await stopAt(program('setb RS0\nmov SP,#10h\nsjmp $ ; @end'), 'end');
    const { symbols } = await read(client, 'IDATA', 0, 0x20);
    assert.equal(
      symbols.map(({ name, address }) => `${name}=${address}`).join(' '),
      'R0=8 R1=9 R2=10 R3=11 R4=12 R5=13 R6=14 R7=15 @SP=16',
    );
  });

  it('exports nothing over a file of the launch, but the EEPROM to its own', async () => {
    const eeprom = join(scratchFolder(), 'kept.bin');
    const client = await stopAt(program(STORES), 'start', { eeprom });
    const source = readFileSync(client.program, 'utf8');
    for (const command of ['probe51/exportEeprom', 'probe51/exportWaveform', 'probe51/coverage', 'probe51/profile'])
      assert.match(await client.refusal(command, { path: client.program }), /not overwritten/);
    assert.equal(readFileSync(client.program, 'utf8'), source);
    await client.request('probe51/exportEeprom', { path: eeprom });
  });

  it('imports, exports and erases the EEPROM', async () => {
    const client = await stopAt(program(STORES), 'start');
    const [hex, raw, short] = ['in.hex', 'out.bin', 'short.bin'].map((name) => join(scratchFolder(), name));
    writeFileSync(hex, ':02011000ABCD75\n:00000001FF\n');
    writeFileSync(short, 'abc');
    await client.request('probe51/importEeprom', { path: hex });
    assert.match(await client.refusal('probe51/importEeprom', { path: short }), /3 bytes, but the EEPROM has 512/);
    await client.request('probe51/exportEeprom', { path: raw });
    assert.deepEqual(readFileSync(raw), Buffer.alloc(512).fill(Buffer.of(0xab, 0xcd), 0x110, 0x112));
    await client.request('probe51/eraseEeprom', {});
    assert.deepEqual((await read(client, 'EEPROM', 0x110, 2)).bytes, [0, 0]);
    const classic = await stopAt(program(STORES), 'start', CLASSIC);
    assert.match(await classic.refusal('probe51/eraseEeprom', {}), /has no EEPROM/);
  });
});

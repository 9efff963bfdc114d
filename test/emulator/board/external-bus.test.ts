import assert from 'node:assert/strict';
import { CODE, XDATA } from '@probe51/emulator';
import { Translator } from '../../../emulator/src/translator/translator';
import { breadboard, waitMillis } from './breadboard';

const put = (address, ...bytes) =>
  bytes.map((byte, offset) => ` mov DPTR,#${address + offset}\n mov A,#${byte}\n movx @DPTR,A\n`).join('');
const get = (...addresses) =>
  addresses.map((address) => ` mov DPTR,#${address}\n movx A,@DPTR\n lcall keep\n`).join('');
const keepPort = (port) => ` mov A,${port}\n lcall keep\n`;

describe('the external bus', () => {
  const latch = { type: 'latch', address: '0x8000' };

  it('has a latch and an input port at one address, and RAM beside them', () => {
    const parts = [
      { ...latch, outputs: 'P1' },
      { type: 'input-port', address: '0x8000', inputs: ['GND', 'P3.4'] },
    ];
    const bench = breadboard(parts, put(0x7fff, 1, 2, 3) + keepPort('P1') + get(0x7fff, 0x8000, 0x8001));
    assert.deepEqual([bench.kept(), bench.findingIds], [[2, 1, 0xfe, 3], []]);
  });

  it('is reached through P2 and R1 too', () => {
    assert.equal(breadboard([latch], 'mov P2,#80h\n mov R1,#0\n mov A,#7\n movx @R1,A').runTo('done').shown().value, 7);
  });

  it('mirrors devices over the lines that are not decoded', () => {
    const parts = [
      { type: 'latch', address: '0x7FFF', mask: '0x8000' },
      { type: 'latch', address: '0xFFFE', mask: '0x0001' },
    ];
    const valuesAfter = (address) =>
      breadboard(parts, put(address, 9))
        .runTo('done')
        .board.parts.map(({ shown }) => shown.value);
    assert.deepEqual([0x1235, 0x9234, 0x1234, 0x9235].map(valuesAfter), [
      [9, 0],
      [0, 9],
      [9, 9],
      [0, 0],
    ]);
  });

  it('reports the reading of a latch, which the debugger may look at', () => {
    const bench = breadboard([latch], put(0x8000, 5) + get(0x8000));
    assert.deepEqual([bench.kept(), bench.findingIds], [[0xff], ['latch-misuse']]);
    assert.equal(bench.machine.bus.peek(XDATA + 0x8000), 5);
  });

  it('refuses devices that overlap, and a chip without it', () => {
    const overlapping = [
      { type: '8255', address: '0x8000', mask: '0xE000' },
      { ...latch, address: '0x9002' },
    ];
    assert.throws(
      () => breadboard(overlapping, ''),
      /write at 0x9002 would select both this latch and parts\[0\] \(8255\)/,
    );
    for (const board of [[latch], { bus: { codeInXdata: [0, 1] } }])
      assert.throws(() => breadboard(board, '', '', { chip: 'p89lpc9321' }), /P89LPC9321 has no external bus/);
    assert.throws(() => breadboard({ bus: { codeInXdata: [2, 1] } }, ''), /must not be above/);
  });

  it('has a display with RS on A0, or with R/W on A0 and RS on A1', () => {
    for (const [status, data, wiring] of [
      [0xa000, 0xa001, {}],
      [0xa001, 0xa002, { statusAddress: '0xA001', dataAddress: '0xA002' }],
    ]) {
      const send = (address, byte) => put(address, byte) + waitMillis(1);
      const main =
        send(0xa000, 0x0c) +
        send(data, 0x41) +
        put(0xa000, 0x80) +
        get(status) +
        waitMillis(1) +
        get(status, status + data - 0xa000);
      const bench = breadboard([{ type: 'hd44780', address: '0xA000', ...wiring }], main);
      assert.deepEqual([bench.kept(), bench.shown().lines[0].trim(), bench.findingIds], [[0x80, 0x00, 0x41], 'A', []]);
    }
    assert.throws(() => breadboard([{ type: 'hd44780', rs: 'P1.0', data: 'P2' }], ''), /"e" is missing/);
  });
});

describe('8255', () => {
  const [A, B, C, CONTROL] = [0x8000, 0x8001, 0x8002, 0x8003];
  const run = (main, wiring = {}) =>
    breadboard([{ type: '82C55A', address: A, portA: 'P1', portC: 'P2', ...wiring }], main).kept();

  it('starts with inputs, and clears its outputs whenever the mode is set', () => {
    const main = ` mov P1,#0F7h\n${get(A, B, CONTROL)} mov P1,#0FFh\n${put(CONTROL, 0x82)}${put(A, 0x55)}${keepPort('P1')}${get(A)}`;
    assert.deepEqual(run(main + put(CONTROL, 0x82) + keepPort('P1')), [0xf7, 0xff, 0x9b, 0x55, 0x55, 0]);
  });

  it('has only inputs during a reset and after it', () => {
    const setUp = put(CONTROL, 0x80) + keepPort('P1');
    assert.deepEqual(
      run(`${setUp} clr P3.5\n${setUp} setb P3.5\n clr P3.5\n${keepPort('P1')}`, { reset: 'P3.5' }),
      [0xff, 0, 0xff],
    );
  });

  it('splits port C, and sets and clears its bits', () => {
    const main = ` clr P2.7\n${put(CONTROL, 0x88)}${put(C, 0x03)}${put(CONTROL, 0x07)}${put(CONTROL, 0x00)}${get(C)}`;
    assert.deepEqual(run(main), [0x7a]);
  });

  it('may have its registers on higher address lines', () => {
    assert.deepEqual(
      run(put(0x83ff, 0x80) + put(0x80aa, 0x12) + keepPort('P1'), { step: 256, mask: '0x8000' }),
      [0x12],
    );
  });

  it('latches a strobed input in mode 1, with IBF and INTR until it is read', () => {
    const strobe = ` mov P1,#42h\n clr P2.4\n${keepPort('P2')} setb P2.4\n mov P1,#0\n`;
    assert.deepEqual(run(put(CONTROL, 0xb0) + put(CONTROL, 0x09) + strobe + get(C, A, C)), [0x20, 0x38, 0x42, 0x10]);
  });

  it('lowers OBF in mode 1 until the byte is acknowledged', () => {
    const main = `${put(CONTROL, 0xa0)}${put(CONTROL, 0x0d)}${get(C)}${put(A, 0x42)}${get(C)} clr P2.6\n setb P2.6\n${get(C)}`;
    assert.deepEqual(run(main + keepPort('P1')), [0xc8, 0x40, 0xc8, 0x42]);
  });

  it('drives port A in mode 2 only during the acknowledge', () => {
    const main = `${put(CONTROL, 0xc0)}${put(A, 0x42)}${keepPort('P1')} clr P2.6\n${keepPort('P1')} setb P2.6\n${keepPort('P1')}`;
    assert.deepEqual(run(main), [0xff, 0x42, 0xff]);
  });
});

describe('RAM that holds code', () => {
  const board = { bus: { codeInXdata: ['0x2000', '0x7FFF'] } };
  const [MOV_A, RET] = [0x74, 0x22];
  const movc = (address) => ` mov DPTR,#${address}\n clr A\n movc A,@A+DPTR\n lcall keep\n`;

  it('runs what MOVX has written, within its range only', () => {
    const main = `${put(0x2000, MOV_A, 7, RET)} lcall 2000h\n lcall keep\n${put(0x7fff, 1, 2)}${movc(0x7fff)}${movc(0x8000)}`;
    assert.deepEqual(breadboard(board, main).kept(), [7, 1, 0xff]);
  });

  it("is one memory for the program's image and for the debugger, until the power goes", () => {
    const bench = breadboard(board, '', ' org 3000h\n db 5\n org 100h');
    const { machine } = bench;
    const both = () =>
      [CODE, XDATA].flatMap((space) => [0x3000, 0x3001].map((address) => machine.bus.peek(space + address)));
    assert.deepEqual(both(), [5, 0xff, 5, 0xff]);
    machine.apply({ kind: 'write', cell: CODE + 0x3000, bytes: [1] });
    machine.apply({ kind: 'write', cell: XDATA + 0x3001, bytes: [2] });
    machine.apply({ kind: 'reset', cause: 'external' });
    assert.deepEqual(both(), [1, 2, 1, 2]);
    machine.apply({ kind: 'reset', cause: 'power-on' });
    assert.deepEqual(both(), [5, 0xff, 5, 0xff]);
  });

  it('runs rewritten code rightly when it is translated, and after going back', () => {
    // The routine is ADD A,#n in a loop of 256 turns less one, and n counts up.
    const main = `${put(0x2000, 0x7e, 255, 0x24, 0, 0xde, 0xfc, RET)} mov DPTR,#2003h
again: inc R5\n mov A,R5\n movx @DPTR,A\n clr A\n lcall 2000h\n lcall keep\n cjne R5,#20,again`;
    const bench = breadboard(board, main, '', { accelerate: false });
    const { machine } = bench;
    machine.cpu.accelerator = new Translator(machine, { visits: 1, base: 20, perInstruction: 1 });
    const expected = Array.from({ length: 20 }, (_, turn) => 255 - turn);
    const snapshot = bench.runFor(3e6).machine.state.save();
    assert.deepEqual(bench.kept(), expected);
    machine.state.restore(snapshot);
    assert.deepEqual(bench.kept(), expected);
  });
});

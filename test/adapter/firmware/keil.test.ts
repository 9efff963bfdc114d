import assert from 'node:assert/strict';
import { join } from 'node:path';
import { createMachine } from '@probe51/emulator';
import { Expression } from '../../../adapter/src/debugger/expressions';
import { project } from '../cli/project';
import { fuzz } from '../../support/fuzz';
import { inspect, load, placeAt, variable } from './helpers';
import { input, lines, name, objectFile, symbol, u16, u32 } from './omf';

const OMF51 = [
  // A command line of over 255 characters has a longer length field.
  [
    0x70,
    0xff,
    0,
    u16(300),
    Array(300).fill(0x43),
    input(1, 'C:\\work\\Clock\\src\\Main.c'),
    input(2, 'C:\\Keil\\C51\\INC\\REG932.H'),
    input(2, 'UART.C'),
  ],
  [0x02, name('MAIN'), 0xff, 0],
  [0x10, 0, name('MAIN')],
  [0x24, 0, 0, 0, name('MAIN.C')],
  [
    0x20,
    [0x20, u16(2), u16(0), 3, name('hour'), u16(1), 0x23, name('next')],
    [0x24, 0, name('time')],
    [0x25, u16(4), 0x20, 0x21],
    [0x28, 0, 3, 0, 1, 0, u16(0), 0x22],
  ],
  [0x22, 1, symbol(1, 0x32, 0x22, 'now'), symbol(4, 3, 1, 'busy'), symbol(0, 0, 10, 'main'), symbol(0, 5, 10, '_put')],
  [0x10, 2, name('MAIN')],
  [0x06, 0, u16(0), 0x12, 0, 5, 0x80, 0xfb],
  lines([0, 3], [0, 4], [3, 5]),
  [0x10, 5, name('MAIN')],
  [0x10, 2, name('_PUT')],
  // Each table counts from 20h again.
  [0x20, [0x22, 1, u16(4), 3]],
  [0x22, 0, symbol(2, 6, 4, 'count')],
  [0x10, 1, name('')],
  [0x22, 0, symbol(2, 8, 0x20, 'buffer')],
  [0x10, 4, name('')],
  [0x06, 0, u16(5), 0x00, 0x22],
  lines([5, 1], [6, 4]),
  [0x10, 5, name('_PUT')],
  [0x10, 3, name('MAIN')],
  [0x04, name('MAIN'), u16(0), 1, 0],
];
const MAIN = '#include "uart.c"\n\nvoid main(void) {\n  put(1);\n}\n';
const SOURCES = { 'src/main.c': MAIN, 'src/uart.c': 'void put\n(int count) {\n  char buffer[4];\n}\n' };
const HEX = ':0700000012000580FB002245\n:00000001FF\n';

const symbol2 = (isBit, address, space, type, text) => [u16(0), isBit, u32(address), u16(space), u16(type), name(text)];
const OMF2 = [
  [0xc4, name('OUT')],
  [0x98, 0x23, u16(1), u16(5), u32(3)],
  [0xc0, name('MAIN')],
  [0x9a, u16(1), 0, name('main.c'), name('..\\src\\'), u32(0)],
  [0x88, symbol2(0, 0x0200_0043, 1, 0x80, 'table'), symbol2(1, 0x121, 4, 1, 'ready')],
  [0x8c, symbol2(0, 7, 2, 3, 'ofRemovedFunction')],
  [0x8e, u16(1), u16(0), 0, 0, 0, u32(0x0100_0000), name('main')],
  [0x94, [0, 0, 0, 0, 0, 0], u32(0x0100_0000), 0x00, 0x80, 0xfd],
  [0x92, u16(1), u16(0), [u16(4), 0, u32(0x0100_0000)], [u16(5), 0, u32(0x0100_0001)]],
  [0x90, 0, u32(3)],
  [0xc6, 0],
];

const M51 = `BL51 BANKED LINKER/LOCATER V6.22
INPUT MODULES INCLUDED:
  .\\Objects\\main.obj (MAIN)
LINK MAP OF MODULE:  out (MAIN)
            CODE    0000H     0005H     UNIT         ?PR?MAIN?MAIN
            CODE    0005H     0002H     UNIT         ?PR?_PUT?MAIN
SYMBOL TABLE OF MODULE:  out (MAIN)
  -------         MODULE        MAIN
  B:0020H.3       PUBLIC        busy
  X:0032H         PUBLIC        now
  C:0000H         PUBLIC        main
  -------         PROC          MAIN
  C:0000H         LINE#         4
\fBL51 BANKED LINKER/LOCATER V6.22  PAGE 2
  C:0003H         LINE#         5
  -------         ENDPROC       MAIN
  -------         ENDMOD        MAIN
`;

describe("Keil's object files", () => {
  it('gives the lines, types and locals of OMF-51, from a project that has moved', async () => {
    const program = await load({ 'Objects/clock': objectFile(OMF51), ...SOURCES });
    assert.deepEqual(
      [0, 3, 5, 6].map((address) => placeAt(program, address)),
      ['main.c:4', 'main.c:5', 'uart.c:1', 'uart.c:4'],
    );
    assert.deepEqual([program.chip.name, program.byteOrder, program.warnings], ['p89lpc932a1', 'big', []]);
    const { type, location } = variable(program, 'now');
    assert.deepEqual(
      [type.name, type.members[1].type.target, location],
      ['time', type, { kind: 'static', space: 'xdata', address: 0x32 }],
    );
    const [count, buffer] = program.functionAt(program.findLabel('put')).locals;
    assert.deepEqual([count.location.registers, buffer.type.length], [[7, 6], 4]);
    assert.deepEqual(program.codeFrom({ file: program.files[0], line: 3 }), { line: 4, addresses: [0] });
  });

  it('gives those of OMF2', async () => {
    const program = await load({ 'build/out': objectFile(OMF2), ...SOURCES });
    assert.deepEqual([placeAt(program, 1), program.functionAt(2).name], ['main.c:5', 'main']);
    assert.deepEqual(
      program.variables.map(({ name, type, location }) => [name, type.size, location.address]),
      [
        ['table', 6, 0x43],
        ['ready', 1, 0x21],
      ],
    );
  });

  it('is found beside its .hex file, unless that is another build', async () => {
    const beside = (hex) => load({ 'clock.hex': hex, clock: objectFile(OMF51), ...SOURCES });
    assert.equal(placeAt(await beside(HEX), 3), 'main.c:5');
    const other = await beside(':0200000080FE80\n:00000001FF\n');
    assert.deepEqual([other.lines, /another build/.test(other.warnings[0])], [[], true]);
  });

  it('falls back on the map', async () => {
    const program = await load({ 'Objects/out.hex': HEX, 'Listings/out.M51': M51, ...SOURCES });
    assert.deepEqual(
      [placeAt(program, 4), variable(program, 'busy').location.address, variable(program, 'now').untyped],
      ['main.c:5', 3, true],
    );
  });

  it('does not pass off the first byte of a variable in a map as its value', async () => {
    const program = await load({ 'Objects/out.hex': HEX, 'Listings/out.M51': M51, ...SOURCES });
    const subject = { program, machine: createMachine({ chip: program.chip, segments: program.segments }) };
    const [now, more, busy] = ['now', 'now + 1', 'busy'].map((text) => new Expression(text, subject).show());
    assert.match(`${now}|${more}|${busy}`, /type is not known\)\|.*possibly stale\)\|[01]$/);
  });

  it('names a source that is missing or ambiguous, and takes sourceMap for it', async () => {
    const files = { 'a/b/Objects/clock': objectFile(OMF51), 'a/x/main.c': MAIN, 'a/y/main.c': MAIN };
    assert.match((await load(files)).warnings[0], /not found: .*Main\.c.*sourceMap/);
    const { cwd } = project(SOURCES);
    assert.equal((await load(files, { sourceMap: { 'c:/WORK/clock': cwd } })).files[0], join(cwd, 'src', 'main.c'));
  });

  it('refuses one that is damaged, or not linked yet', async () => {
    await assert.rejects(load({ clock: objectFile(OMF51).subarray(0, -20) }), /damaged/);
    await assert.rejects(load({ 'a.obj': objectFile([OMF51[1], [0x0f, 1], OMF51.at(-1)]) }), /not yet linked/);
  });

  for (const [format, records] of Object.entries({ 'OMF-51': OMF51, OMF2 })) {
    it(`survives damage inside the records of ${format}`, async () => {
      for (const [index, [type, ...fields]] of records.entries()) {
        await fuzz(
          Buffer.from(fields.flat(3)),
          (body) =>
            load({ 'a/b/out': objectFile(records.with(index, [type, [...body.subarray(0, 60_000)]])) }).then(inspect),
          8,
        );
      }
    });
  }

  it('survives a damaged map', () =>
    fuzz(M51, (bytes) => load({ 'a/b/out.hex': HEX, 'a/b/out.m51': bytes }).then(inspect), 80));
});

import assert from 'node:assert/strict';
import { createMachine } from '@probe51/emulator';
import { Expression } from '../../../adapter/src/debugger/expressions';
import { editedPart } from '../../../adapter/src/debugger/values/edits';
import { describeWith } from '../../support/tools';
import { load } from './helpers';
import { lines, name, objectFile, symbol, u16 } from './omf';

const HEADER = `#define BASE (1 << 3)
typedef enum { IDLE, BUSY = BASE + 2, DONE, BELOW = -1, LETTER = 'a', } state_t;
enum color { RED, GREEN = 0x105, BLUE };
enum option { FIRST,
#ifdef EXTRA
  SECOND,
#endif
  THIRD, LAST = 9 };
#define SPLIT 010 + \\
  1U
enum key { ESCAPE = '\\x1b', BELL = '\\a', JOINED = SPLIT };`;

const MAIN = `#include "types.h"
typedef struct job { state_t state; enum color shade[2]; struct job *next; int plain; } job_t;
job_t job = { DONE, { BLUE, RED }, &job, 11 };
volatile state_t now = BUSY, *where = &now, all[3] = { LETTER, BELOW, 5 };
enum option option = THIRD;
static enum { OFF, ON } own = ON;
void other(void);
char paint(int count, volatile enum color with) {
  volatile state_t own = DONE;
  volatile int now = 10;
  return count + with + own + now;
}
void main(void) { other(); own = paint(own, GREEN); for (;;); }`;

const OTHER = 'static volatile enum { LOW = 1, ON } own = LOW; void other(void) { own = ON; }';

function showing(subject, expected) {
  const shown = Object.keys(expected).map((text) => [text, new Expression(text, subject).show()]);
  assert.deepEqual(Object.fromEntries(shown), expected);
}

describeWith(['sdcc'], 'enums', () => {
  for (const [dialect, extra] of [
    ['SDCC', ''],
    ['Keil', '\nsbit LED = 0x90;'],
  ]) {
    it(`have their names, in ${dialect}'s C`, async () => {
      const program = await load({ 'main.c': MAIN + extra, 'other.c': OTHER, 'types.h': HEADER }, { chip: '8052' });
      const machine = createMachine({ chip: program.chip, segments: program.segments });
      machine.traps.execute.create(() => true).arm(program.codeFrom({ file: program.path, line: 11 }).addresses[0]);
      assert.equal(machine.run(1e9), 'trap');
      const subject = { machine, program };
      showing(subject, {
        '::now': '10 (BUSY)',
        '*where,x': '0x0A (BUSY)',
        all: '{LETTER, BELOW, 5}',
        'job.next->shade': '{BLUE, RED}',
        'job.plain': '11 (0x000B)',
        with: '261 (GREEN)',
        own: '11 (DONE)',
        now: '10 (0x000A)',
        'main::own': '1 (ON)',
        'other::own': '2 (ON)',
        'job.state == DONE && ON == 1': '1 (0x0001)',
        'with + 1': '262 (0x0106)',
        '(enum color)262': '262 (BLUE)',
        // What THIRD is depends on a macro of the build.
        option: '1 (0x01)',
        LAST: '9 (LAST)',
        ESCAPE: '27 (ESCAPE)',
        BELL: '7 (BELL)',
        JOINED: '9 (JOINED)',
      });
      assert.throws(() => new Expression('THIRD', subject).show(), /no "THIRD"/);
      const own = new Expression('own', subject);
      Expression.edited(editedPart(own.show(), '11 (IDLE)'), subject)
        .inputsToSet(own.value())
        .forEach((input) => machine.apply(input));
      assert.equal(own.show(), '0 (IDLE)');
    });
  }
});

describe("Keil's bit-fields", () => {
  const SOURCE = `#define uchar unsigned char
struct flags { uchar low:2; signed char middle:3; char high:3; } flags;
void main(void) {
  for (;;);
}`;
  const field = (text, type) => [u16(0), type, name(text)];
  const RECORDS = [
    [0x02, name('A'), 0xfd, 0],
    [0x10, 0, name('A')],
    [0x24, 0, 0, 0, name('a.c')],
    [
      0x20,
      [0x26, 0, 0, 2],
      [0x26, 0, 2, 3],
      [0x26, 0, 5, 3],
      [0x20, u16(3), field('low', 0x20), field('middle', 0x21), field('high', 0x22)],
      [0x24, 0, name('flags')],
      [0x25, u16(1), 0x23, 0x24],
    ],
    [0x22, 1, symbol(2, 0x30, 0x25, 'flags')],
    [0x10, 2, name('main')],
    [0x06, 0, u16(0), 0x80, 0xfe],
    lines([0, 3], [0, 4]),
    [0x10, 5, name('main')],
    [0x10, 3, name('A')],
    [0x04, name('A'), 0, 0, 0, 0],
  ];

  it('take their signs from the source, and admit doubt only where it matters', async () => {
    const program = await load({ a: objectFile(RECORDS), 'a.c': SOURCE });
    const machine = createMachine({ chip: program.chip, segments: program.segments });
    machine.apply({ kind: 'write', cell: 0x30, bytes: [0b110_101_11] });
    showing(
      { machine, program },
      { 'flags.low': '3 (0x3)', 'flags.middle': '-3 (0x5)', 'flags.high': '6 (0x6) (or -2, if it is signed)' },
    );
    machine.apply({ kind: 'write', cell: 0x30, bytes: [0b011_000_00] });
    showing({ machine, program }, { 'flags.high': '3 (0x3)' });
  });
});

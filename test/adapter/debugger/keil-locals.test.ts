import assert from 'node:assert/strict';
import { createMachine } from '@probe51/emulator';
import { Expression } from '../../../adapter/src/debugger/expressions';
import { load } from '../firmware/helpers';
import { lines, name, objectFile, symbol } from '../firmware/omf';

/** Each line of C, and after the bar the kind of code that C51 makes of it. */
const ROWS = `unsigned int total;
char next(char c) { |_next:
  return c + 1; | inc R7 \\ ret
}
void work(int step, char n, char *text) { |_work: mov 10h,R6 \\ mov 11h,R7
  char i; long big; int *kept = &step;
  for (i = 0; i < 3; i++) { | clr A \\ mov R4,A
    total += step; |again: mov A,9 \\ add A,11h \\ mov 9,A \\ mov A,8 \\ addc A,10h \\ mov 8,A
  } | inc R4 \\ cjne R4,#3,again
  big = 100000; | mov R0,#12h \\ lcall store \\ db 0,1,86h,0A0h
  P1 = next(n); | mov R7,5 \\ lcall _next \\ mov P1,R7
  P2 = n + *text; | mov A,R5 \\ mov P2,A
} | ret
void echo(char c) { |_echo:
  P1 = next(c); | lcall _next
  P2 = 0; | mov P1,R7 \\ ret
}
void tick(void) interrupt 1 using 2 { |tick: push ACC \\ push PSW \\ mov PSW,#10h
  char seen = P1; | mov R7,P1
  P2 = seen; | mov P2,R7 \\ sjmp $
}`
  .split('\n')
  .map((row) => row.split('|'));
const SOURCE = ROWS.map(([text]) => text).join('\n');
const REST = `finish:
store: pop DPH \\ pop DPL \\ ${[0, 1, 2, 3].map((n) => `mov A,#${n} \\ movc A,@A+DPTR \\ mov @R0,A \\ inc R0`).join('\\')}
  mov A,#4 \\ jmp @A+DPTR
start: mov SP,#40h \\ mov R6,#1 \\ mov R7,#2Ch \\ mov R5,#7 \\ mov R3,#0FFh \\ mov R2,#1 \\ mov R1,#0 \\ lcall _work
  mov R7,#20 \\ lcall _echo \\ setb RS0 \\ mov R7,#33 \\ lcall _next \\ clr RS0 \\ lcall tick
  org 100h \\ db 'hi',0`;

const [CHAR, INT, WORD, LONG, POINTER, DATA] = [2, 4, 5, 6, 0x20, 2];
const LOCALS = {
  _next: [['c', CHAR, 7]],
  _work: [
    ['step', INT, 0x10],
    ['n', CHAR, 5],
    ['text', POINTER, 1],
    ['i', CHAR, 4],
    ['big', LONG, 0x12],
  ],
  _echo: [['c', CHAR, 7]],
  tick: [['seen', CHAR, 7]],
};

async function keilProgram(source) {
  const code = ROWS.map(([, made], index) => (made ? `line${index + 1}:\n${made}` : '')).join('\n');
  const assembled = await load({ 'a.asm': `ljmp start\n${code}\n${REST}`.replaceAll('\\', '\n') });
  const at = (label) => assembled.findLabel(label);
  const [{ bytes }, text] = assembled.segments;
  const record = (from, to) => [0x06, 0, from & 0xff, from >> 8, [...bytes.subarray(from, to)]];
  const functions = Object.entries(LOCALS).flatMap(([title, locals], index) => {
    const [from, to] = [at(title), at(Object.keys(LOCALS)[index + 1] ?? 'finish')];
    const own = ROWS.map((_, row) => [at(`line${row + 1}`), row + 1]).filter(([start]) => start >= from && start < to);
    return [
      [0x10, 2, name(title)],
      [0x20, 0x28, 0, 3, 0, 1, 9, 0, 0, CHAR],
      [0x22, 0, locals.map(([text, type, address]) => symbol(DATA, address, type, text))],
      record(from, to),
      lines(...own),
      [0x10, 5, name(title)],
    ];
  });
  const object = objectFile([
    [0x02, name('MAIN'), 0xff, 0],
    [0x10, 0, name('MAIN')],
    [0x22, 1, symbol(DATA, 8, WORD, 'total')],
    ...functions,
    record(0, bytes.length),
    [0x06, 0, 0, 1, [...text.bytes]],
    [0x04, name('MAIN'), 0, 0, 1, 0],
  ]);
  return load({ out: object, 'main.c': source }, { chip: '8052' });
}

/** What the debugger shows each time that the line is reached. */
function shown(program, line, text, depth = 0) {
  const machine = createMachine({ chip: program.chip, segments: program.segments });
  const values = [];
  const trap = machine.traps.execute.create(() => {
    values.push(new Expression(text, { machine, program }).show(depth).replace(/ \(0x\w+\)|: .*>/, ''));
  });
  trap.arm(program.codeFrom({ file: program.files[0], line }).addresses[0]);
  assert.equal(machine.run(1e9, 'halted'), 'halt');
  return values.join();
}

describe("Keil's variables", () => {
  let program;
  before(async () => (program = await keilProgram(SOURCE)));

  for (const [what, line, text, value] of [
    ['a global, high byte first', 8, 'total', '0,300,600'],
    ['a parameter that has not reached its home yet', 5, 'step', '300'],
    ['the same parameter in its home', 12, 'step', '300'],
    ['a counter that is stepped on the closing line', 8, 'i', '0,1,2'],
    ['a long that the library has stored, with doubt', 12, 'big', '100000 (possibly stale)'],
    ['a register that the callees leave alone', 12, 'n', '7'],
    ['a generic pointer in R1 to R3', 12, 'text', '0x0100 (C:0x0100) "hi"'],
    ['a register that the callee has overwritten', 16, 'c', '<unavailable'],
    ["a register in the caller's bank", 3, 'c', '7,20,33'],
    ["a register in a handler's own bank", 20, 'seen', '21'],
  ] as const) {
    it(`show ${what}`, () => assert.equal(shown(program, line, text), value));
  }

  it('admit doubt when the source no longer fits the code', async () => {
    assert.equal(shown(await keilProgram(`\n${SOURCE.replace('{ \n', '{\n\n\n\n')}`), 12, 'n'), '7 (possibly stale)');
  });
});

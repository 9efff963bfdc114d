import assert from 'node:assert/strict';
import { describeWith } from '../../../support/tools';
import { run } from './helpers';

/** What comes before `main`, the statements of `main`, and the values that C51's manual has them write to P1. */
const CASES: Record<string, [string, string, number[]]> = {
  'an sbit in its three forms': [
    'sbit a = P1^0; sbit b = 0x90^2; sbit c = 0x97;',
    'a = 0; b = 0; c = 0;',
    [0xfe, 0xfa, 0x7a],
  ],
  'sfr and sfr16': ['sfr OUT = 0x90; sfr16 T2 = 0xCC;', 'T2 = 0x1234; OUT = TH2; OUT = TL2;', [0x12, 0x34]],
  '~ on a bit, and on what is made of bits': [
    'bit up = 1, on = 1;',
    'P1 = ~up; P1 = ~(up & on); up = ~up; P1 = ~up;',
    [0, 0, 1],
  ],
  '~ on a byte in a comparison': [
    'unsigned char command = 0x45, inverse = 0xBA, all = 0xFF;',
    'P1 = command == ~inverse; P1 = ~command != inverse; if (~all) P1 = 9;',
    [1, 0],
  ],
  'a case above 127 for a plain char': [
    'char key = 0xEE;',
    'switch (key) { case 1: case 0xEE: P1 = 1; break; default: P1 = 2; }',
    [1],
  ],
  'the bits of bdata, in the byte order of Keil': [
    'unsigned char bdata flags; int bdata word; char bdata list[2];\nsbit top = flags^7; sbit eighth = word^0; sbit last = list[1]^1; bit other;',
    'flags = 1; top = other = eighth = last = 1; P1 = flags; P1 = word >> 8; P1 = list[1];',
    [0x81, 1, 2],
  ],
  'a signed plain char': ['char level = -1;', 'P1 = level < 0;', [1]],
  'memory words before and after the type': [
    'unsigned char code a[] = {1, 2}; code unsigned char b[] = {4}; unsigned char xdata c = 8; idata char d;',
    'd = 16; P1 = a[1] + b[0] + c + d;',
    [30],
  ],
  'a memory word before a pointer, which places the pointer': [
    'char code t[] = {9}; xdata char *p;',
    'p = t; P1 = *p; P1 = sizeof p;',
    [9, 3],
  ],
  'pointers between spaces': [
    'char code t[] = {9}; char *any = t; char code *rom; int *wide;',
    'rom = any; P1 = *rom;',
    [9],
  ],
  'a local table in code': ['', '{ unsigned char code t[] = {5, 6}, u[] = {7}; P1 = t[1] + u[0]; }', [13]],
  'pointers to functions, with several arguments too': [
    'void f(void) { P1 = 3; } void (code *go)(void) = f;\nchar add(char a, char b) { return a + b; } char (*code table[])(char, char) = { add };',
    'go(); P1 = table[0](4, 5);',
    [3, 9],
  ],
  'variables at addresses, which others keep clear of': [
    'char xdata latch[4] _at_ 1; char data low[4] _at_ 8; char xdata a[4]; char b[4];',
    'latch[0] = 5; low[0] = 6; a[0] = a[1] = b[0] = 7; P1 = *(char xdata *)1; P1 = *(char data *)8;',
    [5, 6],
  ],
  'a reentrant function': ['char sum(char n) reentrant { return n ? n + sum(n - 1) : 0; }', 'P1 = sum(4);', [10]],
  'a handler with a bank, and a prototype that lacks both': [
    'void tick(void);\nvoid tick(void) interrupt 1 using 1 { P1 = 6; }',
    'ET0 = EA = TF0 = 1;',
    [6],
  ],
  'a flag that a handler sets, without volatile': [
    'char done; void tick() interrupt 1 { done = 1; }',
    'done = 0; ET0 = EA = TR0 = 1; while (!done); P1 = 1;',
    [1],
  ],
  'a parameter without a type, which is an int': [
    'void show(unsigned char a, b) { P1 = a + (b >> 8); }',
    'show(1, 0x200);',
    [3],
  ],
  'an old-style definition': ['twice(a, b) char a; { return a * 2 + b; }', 'P1 = twice(3, 1);', [7]],
  'a prototype of another type': [
    'void put(unsigned char), get(); short two(void);\nvoid put(char v) { P1 = v; } void get(int v) { P1 = v; } int two() { return 2; }',
    'put(two()); get(3);',
    [2, 3],
  ],
  'repeated and differing declarations': [
    'extern char n; volatile char n = 8; char t[2]; char t[]; extern const char k; char k;',
    'k = t[1] = 1; P1 = n + k + t[1];',
    [10],
  ],
  'initialisers without inner braces': [
    'char code k[][2] = {1, 2, 3, 4}; char s[3] = 7; struct { char a[2]; char *b; char c[3]; } r[] = {1, 2, "x", "yz", 5};',
    'P1 = k[1][0]; P1 = s[0]; P1 = *r[0].b; P1 = r[0].c[1]; P1 = r[1].a[0];',
    [3, 7, 120, 122, 5],
  ],
  'bounds that come from sizeof': [
    'char code t[] = {1, 2}; char code u[][sizeof t] = {3, 4, 5, 6}; char v[sizeof u];',
    'P1 = u[1][0]; P1 = sizeof v;',
    [5, 4],
  ],
  'a call with too few arguments': ['void f(char a, char b) { P1 = a; }', 'f(3);', [3]],
  'a line after an include that ends in a backslash': ['#include <intrins.h>\\\n#define N 4', 'P1 = N;', [4]],
  'names, strings and macros that hold a keyword': [
    '#define ROM code\n#define LAMP(n) sbit lamp##n = P1^n\nLAMP(1); char ROM barcode[] = "sbit code"; struct { char bits, xdata1; } s;',
    'lamp1 = 0; P1 = barcode[5]; s.xdata1 = 4; P1 = s.xdata1 + sizeof barcode;',
    [0xfd, 99, 14],
  ],
  'the bit that a shift leaves in CY': [
    '',
    '{ unsigned char v = 0x81; v <<= 1; P1 = CY; v = v << 1; P1 = CY; v >>= 1; P1 = v + CY; }',
    [1, 0, 2],
  ],
  'the bit that the shift of an int leaves in CY': [
    '',
    '{ unsigned int v = 0x8000; v <<= 1; P1 = CY; v = 0x80; v <<= 1; P1 = CY; }',
    [1, 0],
  ],
  'a divisor above 255 for a byte in a handler': [
    'unsigned char n = 250; void tick(void) interrupt 1 { P1 = n / 300; P1 = n % 300; P1 = n / 100; }',
    'ET0 = EA = TF0 = 1;',
    [0, 250, 2],
  ],
  'a byte shifted through ACC': [
    'sbit LOWEST = ACC^0; int sum;',
    '{ char i; ACC = 5; for (i = 0; i < 3; i++) { sum += i * 3; P1 = LOWEST; ACC >>= 1; } }',
    [1, 0, 1],
  ],
  'assembly between pragmas': [
    'char count;',
    "\n#pragma asm\n MOV COUNT,#0AH ; it's ten\nAGAIN: DJNZ count,again\n MOV P1,#1001B\n#pragma endasm\n",
    [9],
  ],
  'interrupts that #pragma disable holds off': [
    '#pragma disable\nvoid f(void) { P1 = EA; }',
    'EA = 1; f(); P1 = EA;',
    [0, 1],
  ],
  'a write to a member of a const struct': [
    'struct s { char a; } v; void f(const struct s *p) { p->a = 4; }',
    'f(&v); P1 = v.a;',
    [4],
  ],
  'its own declaration of a name that the header has': ['sbit T0 = P1^0; char RD = 3;', 'T0 = 0; P1 = RD;', [0xfe, 3]],
};

describeWith(['sdcc'], 'Keil C that SDCC builds', () => {
  for (const [title, [declarations, statements, expected]] of Object.entries(CASES)) {
    it(`keeps ${title}`, async () => {
      const { written } = await run(`${declarations}\nvoid main(void) { ${statements} while (1); }`);
      assert.deepEqual(written, expected);
    });
  }

  it('shares functions that are declared after a comma', async () => {
    const { written } = await run({
      'main.c': 'bit x; void b(void); void main(void) { b(); while (1); }',
      'b.c': 'sfr P1 = 0x90; void a(void), b(void); void b(void) { P1 = 2; }',
    });
    assert.deepEqual(written, [2]);
  });

  it('joins modules as Keil does', async () => {
    const { written } = await run({
      'main.c': `#include <REG52.H>
sbit pin = P1^0; extern bit top; extern char table[]; void Beep(void);
main() { pin = 0; Beep(); late(); top = 1; ET0 = EA = TF0 = 1; while (1); }
void late(void) { P1 = table[1]; }`,
      'other.c': `#include "reg51.h"
sbit pin = P1^1; char bdata flags; sbit top = flags^7; const char table[] = {1, 2};
void beep(void) { pin = 0; }
static void tick(void) interrupt 1 { P1 = flags; }`,
    });
    assert.deepEqual(written, [0xfe, 0xfc, 2, 0x80]);
  });

  it('keeps the bytes of a string in GBK, with the escape that makes up for the FDh that Keil drops', async () => {
    const text =
      '#include <reg51.h>\nchar code s[] = "\xca\xfd\\xfd\xbe"; main() { P1 = s[0]; P1 = s[1]; P1 = s[2]; for (;;); }';
    assert.deepEqual((await run({ 'main.c': Buffer.from(text, 'latin1') })).written, [0xca, 0xfd, 0xbe]);
  });

  it('starts again when main returns, and says so', async () => {
    const { written, said } = await run('void main(void) {\n  P1 = 7;\n}');
    assert.deepEqual(written.slice(0, 3), [7, 7, 7]);
    assert.match(said, /^main\.c:4: if main ends here, the program starts again/);
  });

  it("leaves a handler's locals and arithmetic apart from those of the code that it interrupts", async () => {
    const { written } = await run(
      `unsigned int noise = 999, seven = 7;
void fill(char *p, char v) { p[0] = p[1] = v; }
void scribble(char v) { char b[2]; b[0] = b[1] = v; noise = noise / (b[0] + 1) + 999; }
void tick(void) interrupt 1 { scribble(noise & 3); }
bit isRight(unsigned int n) { char b[2]; fill(b, n); return b[0] == b[1] && b[0] == (char)n && n * 7 / seven == n; }
void main(void) {
  unsigned int n;
  TMOD = 1; ET0 = EA = TR0 = 1;
  for (n = 0; n < 300 && isRight(n); n++) { TH0 = 0xFF; TL0 = n; }
  P1 = n == 300;
  while (1);
}`,
      { seconds: 1 },
    );
    assert.deepEqual(written, [1]);
  });

  describe('in little RAM', () => {
    it('shares RAM along the call tree, and keeps static locals out of that', async () => {
      const user = (n) => `void f${n}(void) { static char calls; char b[50]; mark(b); P1 = b[0] + calls++; }`;
      const source = `void mark(char *p) { *p = 1; }\n${[0, 1, 2].map(user).join('\n')}\nvoid main(void) { f0(); f1(); f2(); f0(); while (1); }`;
      const { written, notes } = await run(source, { chip: '8051' });
      assert.deepEqual([written, notes.length], [[1, 1, 1, 2], 1]);
    });

    it('keeps the locals of a function clear of those of each of its callers', async () => {
      const user = (name, size) =>
        `void ${name}(void) { char b[${size}]; fill(b, ${size}, 1); shared(); P1 = sum(b, ${size}); }`;
      const source = `void fill(char *p, char n, char value) { while (n--) *p++ = value; }
char sum(char *p, char n) { char total = 0; while (n--) total += *p++; return total; }
void shared(void) { char b[8]; fill(b, 8, 0); }
${[user('first', 2), user('big', 50), user('bigger', 55), user('last', 3)].join('\n')}
void main(void) { first(); big(); bigger(); last(); while (1); }`;
      const { written, notes } = await run(source, { chip: '8051' });
      assert.deepEqual([written, notes.length], [[2, 50, 55, 3], 1]);
    });

    for (const [chip, globals, locals, notice] of [
      ['8052', 'char a[70], b[60];', '', /arrays and structs are in idata/],
      ['8051', 'char a[70], b[60];', '', /arrays and structs are in xdata/],
      ['8051', '', 'char a[70], b[60];', /large memory model/],
    ] as const) {
      it(`says on an ${chip} how it made room: ${notice.source}`, async () => {
        const work = 'a[69] = 1; b[59] = 2; for (n = 0; n < 9; n++); P1 = a[69] + b[59] + n;';
        const { written, notes } = await run(
          `${globals} unsigned int n; void main(void) { ${locals} ${work} while (1); }`,
          { chip },
        );
        assert.deepEqual(written, [12]);
        assert.match(notes[1], notice);
      });
    }
  });
});

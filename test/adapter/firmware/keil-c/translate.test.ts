import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import fc from 'fast-check';
import { translate } from '../../../../adapter/src/firmware/keil-c/translate';
import { fuzz } from '../../../support/fuzz';
import { FUZZ_SCALE, sweep } from '../../../support/sweep';
import { describeWith } from '../../../support/tools';
import { project } from '../../cli/project';

const OPTIONS = { isUsersFile: (path) => path === 'main.c', isSmallModel: true, areLocalsOnStack: false };
const translated = (text) => translate([`# 1 "main.c"\n${text}`], OPTIONS).modules[0].text;

/** Its names hold Keil's keywords, and so do its strings. */
const DECLARATIONS = `typedef unsigned char byte; enum state { OFF, ON = 5 };
struct point { int x; unsigned char bits : 3, rest : 5; struct point *next; } origin = { 1, 2, 3, &origin }, *place = &origin;
static const byte barcode[2][2] = { { 1, 2 }, { 3, 4 } }; volatile signed char xdata1; unsigned short sbits = 0x1234; long decoded;
const char *text = "sbit code \\"data\\" ~x" "\\x41\\101"; extern int interrupts; int interrupts;
static int twice(int using_it) { return using_it + using_it; } int (*pointer)(int) = twice;`;

const variables = fc.constantFrom('xdata1', 'sbits', 'decoded', 'interrupts', 'origin.x', 'place->bits', 'a', 'b');
const plainC = fc.letrec<{ value: string; statement: string }>((tie) => {
  const [value, statement] = [tie('value'), tie('statement')];
  const join = (...parts) =>
    fc
      .tuple(...parts.map((part) => (typeof part === 'string' ? fc.constant(part) : part)))
      .map((texts) => texts.join(''));
  const operator = fc.constantFrom(...'+ - * & | ^ < >= == != && ||'.split(' ').map((text) => ` ${text} `));
  return {
    value: fc.oneof(
      { maxDepth: 3 },
      fc.oneof(
        variables,
        fc.constantFrom('1', '0x7Fu', '300L', "'\\n'", 'ON', 'sizeof(struct point)', 'barcode[1][b & 1]', '*text'),
      ),
      join('(', value, operator, value, ')'),
      join(fc.constantFrom('- ', '!', '(byte)', '(long)'), value),
      join('~(int)', value),
      join('(', value, ' ? ', value, ' : ', value, ')'),
      join(fc.constantFrom('twice(', 'pointer('), value, ')'),
    ),
    statement: fc.oneof(
      { maxDepth: 3 },
      join(variables, fc.constantFrom(' = ', ' += ', ' ^= '), 'twice(', value, ');\n'),
      join('if (', value, ') { ', statement, ' }\nelse ', statement),
      join('for (b = 0; b < 9; b++) {\n', statement, statement, '}'),
      join('do ', statement, 'while (', value, ');'),
      join('switch (', variables, ') { case 1: case ON: ', statement, 'break; default: ', statement, '}'),
      join(
        '{ byte xdata1 = ',
        variables.filter((name) => name !== 'xdata1'),
        '; ',
        statement,
        '}',
      ),
    ),
  };
});

describeWith(['sdcc'], 'the translation of Keil C', () => {
  it('leaves the image of plain C unchanged', () => {
    const { cwd, write, read } = project({});
    const imageOf = (text) => {
      write('main.c', text);
      execFileSync('sdcc', ['--fsigned-char', '--model-large', 'main.c'], { cwd, stdio: 'pipe' });
      return read('main.ihx');
    };
    fc.assert(
      fc.property(fc.array(plainC.statement, { minLength: 2, maxLength: 4 }), (statements) => {
        const source = `${DECLARATIONS}\nvoid work(int a, byte b) {\n${statements.join('')}}\nvoid main(void) { for (;;) work(1, 2); }\n`;
        assert.equal(imageOf(translated(source)), imageOf(source));
      }),
      { numRuns: sweep(12), seed: FUZZ_SCALE, endOnFailure: true },
    );
  });
});

describe('the translator of Keil C', () => {
  it('answers damaged input with a message', () => {
    const sample = `${DECLARATIONS}
sfr P1 = 0x90; sfr16 T2 = 0xCC; sfr ACC = 0xE0; sbit lamp = P1^2, CY = 0xD7, low = ACC^0; bit flag; int bdata flags; sbit top = flags^7;
code char table[][2] = {1, 2, 3}; char xdata latch _at_ 0x4000; xdata char *p; void (code *go)(char, char);
union { long all; char part[4]; } both; void _nop_(void); int printf(const char *, ...); void wait(); char t[];
#pragma disable
old(a, b) char a; { a <<= 1; lamp = CY; return ~flag + low + (a == ~latch); }
void wait(unsigned int n) { unsigned char i; while (n--) for (i = 0; i < 125; i++) _nop_(); }
void tick(void) interrupt 1 using 1 { static char n; n %= 10; switch (n) { case 200: both.all = both.part[0]; } }
main() { int i = 9; do { late(); } while (--i); for (i = 0; i < 1275; i++); p = table; printf("%bd %f", (char)i, 1.5);
#pragma asm
again: MOV P1,#0FFH ; all on
#pragma endasm
}
late() reentrant { go = old; goto end; end: return; }`;
    translated(sample);
    return fuzz(sample, (bytes) => translated(bytes.toString('latin1')), 1500);
  });

  for (const [what, source] of [
    ['parentheses', `int a = ${'('.repeat(50_000)}1;`],
    ['blocks', `void f(void) ${'{'.repeat(50_000)}`],
    ['pointers', `int ${'*'.repeat(50_000)}p;`],
    ['structs', 'struct { '.repeat(50_000)],
  ]) {
    it(`refuses endlessly nested ${what}`, () =>
      assert.throws(() => translated(source), /main\.c:1: this is nested too deeply/));
  }
});

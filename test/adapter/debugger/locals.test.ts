import assert from 'node:assert/strict';
import { createMachine } from '@probe51/emulator';
import { Expression } from '../../../adapter/src/debugger/expressions';
import { describeWith } from '../../support/tools';
import { load } from '../firmware/helpers';

/**
 * Each comment says what C dictates just before its line, for each time that the line is reached. `^` is the caller's
 * frame. The three inputs are volatile so that the compiler cannot know them.
 */
const SOURCE = `#include <8052.h>
struct point { int x; signed char y:4; unsigned char z:4; };
volatile int five = 5; volatile long big = -100000; volatile unsigned char three = 3; volatile long sink;
__xdata struct point far = { 300, -2, 9 };
int leaf(int a, char b) {
  int total = a * 2; // a=5 b=3 ^kept=-100000
  total += b; // total=10 b=3
  sink = total; // total=13
  return total + a; // total=13 a=5
}
long factorial(unsigned char n) __reentrant {
  long below;
  if (n < 2) // n=3,2,1
    return 1;
  below = factorial(n - 1); // n=3,2
  sink = below; // n=2,3 below=1,2
  return below * n; // n=2,3 below=1,2
}
unsigned char count(char *text) {
  unsigned char length = 0;
  while (*text++)
    length++; // length=0,1,2
  sink = length; // length=3
  return length;
}
void walk(struct point *p, float scale) {
  int sum = 0;
  unsigned char i;
  char letters[3];
  for (i = 0; i < three; i++) {
    sum += p->x + i; // i=0,1,2 sum=0,300,601 p->y=-2,-2,-2 p->z=9,9,9
    letters[i] = 'a' + i; // i=0,1,2 sum=300,601,903
  }
  sink = sum * scale; // sum=903 scale=0.5 letters[2]=99
  {
    int sum = five + 1;
    sink = sum; // sum=6
    sink = sum + letters[0]; // sum=6
  }
  sink = sum; // sum=903
}
void main(void) {
  long kept = big;
  int result = leaf(five, three); // kept=-100000
  sink = result; // result=18 kept=-100000
  result = factorial(three); // result=18
  sink = result + kept; // result=6 kept=-100000
  result += count("abc"); // result=6
  walk(&far, 0.5); // result=9 kept=-100000
  sink = result + kept; // result=9 kept=-100000
  for (;;);
}`;

describeWith(['sdcc'], 'locals', () => {
  for (const sdccArgs of [[], ['--model-large'], ['--stack-auto']]) {
    it(`are right or admit doubt, and mostly known, with ${sdccArgs[0] ?? 'the small model'}`, async () => {
      const program = await load({ 'a.c': SOURCE }, { sdccArgs });
      const [wrong, doubted, right] = [[], [], []];
      let wanted = 0;
      for (const [index, text] of SOURCE.split('\n').entries()) {
        const claims =
          text
            .split('// ')[1]
            ?.split(' ')
            .map((claim) => claim.split('=')) ?? [];
        wanted += claims.reduce((sum, [, values]) => sum + values.split(',').length, 0);
        if (claims.length === 0) continue;
        let turn = 0;
        const fresh = createMachine({ chip: program.chip, segments: program.segments });
        const trap = fresh.traps.execute.create(() => {
          for (const [name, values] of claims) {
            const shown = new Expression(name.replace('^', ''), { machine: fresh, program });
            const text = attempt(() => shown.show(Number(name.startsWith('^'))));
            const isRight = parseFloat(text) === Number(values.split(',')[turn]);
            const list = /unavailable|stale/.test(text) ? doubted : isRight ? right : wrong;
            list.push(`line ${index + 1}: ${name} = ${text}`);
          }
          turn++;
        });
        trap.arm(program.codeFrom({ file: program.files[0], line: index + 1 }).addresses[0]);
        assert.equal(fresh.run(1e9, 'halted'), 'halt');
      }
      assert.deepEqual([wrong, doubted.length + right.length], [[], wanted]);
      assert.ok(right.length > wanted / 2, doubted.join('\n'));
    });
  }
});

function attempt(show) {
  try {
    return show();
  } catch (error) {
    return error.message;
  }
}

/* A stack machine that dispatches through a jump table, and polls for a key between its steps, as a BASIC does. */
#include "workload.h"

enum { PUSH, LOAD, STORE, ADD, SUBTRACT, MULTIPLY, REMAINDER, XOR, COPY, SWAP, DROP, LESS, JUMP_IF, STOP };

/* For n from 200 down to 1: sum = (sum * 3 xor n) mod 251 + n. */
static __code const uint8_t PROGRAM[] = {
    PUSH, 200, STORE, 0,    LOAD,  1, PUSH, 3, MULTIPLY, LOAD, 0,    XOR,   PUSH, 251,  REMAINDER, LOAD, 0,    ADD,
    STORE, 1,  LOAD,  0,    PUSH,  1, SUBTRACT, COPY, COPY, STORE, 0, PUSH, 0,    SWAP, LESS,      SWAP, DROP, JUMP_IF,
    4,    STOP};
static __xdata uint16_t stack[16], variables[4];

void set_up(void) {}

void work(void) {
  __xdata uint16_t *top = stack;
  uint8_t at = 0;
  uint16_t other;
  while (!RI) {
    switch (PROGRAM[at++]) {
      case PUSH: *++top = PROGRAM[at++]; break;
      case LOAD: *++top = variables[PROGRAM[at++]]; break;
      case STORE: variables[PROGRAM[at++]] = *top--; break;
      case ADD: other = *top--, *top += other; break;
      case SUBTRACT: other = *top--, *top -= other; break;
      case MULTIPLY: other = *top--, *top *= other; break;
      case REMAINDER: other = *top--, *top %= other; break;
      case XOR: other = *top--, *top ^= other; break;
      case COPY: other = *top, *++top = other; break;
      case SWAP: other = top[0], top[0] = top[-1], top[-1] = other; break;
      case DROP: top--; break;
      case LESS: other = *top--, *top = *top < other; break;
      case JUMP_IF: at = *top-- ? PROGRAM[at] : at + 1; break;
      case STOP: result += variables[1]; return;
    }
  }
}

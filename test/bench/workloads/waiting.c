/* Mostly waits: for a timer flag, and in a DJNZ delay. Those instructions are skipped, not executed. */
#include "workload.h"

void set_up(void) {
  TMOD = 0x01;
  TR0 = 1;
}

void work(void) {
  __asm__("\tmov r6,#40\n00001$:\tdjnz r7,00001$\n\tdjnz r6,00001$");
  while (!TF0) {
  }
  TF0 = 0;
  result++;
}

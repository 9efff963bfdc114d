/* Prints readings at 9600 baud, and waits for TI after each character. The waiting is skipped. */
#include <stdio.h>
#include "workload.h"

int putchar(int character) {
  SBUF = character;
  while (!TI) {
  }
  TI = 0;
  return character;
}

void set_up(void) {
  TMOD = 0x20;
  TH1 = TL1 = 0xfd;
  SCON = 0x50;
  TR1 = 1;
}

void work(void) {
  printf("Reading %u\r\n", (unsigned)++result);
}

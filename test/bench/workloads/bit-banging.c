/* Software SPI, as fast as it goes. */
#include "workload.h"

static uint8_t exchange(uint8_t byte) {
  uint8_t bit;
  for (bit = 0; bit < 8; bit++) {
    P1_0 = byte & 0x80;
    P1_1 = 1;
    byte = (byte << 1) | P1_2;
    P1_1 = 0;
  }
  return byte;
}

void set_up(void) {}

void work(void) {
  uint8_t byte = 0;
  P1_3 = 0;
  do result += exchange(byte);
  while (++byte != 0);
  P1_3 = 1;
}

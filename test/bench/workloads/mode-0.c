/* Reads a shift register through the UART's mode 0 as fast as it goes, and copies it to LEDs. */
#include "workload.h"

#define LOAD P3_2

void set_up(void) {
  SCON = 0x11;
}

void work(void) {
  uint8_t count = 0;
  do {
    LOAD = 0;
    LOAD = 1;
    RI = 0;
    while (!RI) {
    }
    P2 = SBUF;
  } while (++count != 0);
}

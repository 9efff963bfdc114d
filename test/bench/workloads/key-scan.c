/* Scans a 4x4 keypad without a pause, and shows the last key on LEDs. One LED is on INT0's pin, as on many trainers. */
#include "workload.h"

static uint8_t scan(void) {
  uint8_t row, columns;
  for (row = 0; row < 4; row++) {
    P1 = ~(1 << row);
    columns = ~P1 >> 4 & 0x0f;
    if (columns) return row << 4 | columns;
  }
  return 0;
}

void set_up(void) {}

void work(void) {
  uint8_t key = scan();
  if (key) P2 = ~key;
  P3_2 = !P3_2;
}

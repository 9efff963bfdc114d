/* The arithmetic workload, interrupted every 256 cycles. */
#include "workload.h"
#include "compute.h"

volatile uint16_t ticks;

void on_timer(void) __interrupt(1) {
  ticks++;
}

void set_up(void) {
  TMOD = 0x02;
  TR0 = ET0 = EA = 1;
}

void work(void) {
  compute();
}

/* The arithmetic workload under a 16-bit timer that its handler reloads, for about 256 cycles in all. */
#include "workload.h"
#include "compute.h"

volatile uint16_t ticks;

void on_timer(void) __interrupt(1) {
  TH0 = 0xff;
  TL0 = 18;
  ticks++;
}

void set_up(void) {
  TMOD = 0x01;
  TR0 = ET0 = EA = 1;
}

void work(void) {
  compute();
}

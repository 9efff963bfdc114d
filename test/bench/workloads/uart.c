/* Keeps an interrupt-driven transmitter busy at 57600 baud, and computes instead of waiting for it. */
#include "workload.h"
#include "compute.h"

static const char text[] = "The quick brown fox jumps over the lazy dog.\r\n";
static uint8_t sent;

void on_uart(void) __interrupt(4) {
  TI = 0;
  SBUF = text[sent];
  if (++sent == sizeof text - 1) sent = 0;
}

void set_up(void) {
  TMOD = 0x20;
  TH1 = TL1 = 0xff;
  PCON = 0x80;
  SCON = 0x40;
  TR1 = TI = ES = EA = 1;
}

void work(void) {
  compute();
}

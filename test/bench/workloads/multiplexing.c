/* A handler lights one of eight digits each millisecond, while the main loop keeps working out what they show. */
#include "workload.h"

static __code const uint8_t SHAPES[] = {0x3F, 0x06, 0x5B, 0x4F, 0x66, 0x6D, 0x7D, 0x07, 0x7F, 0x6F};
static volatile uint8_t digits[8];
static uint8_t place;

void on_timer(void) __interrupt(1) {
  TH0 = 0xFC;
  TL0 = 0x66;
  P2 = 0xFF;
  P1 = SHAPES[digits[place]];
  P2 = ~(1 << place);
  place = (place + 1) & 7;
}

void set_up(void) {
  TMOD = 0x01;
  TR0 = ET0 = EA = 1;
}

void work(void) {
  uint32_t rest = ++result;
  uint8_t digit = 8;
  while (digit--) {
    digits[digit] = rest % 10;
    rest /= 10;
  }
}

/* Rewrites a character LCD over four data lines, with counted delays in place of the busy flag. */
#include "workload.h"

#define RS P2_0
#define E P2_1

static void delay(unsigned turns) {
  volatile unsigned turn;
  for (turn = 0; turn < turns; turn++) {
  }
}

static void strobe(uint8_t half) {
  P2 = (P2 & 0x0f) | (half & 0xf0);
  E = 1;
  E = 0;
  delay(5);
}

static void send(uint8_t isData, uint8_t byte) {
  RS = isData;
  strobe(byte);
  strobe(byte << 4);
}

void set_up(void) {
  RS = E = 0;
  delay(200);
  send(0, 0x33), send(0, 0x32), send(0, 0x28), send(0, 0x0c);
}

void work(void) {
  const char *text = "Round ";
  uint16_t rest = ++result;
  uint16_t unit;
  send(0, 0x80);
  while (*text) send(1, *text++);
  for (unit = 10000; unit; unit /= 10) send(1, '0' + rest / unit % 10);
}

/* Redraws an SSD1306 without a pause, over software I2C. */
#include "workload.h"

#define SCL P1_0
#define SDA P1_1

static void send(uint8_t byte) {
  uint8_t bit;
  for (bit = 0; bit < 8; bit++) {
    SDA = byte & (0x80 >> bit) ? 1 : 0;
    SCL = 1;
    SCL = 0;
  }
  SDA = 1, SCL = 1, SCL = 0;
}

static void begin(uint8_t control) {
  SDA = 1, SCL = 1, SDA = 0, SCL = 0;
  send(0x78);
  send(control);
}

void set_up(void) {
  begin(0), send(0x8D), send(0x14), send(0x20), send(0), send(0xAF);
}

void work(void) {
  unsigned column;
  uint8_t frame = ++result;
  begin(0x40);
  for (column = 0; column < 1024; column++) send(column + frame);
}

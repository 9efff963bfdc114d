/* Long arithmetic, a sort, a CRC, floats and recursion. */
static uint32_t seed = 1;
static __xdata uint16_t numbers[24];

static uint16_t next_random(void) {
  seed = seed * 1103515245UL + 12345;
  return seed >> 16;
}

static void sort(void) {
  uint8_t i, j;
  for (i = 1; i < 24; i++) {
    uint16_t moving = numbers[i];
    for (j = i; j > 0 && numbers[j - 1] > moving; j--) numbers[j] = numbers[j - 1];
    numbers[j] = moving;
  }
}

static uint16_t crc(void) {
  uint16_t sum = 0xffff;
  uint8_t i, bit;
  for (i = 0; i < 24; i++) {
    sum ^= numbers[i];
    for (bit = 0; bit < 8; bit++) sum = sum & 1 ? (sum >> 1) ^ 0xa001 : sum >> 1;
  }
  return sum;
}

static uint8_t fibonacci(uint8_t n) __reentrant {
  return n < 2 ? n : fibonacci(n - 1) + fibonacci(n - 2);
}

static void compute(void) {
  uint8_t i;
  float root = 100;
  for (i = 0; i < 24; i++) numbers[i] = next_random();
  sort();
  for (i = 0; i < 4; i++) root = (root + numbers[12] / root) / 2;
  result += crc() + (uint16_t)root + fibonacci(8) + seed % 1000;
}

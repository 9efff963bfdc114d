/* Each workload defines set_up() and work(); the benchmark chooses ROUNDS and runs to finished(). */
#include <8052.h>
#include <stdint.h>

void set_up(void);
void work(void);

volatile uint32_t result;

void finished(void) {
  for (;;) {
  }
}

void main(void) {
  uint32_t round;
  set_up();
  for (round = 0; round < ROUNDS; round++) work();
  EA = 0;
  finished();
}

#include "workload.h"
#include "compute.h"

void set_up(void) {}

void work(void) {
  compute();
}

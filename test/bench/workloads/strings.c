/* Library string functions through generic pointers, and a linked list. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include "workload.h"

struct word {
  __xdata struct word *next;
  char *text;
};

static __xdata char line[96];
static __xdata struct word words[16];

void set_up(void) {}

void work(void) {
  __xdata struct word *first = NULL, *word = words;
  char *text;
  sprintf(line, "%s %u over %x lazy dogs", "the quick brown fox jumps", (uint16_t)result, (uint8_t)result);
  for (text = strtok(line, " "); text; text = strtok(NULL, " "), word++) {
    word->text = text;
    word->next = first;
    first = word;
  }
  for (word = first; word; word = word->next) result += strlen(word->text) + (strcmp(word->text, "fox") > 0) + atoi(word->text);
}

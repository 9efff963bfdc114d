#include <8052.h>
#include <stdio.h>

volatile unsigned char ticks;
unsigned int total;

void tick(void) __interrupt(1)
{
    ticks++; // @tick
}

int putchar(int c)
{
    SBUF = c; // @putchar
    while (!TI);
    TI = 0;
    return c;
}

unsigned int scale(unsigned int value)
{
    return value * 300; // @scale
}

void add(unsigned char amount)
{
    total += scale(amount); // @add
}

void main(void)
{
    unsigned char n;

    SCON = 0x50; // @start
    TMOD = 0x22;
    TH1 = 0xFF;
    TR1 = TR0 = ET0 = EA = 1;
    for (n = 1; n <= 3; n++)
        add(n); // @loop
    printf("total %u\n", total); // @print
    while (1); // @end
}

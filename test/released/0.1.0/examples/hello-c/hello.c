/* Prints a table with printf, then echoes what you type in capitals.
 * It needs SDCC on the PATH. Put a breakpoint in factorial and press F5.
 */
#include <p89lpc9321.h>
#include <ctype.h>
#include <stdio.h>

#define CLOCK 7372800UL /* the internal oscillator */
#define BAUD 9600
#define DIVISOR (CLOCK / BAUD - 16)

static void start_uart(void)
{
    P1M1 &= ~0x01; /* all pins start as inputs: make TXD an output */
    BRGR1 = DIVISOR >> 8;
    BRGR0 = DIVISOR & 0xFF;
    BRGCON = 0x03; /* the UART runs from the baud rate generator */
    SCON = 0x50;   /* 8 data bits, no parity, receiver on */
}

int putchar(int c)
{
    SBUF = c;
    while (!TI)
        ;
    TI = 0;
    return c;
}

int getchar(void)
{
    unsigned char c;

    while (!RI)
        ;
    c = SBUF;
    RI = 0;
    return c;
}

static unsigned long factorial(unsigned char n)
{
    unsigned long product = 1;

    while (n > 1)
        product *= n--;
    return product;
}

void main(void)
{
    unsigned char n;

    start_uart();
    printf("Hello from C\r\n");
    for (n = 1; n <= 12; n++)
        printf("%2d! = %lu\r\n", n, factorial(n));

    printf("Type something:\r\n");
    for (;;) {
        int c = getchar();

        putchar(toupper(c));
        if (c == '\r')
            putchar('\n');
    }
}

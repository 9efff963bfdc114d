/* Writes a text into a 24C02 EEPROM and reads it back, with I2C done in software.
 * For a classic 8051 at 11.0592 MHz, which is slow enough to need no delays. It needs SDCC on the PATH.
 */
#include <8051.h>
#include <stdbool.h>

#define SCL P1_6
#define SDA P1_7
#define EEPROM_WRITE 0xA0
#define EEPROM_READ 0xA1

static void put(char c)
{
    SBUF = c;
    while (!TI)
        ;
    TI = 0;
}

static void start(void)
{
    SDA = 1;
    SCL = 1;
    SDA = 0;
    SCL = 0;
}

static void stop(void)
{
    SDA = 0;
    SCL = 1;
    SDA = 1;
}

/* Sends one bit, and returns what was on the line: sending a 1 lets the other side speak. */
static bool clock_bit(bool sent)
{
    bool seen;

    SDA = sent;
    SCL = 1;
    seen = SDA;
    SCL = 0;
    return seen;
}

static unsigned char clock_byte(unsigned char byte)
{
    unsigned char n;

    for (n = 0; n < 8; n++)
        byte = byte << 1 | clock_bit(byte & 0x80);
    return byte;
}

/* Returns whether the byte was acknowledged. */
static bool send(unsigned char byte)
{
    clock_byte(byte);
    return !clock_bit(1);
}

static void seek(unsigned char address)
{
    /* The EEPROM does not answer during the 5 ms that a write takes. */
    do
        start();
    while (!send(EEPROM_WRITE));
    send(address);
}

static void write_byte(unsigned char address, unsigned char byte)
{
    seek(address);
    send(byte);
    stop();
}

static unsigned char read_byte(unsigned char address)
{
    unsigned char byte;

    seek(address);
    start();
    send(EEPROM_READ);
    byte = clock_byte(0xFF);
    clock_bit(1); /* no acknowledge: that was the last byte */
    stop();
    return byte;
}

void main(void)
{
    static const char text[] = "Kept in a 24C02\r\n";
    unsigned char address;

    TMOD = 0x20; /* timer 1 gives 9600 baud */
    TH1 = TL1 = 0xFD;
    TR1 = 1;
    SCON = 0x40;

    for (address = 0; text[address]; address++)
        write_byte(address, text[address]);
    for (address = 0; text[address]; address++)
        put(read_byte(address));
    for (;;)
        ;
}

/** After Solomon Systech's SSD1306 data sheet, sections 8.1, 9 and 10, as recalled. */
import { GND, VCC, type Net } from '../../pins';
import { definePart, type Socket } from '../part';
import { LIGHT_COLOR, flag, input, integer, optional, withDefault } from '../properties';
import { I2C_PINS, attachI2cSlave } from '../shared/i2c-slave';
import { pixelRows } from '../shared/pixels';
import { COLUMNS, Registers, Ssd1306State, writeCommand, writeData } from '../shared/ssd1306-controller';
import { litPixels } from '../shared/ssd1306-glass';

type Receiver = (isData: boolean, byte: number) => void;

/** With seven bits, and as the byte that is printed on modules. */
const ADDRESSES = [0x3c, 0x3d, 0x78, 0x7a];
const CONTINUATION = 0x80;
const DATA = 0x40;
const STATUS_OFF = 0x40;

/** Data sheet, section 8.1.5 (recalled): a control byte says what the next byte is, or all that follow. */
function attachI2c(
  socket: Socket<unknown>,
  { scl, sda, address, reset }: { scl: Net; sda: Net; address: number; reset: Net },
  receive: Receiver,
  status: () => number,
): void {
  const { pins } = socket;
  /** -1 while a control byte is awaited. */
  const state = socket.keep({ control: -1 });
  // Modules carry the bus's resistors.
  pins.createDriver([scl, sda]).set('pull-up');
  attachI2cSlave(
    socket,
    { scl, sda },
    {
      select(called) {
        state.control = -1;
        return called === (address > 0x3f ? address >> 1 : address) && pins.isHigh(reset);
      },
      receive(byte) {
        const { control } = state;
        if (control >= 0) receive((control & DATA) !== 0, byte);
        state.control = control < 0 ? byte : control & CONTINUATION ? -1 : control;
        return true;
      },
      send: status,
    },
  );
}

/** Data sheet, sections 8.1.3 and 8.1.4 (recalled). Without a D/C pin, that bit comes first of nine. */
function attachSpi(
  { pins, keep }: Socket<unknown>,
  { sck, mosi, dc, cs, reset }: { sck: Net; mosi: Net; dc?: Net; cs: Net; reset: Net },
  receive: Receiver,
): void {
  const state = keep({ bits: 0, shift: 0 });
  pins.watch([sck, cs, reset], () => {
    if (pins.isHigh(cs) || !pins.isHigh(reset)) state.bits = 0;
    else if (pins.hasRisen(sck)) {
      state.shift = ((state.shift << 1) | Number(pins.isHigh(mosi))) & 0x1ff;
      if (++state.bits < (dc === undefined ? 9 : 8)) return;
      state.bits = 0;
      receive(dc === undefined ? state.shift > 0xff : pins.isHigh(dc), state.shift & 0xff);
    }
  });
}

/** One hexadecimal digit for four pixels, the leftmost in its highest bit. */
function packed(pixels: Uint8Array): string {
  let digits = '';
  for (let at = 0; at < pixels.length; at += 4)
    digits += '0123456789abcdef'[8 * pixels[at] + 4 * pixels[at + 1] + 2 * pixels[at + 2] + pixels[at + 3]];
  return digits;
}

export const ssd1306 = definePart({
  id: 'ssd1306',
  title: 'OLED',
  summary: 'An OLED module of 128×64 or 128×32 pixels, on I2C or SPI.',
  drawing: 'ssd1306',
  properties: {
    scl: optional(I2C_PINS.scl),
    sda: optional(I2C_PINS.sda),
    address: withDefault(0x3c, integer('On I2C: 0x3C or 0x3D, or as a whole byte 0x78 or 0x7A.', 0, 0xff)),
    sck: optional(input('D0: the SPI clock.')),
    mosi: optional(input('D1: the SPI data.')),
    dc: optional(input('On SPI: high for data, low for commands. Without it, words have nine bits.')),
    cs: withDefault(GND, input('On SPI: selects it while low.')),
    reset: withDefault(VCC, input('RES: resets it while low.')),
    height: withDefault(64, integer('Rows of pixels: 64 or 32.', 32, 64)),
    externalVcc: withDefault(false, flag('Whether the panel has a supply of its own, and needs no charge pump.')),
    color: withDefault('white', LIGHT_COLOR),
  },
  problemWith({ scl, sda, sck, mosi, dc, address, height }) {
    const count = (...nets: (Net | undefined)[]): number => nets.filter((net) => net !== undefined).length;
    const isI2c = count(scl, sda) === 2 && count(sck, mosi, dc) === 0;
    const isSpi = count(sck, mosi) === 2 && count(scl, sda) === 0;
    if (!isI2c && !isSpi) return 'give it either "scl" and "sda" for I2C, or "sck", "mosi" and "dc" for SPI.';
    if (!ADDRESSES.includes(address)) return 'an SSD1306 has the "address" 0x3C or 0x3D.';
    return height % 32 === 0 ? undefined : '"height" must be 64 or 32.';
  },
  attach(socket, part) {
    const { pins, now, keep, reportMisuse } = socket;
    const { scl, sda, sck, mosi, reset, height, externalVcc, color } = part;
    const oled = keep(new Ssd1306State());
    /** Drivers that use the charge pump may also turn it off to save power. */
    const state = keep({ needsAdvice: !externalVcc });

    function receive(isData: boolean, byte: number): void {
      (isData ? writeData : writeCommand)(oled, byte, now());
      if (oled.registers.hasChargePump) state.needsAdvice = false;
      if (!state.needsAdvice || !isData || byte === 0 || !oled.registers.on) return;
      state.needsAdvice = false;
      reportMisuse(
        'The display is on and is being drawn on, but its charge pump is off, so it stays dark. Send 8Dh and 14h ' +
          'before AFh, or give a panel with its own supply "externalVcc": true in the board file.',
      );
    }

    if (scl !== undefined && sda !== undefined)
      attachI2c(socket, { ...part, scl, sda }, receive, () => (oled.registers.on ? 0 : STATUS_OFF));
    if (sck !== undefined && mosi !== undefined) attachSpi(socket, { ...part, sck, mosi }, receive);
    pins.watch([reset], () => (oled.registers = new Registers()));

    const isOn = (): boolean => oled.registers.on && (oled.registers.hasChargePump || externalVcc);
    const pixels = (): Uint8Array => (isOn() ? litPixels(oled, height, now()) : new Uint8Array(COLUMNS * height));
    return {
      shows() {
        const lit = pixels();
        const rows = pixelRows(COLUMNS, height, (x, y) => lit[y * COLUMNS + x] === 1);
        return { on: isOn(), contrast: oled.registers.contrast, pixels: rows };
      },
      drawn: () => ({ color, width: COLUMNS, height, contrast: oled.registers.contrast, pixels: packed(pixels()) }),
    };
  },
});

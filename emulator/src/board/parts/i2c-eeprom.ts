/**
 * After Atmel's AT24C01A to AT24C512 data sheets, "Device Addressing", "Write Operations" and "Read Operations", as
 * recalled.
 */
import { definePart } from '../part';
import { withDefault } from '../properties';
import { I2C_PINS, I2C_STRAPPING, attachI2cSlave } from '../shared/i2c-slave';
import { MEMORY_FILE, PagedMemory } from '../shared/paged-memory';

/** Size and page size, in bytes. */
const SIZES = {
  '24c01': [128, 8],
  '24c02': [256, 8],
  '24c04': [512, 16],
  '24c08': [1024, 16],
  '24c16': [2048, 16],
  '24c32': [4096, 32],
  '24c64': [8192, 32],
  '24c128': [16384, 64],
  '24c256': [32768, 64],
  '24c512': [65536, 128],
  '24c01c': [128, 16],
  '24c02c': [256, 16],
  cat24c01: [128, 16],
  cat24c02: [256, 16],
  m24c01: [128, 16],
  m24c02: [256, 16],
} as const;

/** The type that behaves as the part with this name does. */
function typeOf(spelling: string): string | undefined {
  const [, maker = '', series, size] = /^(at|cat|m)?24(c|lc|aa|fc)(\d+)[a-d]?$/.exec(spelling) ?? [];
  const candidates = [`${series === 'c' ? maker : ''}24c${size}`, `24c${size}`];
  return candidates.find((type) => type in SIZES);
}

const DEVICE_TYPE = 0x50;

export const i2cEeprom = definePart({
  id: 'i2c-eeprom',
  types: Object.keys(SIZES) as (keyof typeof SIZES)[],
  typeOf,
  summary: 'An EEPROM on the I2C bus.',
  drawing: 'memory',
  properties: {
    ...I2C_PINS,
    address: withDefault(0, I2C_STRAPPING),
    file: MEMORY_FILE,
  },
  attach(socket, part) {
    const memory = new PagedMemory(socket, SIZES[part.type]);
    const addressBytes = memory.size > 2048 ? 2 : 1;
    // The small parts take the high bits of the memory address from the device address.
    const blockBits = addressBytes === 2 ? 0 : (memory.size - 1) >> 8;
    const state = socket.keep({ addressBytesLeft: 0, address: 0, wasBusy: false });

    attachI2cSlave(socket, part, {
      select(device) {
        state.addressBytesLeft = addressBytes;
        state.address = device & blockBits;
        const isMeant = (device | blockBits) === (DEVICE_TYPE | part.address | blockBits);
        state.wasBusy = isMeant && memory.isBusy;
        return isMeant && !memory.isBusy;
      },
      receive(byte) {
        if (state.addressBytesLeft === 0) {
          memory.bufferByte(byte);
        } else {
          state.address = (state.address << 8) | byte;
          if (--state.addressBytesLeft === 0) memory.seek(state.address);
        }
        return true;
      },
      send: () => memory.readNext(),
      ignore: () => state.wasBusy && memory.reportBusy('send its address until it acknowledges'),
      end(byStop) {
        if (byStop) memory.writeBuffer();
        if (!memory.hasBufferedBytes) return;
        memory.discardBuffer();
        socket.reportMisuse(
          'A START came after data for the EEPROM, so that data is not written. End a write with a STOP. Before a ' +
            `read, send only the ${addressBytes === 1 ? 'one byte' : 'two bytes'} of the address.`,
        );
      },
    });
    return memory.asPart();
  },
});

/** After Microchip's 25LC data sheets, "Functional Description", as recalled. */
import { definePart } from '../part';
import { input, output } from '../properties';
import { MEMORY_FILE, PagedMemory } from '../shared/paged-memory';

/** Size and page size, in bytes. */
const SIZES = {
  '25lc010': [128, 16],
  '25lc020': [256, 16],
  '25lc040': [512, 16],
  '25lc080': [1024, 16],
  '25lc160': [2048, 16],
  '25lc320': [4096, 32],
  '25lc640': [8192, 32],
  '25lc128': [16384, 64],
  '25lc256': [32768, 64],
  '25lc512': [65536, 128],
  '25lc080b': [1024, 32],
  '25lc080d': [1024, 32],
  '25lc160b': [2048, 32],
  '25lc160d': [2048, 32],
  at25010: [128, 8],
  at25020: [256, 8],
  at25040: [512, 8],
  at25080: [1024, 32],
  at25160: [2048, 32],
  cat25080: [1024, 32],
  cat25160: [2048, 32],
  cat25640: [8192, 64],
} as const;

/** The type that behaves as the part with this name does. */
function typeOf(spelling: string): string | undefined {
  const [, maker, size, version] = /^(at|cat)?25(?:c|lc|aa)?(\d+)([a-d]?)$/.exec(spelling) ?? [];
  return [maker ? `${maker}25${size}` : `25lc${size}${version}`, `25lc${size}`].find((type) => type in SIZES);
}

enum Command {
  None,
  WriteStatus,
  Write,
  Read,
  WriteDisable,
  ReadStatus,
  WriteEnable,
}

const WRITE_IN_PROGRESS = 0x01;
const WRITE_ENABLED = 0x02;
const BLOCK_PROTECT = 0x0c;
const WRITE_PROTECT_ENABLE = 0x80;
/** By BP1 and BP0: how much of the array, from its start, can be written. */
const WRITABLE_SHARE = [1, 3 / 4, 1 / 2, 0];

/** It samples on the rising edge and answers on the falling one, which suits SPI modes 0 and 3. */
export const spiEeprom = definePart({
  id: 'spi-eeprom',
  types: Object.keys(SIZES) as (keyof typeof SIZES)[],
  typeOf,
  summary: 'An EEPROM on the SPI bus.',
  drawing: 'memory',
  properties: {
    cs: input('Chip select, active low.'),
    sck: input('The clock.'),
    mosi: input('Its data input, SI.'),
    miso: output('Its data output, SO.'),
    file: MEMORY_FILE,
  },
  attach(socket, { type, cs, sck, mosi, miso }) {
    const { pins, keep, reportMisuse } = socket;
    const memory = new PagedMemory(socket, SIZES[type]);
    /** `answer` is the byte being sent, or -1. */
    const state = keep({ command: Command.None, bits: 0, shift: 0, answer: -1, status: 0 });
    const driver = pins.createDriver([miso]);
    const isSmall = memory.size <= 512;
    const addressEnd = isSmall ? 2 : 3;

    function receiveCommand(byte: number): void {
      // The small parts have address bit 8 in bit 3 of the command.
      const command: Command = isSmall ? byte & ~0x08 : byte;
      state.command = memory.isBusy && command !== Command.ReadStatus ? Command.None : command;
      if (state.command !== command && command in Command) memory.reportBusy('read its status until WIP is 0');
      memory.seek(isSmall ? (byte >> 3) & 1 : 0);
    }

    /** `count` is the number of bytes since CS fell, this one included. */
    function receive(byte: number, count: number): void {
      if (count === 1) receiveCommand(byte);
      else if (count <= addressEnd) memory.seek((memory.address << 8) | byte);
      else if (state.command === Command.Write) memory.bufferByte(byte);

      if (state.command === Command.ReadStatus) {
        state.answer = state.status | (memory.isBusy ? WRITE_IN_PROGRESS | WRITE_ENABLED : 0);
      } else if (state.command === Command.Read && count >= addressEnd) {
        state.answer = memory.readNext();
      }
    }

    /** What changes the part happens when CS rises, and only after whole bytes. */
    function execute(count: number): void {
      const { command, status } = state;
      if (count === 1 && command === Command.WriteEnable) state.status |= WRITE_ENABLED;
      if (count === 1 && command === Command.WriteDisable) state.status &= ~WRITE_ENABLED;
      if (count > 1 && command === Command.WriteEnable)
        reportMisuse('More bytes followed WREN, so the EEPROM ignores them all. Raise CS after WREN.');
      const writesStatus = count === 2 && command === Command.WriteStatus;
      if (!writesStatus && !memory.hasBufferedBytes) return;
      if ((status & WRITE_ENABLED) === 0) {
        reportMisuse(
          'The EEPROM is not enabled for writing, so this write is lost. Send WREN (06h) before each write.',
        );
      } else if (writesStatus) {
        state.status = state.shift & (BLOCK_PROTECT | (isSmall ? 0 : WRITE_PROTECT_ENABLE));
        memory.startWriteCycle();
      } else if (memory.address < memory.size * WRITABLE_SHARE[(status & BLOCK_PROTECT) >> 2]) {
        memory.writeBuffer();
        state.status &= ~WRITE_ENABLED;
      } else {
        reportMisuse('This address of the EEPROM is protected, so the write is lost. Clear BP1 and BP0 with WRSR.');
      }
    }

    function deselect(): void {
      if (state.bits % 8 === 0) execute(state.bits / 8);
      else if (state.command === Command.Write)
        reportMisuse('CS rose within a byte, so the EEPROM writes nothing. Give each byte exactly eight clocks.');
      memory.discardBuffer();
      state.command = Command.None;
      state.bits = 0;
      state.answer = -1;
      driver.set('z');
    }

    function clockMoved(): void {
      if (pins.isHigh(sck)) {
        state.shift = ((state.shift << 1) | Number(pins.isHigh(mosi))) & 0xff;
        if (++state.bits % 8 === 0) receive(state.shift, state.bits / 8);
      } else if (state.answer >= 0) {
        driver.set((state.answer << (state.bits % 8)) & 0x80 ? 1 : 0);
      }
    }

    pins.watch([cs, sck], () => {
      if (pins.hasMoved(cs)) deselect();
      else if (!pins.isHigh(cs)) clockMoved();
    });
    return memory.asPart();
  },
});

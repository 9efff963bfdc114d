import type { MemoryView } from '../views';
import {
  bufferByte,
  discardBuffer,
  erasedMemory,
  readNext,
  seek,
  startWriteCycle,
  viewMemory,
  writeBuffer,
} from './paged-memory';
import { maskOf, type Socket, type Viewer } from './part';

/** Size and page size, in bytes. */
export const SPI_EEPROMS = {
  '25lc010': [128, 16],
  '25lc020': [256, 16],
  '25lc040': [512, 16],
  '25lc080': [1024, 16],
  '25lc160': [2048, 16],
  '25lc320': [4096, 32],
  '25lc640': [8192, 32],
  '25lc128': [16384, 64],
  '25lc256': [32768, 64],
} as const;

export interface SpiEeprom {
  readonly type: keyof typeof SPI_EEPROMS;
  readonly cs: number;
  readonly sck: number;
  readonly mosi: number;
  readonly miso: number;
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
export function attachSpiEeprom(
  { pins, now, keep }: Socket,
  { type, cs, sck, mosi, miso }: SpiEeprom,
): Viewer<MemoryView> {
  const memory = erasedMemory(SPI_EEPROMS[type]);
  /** `answer` is the byte being sent, or -1. */
  const state = keep({ command: Command.None, bits: 0, shift: 0, answer: -1, status: 0, memory });
  const driver = pins.createDriver();
  const isSmall = memory.bytes.length <= 512;
  const addressEnd = isSmall ? 2 : 3;
  const isBusy = (): boolean => now() < memory.busyUntil;

  function receiveCommand(byte: number): void {
    // The small parts have address bit 8 in bit 3 of the command.
    const command: Command = isSmall ? byte & ~0x08 : byte;
    state.command = isBusy() && command !== Command.ReadStatus ? Command.None : command;
    seek(memory, isSmall ? (byte >> 3) & 1 : 0);
  }

  /** `count` is the number of bytes since CS fell, this one included. */
  function receive(byte: number, count: number): void {
    if (count === 1) receiveCommand(byte);
    else if (count <= addressEnd) seek(memory, (memory.address << 8) | byte);
    else if (state.command === Command.Write) bufferByte(memory, byte);

    if (state.command === Command.ReadStatus) {
      state.answer = state.status | (isBusy() ? WRITE_IN_PROGRESS | WRITE_ENABLED : 0);
    } else if (state.command === Command.Read && count >= addressEnd) {
      state.answer = readNext(memory);
    }
  }

  /** What changes the part happens when CS rises, and only after whole bytes. */
  function execute(count: number): void {
    const { command, status } = state;
    if (count === 1 && command === Command.WriteEnable) state.status |= WRITE_ENABLED;
    if (count === 1 && command === Command.WriteDisable) state.status &= ~WRITE_ENABLED;
    if ((status & WRITE_ENABLED) === 0) return;
    if (count === 2 && command === Command.WriteStatus) {
      state.status = state.shift & (BLOCK_PROTECT | (isSmall ? 0 : WRITE_PROTECT_ENABLE));
      startWriteCycle(memory, now());
    }
    const isWritable = memory.address < memory.bytes.length * WRITABLE_SHARE[(status & BLOCK_PROTECT) >> 2];
    if (command === Command.Write && isWritable && writeBuffer(memory, now())) state.status &= ~WRITE_ENABLED;
  }

  function deselect(): void {
    if (state.bits % 8 === 0) execute(state.bits / 8);
    discardBuffer(memory);
    state.command = Command.None;
    state.bits = 0;
    state.answer = -1;
    driver.set(miso, 'z');
  }

  function clockMoved(): void {
    if (pins.isHigh(sck)) {
      state.shift = ((state.shift << 1) | Number(pins.isHigh(mosi))) & 0xff;
      if (++state.bits % 8 === 0) receive(state.shift, state.bits / 8);
    } else if (state.answer >= 0) {
      driver.set(miso, (state.answer << (state.bits % 8)) & 0x80 ? 1 : 0);
    }
  }

  pins.watch(maskOf([cs, sck]), (changed) => {
    if (changed & (1 << cs)) deselect();
    else if (!pins.isHigh(cs)) clockMoved();
  });
  return () => viewMemory(memory, [cs, sck, mosi, miso], now());
}

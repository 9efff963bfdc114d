import type { MemoryView } from '../views';
import { bufferByte, discardBuffer, erasedMemory, readNext, seek, viewMemory, writeBuffer } from './paged-memory';
import { maskOf, type Socket, type Viewer } from './part';

/** Size and page size, in bytes. */
export const I2C_EEPROMS = {
  '24c02': [256, 8],
  '24c04': [512, 16],
  '24c08': [1024, 16],
  '24c16': [2048, 16],
  '24c32': [4096, 32],
  '24c64': [8192, 32],
  '24c128': [16384, 64],
  '24c256': [32768, 64],
} as const;

export interface I2cEeprom {
  readonly type: keyof typeof I2C_EEPROMS;
  readonly scl: number;
  readonly sda: number;
  /** How A2, A1 and A0 are strapped. */
  readonly address?: number;
}

const DEVICE_TYPE = 0x50;
const ACKNOWLEDGE_CLOCK = 9;

/** What the byte under way is. */
type Phase = 'idle' | 'device' | 'address-high' | 'address-low' | 'write' | 'read';

export function attachI2cEeprom(
  { pins, now, keep }: Socket,
  { type, scl, sda, address = 0 }: I2cEeprom,
): Viewer<MemoryView> {
  const idle = { phase: 'idle' as Phase, clocks: 0, shift: 0, high: 0, memory: erasedMemory(I2C_EEPROMS[type]) };
  const state = keep(idle);
  const { memory } = state;
  const driver = pins.createDriver();
  const hasTwoAddressBytes = memory.bytes.length > 2048;
  // The small parts take the high bits of the memory address from the device address.
  const blockBits = hasTwoAddressBytes ? 0 : (memory.bytes.length >> 8) - 1;

  function select(byte: number): Phase {
    const device = byte >> 1;
    if ((device | blockBits) !== (DEVICE_TYPE | address | blockBits) || now() < memory.busyUntil) return 'idle';
    if (byte & 1) return 'read';
    state.high = device & blockBits;
    return hasTwoAddressBytes ? 'address-high' : 'address-low';
  }

  /** Returns the phase that follows; `idle` leaves the byte unacknowledged. */
  function receive(byte: number): Phase {
    if (state.phase === 'device') return select(byte);
    if (state.phase === 'address-high') {
      state.high = byte;
      return 'address-low';
    }
    if (state.phase === 'address-low') seek(memory, (state.high << 8) | byte);
    else bufferByte(memory, byte);
    return 'write';
  }

  function clockRose(): void {
    const bit = Number(pins.isHigh(sda));
    if (++state.clocks < ACKNOWLEDGE_CLOCK) state.shift = ((state.shift << 1) | bit) & 0xff;
    else if (state.phase === 'read' && bit === 1) state.phase = 'idle';
  }

  function clockFell(): void {
    if (state.clocks === ACKNOWLEDGE_CLOCK - 1) {
      const wasSending = state.phase === 'read';
      if (!wasSending) state.phase = receive(state.shift);
      driver.set(sda, wasSending || state.phase === 'idle' ? 'z' : 0);
      return;
    }
    if (state.clocks === ACKNOWLEDGE_CLOCK) {
      state.clocks = 0;
      if (state.phase === 'read') state.shift = readNext(memory);
    }
    driver.set(sda, state.phase === 'read' && (state.shift & 0x80) === 0 ? 0 : 'z');
  }

  function startOrStop(): void {
    const isStop = pins.isHigh(sda);
    if (isStop) writeBuffer(memory, now());
    else discardBuffer(memory);
    state.phase = isStop ? 'idle' : 'device';
    state.clocks = 0;
  }

  pins.watch(maskOf([scl, sda]), (changed) => {
    if ((changed & (1 << scl)) === 0) {
      if (pins.isHigh(scl)) startOrStop();
    } else if (state.phase !== 'idle') {
      if (pins.isHigh(scl)) clockRose();
      else clockFell();
    }
  });
  return () => viewMemory(memory, [scl, sda], now());
}

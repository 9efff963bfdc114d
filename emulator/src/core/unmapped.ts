import { hexDigits } from '../support';
import type { Device } from './bus';
import type { MachineCore } from './machine-core';
import { CODE, IDATA, SFR, XDATA, addressOf, registerCell } from './memory';

/** Makes the cells that the chip lacks read 0, ignore writes, and say so. */
export function fenceUnmappedMemory(machine: MachineCore): void {
  const { chip, bus } = machine;
  const complain = (cell: number, access: string): void => {
    const { space, address } = addressOf(cell);
    if (space === 'direct') {
      machine.report(
        'undefined-sfr',
        `${access} SFR ${hexDigits(address)}h, which the ${chip.title} does not have. The result on silicon is ` +
          'undefined. Check that the header and the chip setting name the same part.',
        undefined,
        { cause: `SFR ${address}` },
      );
    } else if (space !== 'eeprom') {
      const size = chip.sizes[space];
      machine.report(
        'unmapped-memory',
        `${access} ${space.toUpperCase()} ${hexDigits(address, space === 'idata' ? 2 : 4)}h, but the ${chip.title} ` +
          `has ${size} bytes of it. Writes there are lost and reads are undefined. Check the pointer, and the ` +
          'memory sizes given to the linker.',
        undefined,
        { cause: `size of ${space}` },
      );
    }
  };
  const nothing: Device = {
    peek: () => 0,
    read(cell) {
      complain(cell, 'Read from');
      return 0;
    },
    write(cell, value) {
      // Start-up code clears all 256 bytes of RAM on any chip, and no harm comes of it.
      if (value !== 0 || cell >= SFR) complain(cell, 'Write to');
    },
  };
  const taken = chip.registers.map(registerCell).sort((a, b) => a - b);
  const fence = (from: number, end: number): void => {
    let start = from;
    for (const cell of [...taken.filter((other) => other >= from && other < end), end]) {
      if (cell > start) bus.map(start, cell - start, nothing);
      start = cell + 1;
    }
  };
  fence(IDATA + chip.sizes.idata, IDATA + 0x100);
  fence(SFR + 0x80, SFR + 0x100);
  fence(XDATA + chip.sizes.xdata, XDATA + 0x10000);
  fence(CODE + chip.sizes.code, CODE + 0x10000);
}

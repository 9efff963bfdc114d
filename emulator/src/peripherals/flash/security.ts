/** What the security bytes and BOOTSTAT forbid. */
import { CODE, type Device } from '../../core';
import type { FlashLayout } from '../../description';
import type { Machine } from '../../machine';
import { hexDigits } from '../../support';
import { AWP, BOOTSTAT, CONFIGURATION_SIZE, CWP, DCCP, SEC0, type Configuration } from '../system/configuration';

/** The bits of a security byte. */
export enum Lock {
  MOVCDIS = 1,
  SPEDIS = 2,
  EDIS = 4,
}

const LOCKS = [Lock.MOVCDIS, Lock.SPEDIS, Lock.EDIS];
const ALL_LOCKS = Lock.MOVCDIS | Lock.SPEDIS | Lock.EDIS;
const SECTORS = CONFIGURATION_SIZE - SEC0;

/** Writing this configuration index clears CWP. */
export const CLEAR_PROTECTION = 0x10;
const SIGNATURE = 0x10;

/** A refusal is a sentence that gives the reason and the cure; undefined means that the operation may go ahead. */
export class Security {
  private readonly state;
  private readonly hidden: Device;
  /** The sectors behind which `hidden` stands, one bit each. */
  private hiddenSectors = 0;

  constructor(
    private readonly machine: Machine,
    private readonly layout: FlashLayout,
    private readonly configuration: Configuration,
  ) {
    const { cells } = machine.memory;
    this.state = machine.state.keep('flash security', { writeEnabled: false });
    this.hidden = {
      peek: (cell) => cells[cell],
      read: (cell) => {
        machine.report(
          'flash-misuse',
          `MOVC reads ${hexDigits(cell - CODE, 4)}h, but MOVCDIS hides that sector: silicon returns invalid data, and ` +
            'the emulator 00h. Keep tables and constants in a sector without that bit.',
        );
        return 0;
      },
      write: (cell, value) => (cells[cell] = value),
    };
    this.hideSectors();
    machine.state.restored.listen(() => this.hideSectors());
    machine.resets.listen(() => this.enableWrites(false));
  }

  enableWrites(enabled: boolean): void {
    this.state.writeEnabled = enabled;
  }

  refusesWrites(): string | undefined {
    if (this.state.writeEnabled || !this.configuration.hasBootStatus(AWP)) return undefined;
    return 'AWP is set in BOOTSTAT and write enable is clear. Write 08h to FMCON, then 96h to FMDATA, first.';
  }

  refusesSector(address: number, locks: number): string | undefined {
    const { title, sizes } = this.machine.chip;
    if (address >= sizes.code)
      return `The ${title}'s flash ends at ${hexDigits(sizes.code - 1, 4)}h. Check the address.`;
    const sector = this.sectorOf(address);
    const lock = LOCKS.find((bit) => bit & locks & this.configuration.bytes[SEC0 + sector]);
    return lock && `${Lock[lock]} is set in SEC${sector}. Use another sector, or leave that security bit off.`;
  }

  refusesConfiguration(index: number): string | undefined {
    const { configuration } = this;
    if (index === CLEAR_PROTECTION && configuration.hasBootStatus(DCCP)) {
      return 'DCCP is set in BOOTSTAT, so only an external programmer can clear the protection.';
    }
    if (index > BOOTSTAT || !configuration.hasBootStatus(CWP)) return undefined;
    return 'CWP is set in BOOTSTAT. Clear it first by writing configuration index 10h.';
  }

  readConfiguration(index: number): number {
    return this.configuration.bytes[index] ?? this.layout.signature[index - SIGNATURE] ?? 0;
  }

  /** Security bits can only be set this way. */
  writeConfiguration(index: number, value: number): void {
    const { bytes } = this.configuration;
    if (index === CLEAR_PROTECTION) bytes[BOOTSTAT] &= ~CWP;
    else if (index <= BOOTSTAT) bytes[index] = value;
    else if (index >= SEC0 && index < CONFIGURATION_SIZE) bytes[index] |= value & ALL_LOCKS;
    this.hideSectors();
  }

  sectorErased(address: number): void {
    this.configuration.bytes[SEC0 + this.sectorOf(address)] = 0;
    this.hideSectors();
  }

  private sectorOf(address: number): number {
    return Math.floor(address / this.layout.sectorSize);
  }

  private hideSectors(): void {
    const { sectorSize } = this.layout;
    const sectors = Math.min(SECTORS, this.machine.chip.sizes.code / sectorSize);
    for (let sector = 0; sector < sectors; sector++) {
      const hides = this.configuration.bytes[SEC0 + sector] & Lock.MOVCDIS;
      if (hides === ((this.hiddenSectors >> sector) & 1)) continue;
      this.hiddenSectors ^= 1 << sector;
      this.machine.bus.map(CODE + sector * sectorSize, sectorSize, hides ? this.hidden : undefined, true, false);
    }
  }
}

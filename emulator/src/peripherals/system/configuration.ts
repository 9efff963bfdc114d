/** The non-volatile configuration bytes, and what the last reset made of them. */
import type { FlashLayout } from '../../description';
import type { Machine } from '../../machine';

/** The index of each byte, as IAP calls and ISP records give it. */
export const UCFG1 = 0;
export const UCFG2 = 1;
export const BOOTVEC = 2;
export const BOOTSTAT = 3;
export const SEC0 = 8;
export const CONFIGURATION_SIZE = 16;

/** Bits of BOOTSTAT. */
export const BSB = 0x01;
export const AWP = 0x20;
export const CWP = 0x40;
export const DCCP = 0x80;

/** The codes of the FOSC field. */
export enum Source {
  HighSpeedCrystal = 0,
  MediumSpeedCrystal = 1,
  LowSpeedCrystal = 2,
  Rc = 3,
  WatchdogOscillator = 4,
  External = 7,
}

export const FOSC = 0x07;

/** BOE1:0. The older parts' single BOE is the upper bit. */
export function brownoutCodeOf(ucfg1: number): number {
  return ((ucfg1 >> 4) & 2) | ((ucfg1 >> 3) & 1);
}

function crystalSource(hertz: number): Source {
  if (hertz <= 100_000) return Source.LowSpeedCrystal;
  return hertz <= 4_000_000 ? Source.MediumSpeedCrystal : Source.HighSpeedCrystal;
}

/** As a programming tool leaves them: set for the board's crystal, and to start the firmware and not the loader. */
function programmedBytes({ options }: Machine, { factoryConfig }: FlashLayout): Uint8Array {
  const { crystal, config } = options;
  const values: Record<string, number> = { ...factoryConfig, BOOTSTAT: factoryConfig.BOOTSTAT & ~BSB };
  if (crystal !== undefined) values.UCFG1 = (values.UCFG1 & ~FOSC) | crystalSource(crystal);
  Object.assign(values, config);
  const bytes = new Uint8Array(CONFIGURATION_SIZE);
  for (const [name, index] of Object.entries({ UCFG1, UCFG2, BOOTVEC, BOOTSTAT })) bytes[index] = values[name];
  for (let index = SEC0; index < CONFIGURATION_SIZE; index++) bytes[index] = values[`SEC${index - SEC0}`] ?? 0;
  return bytes;
}

/** A chip without configuration bytes reads them as 0: it runs from its crystal, with every option off. */
export class Configuration {
  /** What the flash holds now. A new UCFG1 or UCFG2 acts only after a reset. */
  readonly bytes: Uint8Array;
  private readonly state;

  constructor(
    private readonly machine: Machine,
    readonly hasDoubler: boolean,
  ) {
    const { flash } = machine.chip;
    this.bytes = flash ? programmedBytes(machine, flash) : new Uint8Array(CONFIGURATION_SIZE);
    const state = machine.state.keep('configuration', { bytes: this.bytes, ucfg1: 0, ucfg2: 0 });
    this.state = state;
    machine.resets.listen(() => {
      state.ucfg1 = this.bytes[UCFG1];
      state.ucfg2 = this.bytes[UCFG2];
    });
  }

  get source(): Source {
    return this.state.ucfg1 & FOSC;
  }

  /** CLKDBL */
  get doublesClock(): boolean {
    return this.hasDoubler && (this.state.ucfg2 & 0x80) !== 0;
  }

  /** WDTE */
  get watchdogResets(): boolean {
    return (this.state.ucfg1 & 0x80) !== 0;
  }

  /** WDSE, which counts only together with WDTE. */
  get watchdogIsLocked(): boolean {
    return this.watchdogResets && (this.state.ucfg1 & (this.machine.chip.flash?.watchdogLockMask ?? 0)) !== 0;
  }

  /** RPE */
  get hasResetPin(): boolean {
    return (this.state.ucfg1 & 0x40) !== 0;
  }

  get brownoutCode(): number {
    return brownoutCodeOf(this.state.ucfg1);
  }

  get bootAddress(): number {
    return (this.bytes[BOOTVEC] << 8) & (this.machine.chip.sizes.code - 1);
  }

  /** Whether the byte has been written since the reset that put it in force. */
  waitsForReset(index: number): boolean {
    return index <= UCFG2 && this.bytes[index] !== (index === UCFG1 ? this.state.ucfg1 : this.state.ucfg2);
  }

  hasBootStatus(bit: number): boolean {
    return (this.bytes[BOOTSTAT] & bit) !== 0;
  }
}

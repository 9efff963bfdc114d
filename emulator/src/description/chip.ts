/** What a chip description holds. The emulator, assembler, SFR view, hovers and panel all read it. */
import type { Syntax } from '../isa';

export interface Register {
  readonly name: string;
  /** Extended SFRs live in XDATA. */
  readonly space: 'sfr' | 'xdata';
  readonly address: number;
  /** The peripheral under which it is listed. */
  readonly group: string;
  readonly purpose: string;
  /** Names by bit number; undefined for a bit that is reserved or only part of a number. */
  readonly bits: readonly (string | undefined)[];
  /** What its bits mean, by name, where the common table of meanings would be wrong or has nothing. */
  readonly meanings?: Readonly<Record<string, string>>;
  readonly reserved: number;
  /** The bits that a write stores. */
  readonly writable: number;
  readonly reset: number;
  /** Keeps its value through all but the chip's cold resets. */
  readonly cold: boolean;
}

export interface InterruptSource {
  /** Such as `timer0`: what users type to name it. */
  readonly id: string;
  readonly title: string;
  readonly vector: number;
  /** It is requested while any one list holds. A list is a flag, then the bits that must be 1 (or 0, after `!`). */
  readonly requests: readonly (readonly string[])[];
  readonly enable: string;
  /** The priority bits, least significant first; none if it always has the lowest. */
  readonly priority: readonly string[];
  /** The flag that entering the handler clears, and the bit that must be set for that. */
  readonly acknowledge?: { readonly flag: string; readonly when?: string };
  /** The deepest sleep that it ends. */
  readonly wakes: 'idle' | 'power-down' | 'total-power-down';
}

export interface PackagePin {
  /** `P1.0`, or a pin that is no port, such as `VDD`. */
  readonly name: string;
  readonly functions: readonly string[];
}

/** A port. Its masks have a bit for each of its pins. */
export interface Port {
  readonly number: number;
  /** The register that holds its latches, and reads its pins. */
  readonly latch: string;
  /** Two registers whose bits 00, 01, 10 and 11 make a pin quasi-bidirectional, push-pull, input-only and open drain. */
  readonly modes?: readonly [first: string, second: string];
  /** A register whose bits switch digital inputs off. Only for port 0. */
  readonly analogInputs?: string;
  readonly inputOnly?: number;
  /** Never driven or pulled high by the chip. */
  readonly openDrain?: number;
}

export interface CycleTable {
  /** Machine cycles, where they are not the 8051's. */
  readonly instructions: Readonly<Partial<Record<Syntax, number>>>;
  /** Those of the hardware's call of an interrupt handler. */
  readonly interruptEntry: number;
}

/**
 * A value that bits of the chip select: that of the first line whose bits are all 1 (or 0, after `!`), such as
 * `[['X2 !T0X2', 6], ['', 12]]`. The last line has no bits.
 */
export type Choice<Value> = readonly (readonly [bits: string, value: Value])[];

export interface PeripheralBasics {
  /** Such as `Timer 0`; no two of a chip share it. */
  readonly title: string;
  /** The register group under which its settings are summarised, if that is not its title. */
  readonly group?: string;
  /** The document and section that it follows. */
  readonly follows: string;
  /**
   * The chip's names for the registers, bits and pins that this kind of peripheral works with, by their roles. An
   * optional role that is not listed is one that the chip lacks. A required one that is not listed has the role's own
   * name, but only in the chip's first peripheral of the kind.
   */
  readonly names?: Readonly<Record<string, string>>;
}

export interface FlashLayout {
  readonly sectorSize: number;
  readonly pageSize: number;
  /** Where the factory's serial loader starts; it ends with the flash. */
  readonly loader: number;
  readonly signature: readonly number[];
  /** The configuration bytes of a new chip. */
  readonly factoryConfig: Readonly<Record<string, number>>;
  /** The bits of UCFG1 that count as WDSE. */
  readonly watchdogLockMask: number;
}

/** What can be known of a chip without building its tables. */
export interface ChipOutline {
  readonly name: string;
  readonly title: string;
  /** Other part names that select this description, in lower case. */
  readonly aliases: readonly string[];
  /** The documents that it follows. */
  readonly follows: string;
  /** What silicon has and the emulator does not. */
  readonly leftOut: readonly string[];
  readonly clocksPerCycle: number;
  readonly cycles: CycleTable;
  /** The crystal assumed when none is given; undefined for a chip with an oscillator of its own. */
  readonly defaultCrystal?: number;
  /** Whether `defaultCrystal` is the rate of an RC oscillator that the programmer trims. */
  readonly hasTrimmedOscillator?: boolean;
  readonly maxClock: number;
  /** What the parts on its usual board are supplied with, if that is not the chip's VDD. */
  readonly boardVolts?: number;
  readonly sizes: { readonly code: number; readonly idata: number; readonly xdata: number; readonly eeprom: number };
  /** What erased flash reads, and an erased EEPROM too. */
  readonly erasedCode: number;
  /** The register that gives `MOVX @Ri` its high address byte. Without one the byte is 0. */
  readonly xdataPage?: string;
  /** The bit without which that byte is 0 too, since `MOVX @Ri` then stays in the chip's own XRAM. */
  readonly xdataPageWhen?: string;
  /** What a programmer can switch on, with its purpose. They are set like configuration bytes, and a `Choice` may name them. */
  readonly programmingOptions?: Readonly<Record<string, string>>;
  /** The bit that selects a second data pointer, and the pointer's low byte unless it is hidden behind DPL and DPH. */
  readonly secondDataPointer?: { readonly select: string; readonly low?: string };
  /** Up to eight interrupt flags that have no address. Peripherals and interrupts name them like any other bit. */
  readonly hiddenFlags?: readonly string[];
  /** By pin function, such as `TXD`: the adjacent bits whose codes 1 and 2 move it to the pins `TXD_2` and `TXD_3`. */
  readonly pinSwitches?: Readonly<Record<string, readonly string[]>>;
  /** The pin functions whose output replaces the port's latch. Any other is ANDed with it. */
  readonly overridingOutputs?: readonly string[];
  /** The resets that reload `cold` registers. */
  readonly coldResets: readonly ResetCause[];
  readonly resetPinLevel: 0 | 1;
  /** `levels`: separate reset and interrupt levels. `single`: the older parts' one detector. */
  readonly brownout?: 'levels' | 'single';
  /** Oscillator clocks that a wake-up waits for, where they are not those of the P89LPC9321. */
  readonly wakeUpClocks?: { readonly crystal: number; readonly other: number };
  readonly adcClockRange?: readonly [lowest: number, highest: number];
  /** Only for chips that can program their own flash. */
  readonly flash?: FlashLayout;
}

/** The bulk of a description. It is built when it is first asked for, so a run pays only for its own chip. */
export interface ChipTables {
  readonly registers: readonly Register[];
  /** Other spellings of register and bit names, as found in vendors' headers. */
  readonly spellings: Readonly<Record<string, string>>;
  /** In the order that breaks ties within a priority level. */
  readonly interrupts: readonly InterruptSource[];
  /** In pin order, from pin 1. */
  readonly pins: readonly PackagePin[];
  readonly gpio: readonly Port[];
  /** They are built kind by kind, and those of one kind in this order. */
  readonly peripherals: readonly (PeripheralBasics & { readonly kind: string })[];
}

export interface Chip extends ChipOutline, ChipTables {}

export type ResetCause = 'power-on' | 'brownout' | 'external' | 'software' | 'watchdog' | 'break';

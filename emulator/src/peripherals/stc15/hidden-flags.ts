/**
 * Firmware cannot clear a flag that has no address, so the chip keeps it clear while its interrupt is disabled. Follows
 * the STC15 series data sheet, "Interrupt system", as recalled.
 */
import type { Wiring } from '../wiring';

export interface HiddenFlagSettings {
  /** By flag: the bit that enables its interrupt. */
  readonly enables: Readonly<Record<string, string>>;
}

/** Clearing it as the interrupt is enabled comes to the same, and spares a baud rate timer an event for each overflow. */
export function attachStc15HiddenFlags({ machine: { registers } }: Wiring, { enables }: HiddenFlagSettings): void {
  for (const [name, enable] of Object.entries(enables)) {
    const flag = registers.bit(name);
    registers.optionalBit(enable).onToggle(() => flag.clear());
  }
}

/**
 * The STC15's usual supply, and the detector that sets LVDF at power-on and for as long as VDD is low. Follows the
 * STC15 series data sheet, "Low-voltage detection", as recalled.
 */
import type { Wiring } from '../wiring';

export interface SupplySettings {
  /** VDD, until the board or the user changes it. */
  readonly volts: number;
  /** On silicon the programmer chooses it. */
  readonly lowVolts: number;
}

export function attachStc15Supply(wiring: Wiring, { volts, lowVolts }: SupplySettings): void {
  const { machine } = wiring;
  const flag = wiring.bit('LVDF');
  const detect = (): void => {
    if (machine.pins.vdd < lowVolts) flag.set();
  };
  machine.deliver({ kind: 'vdd', volts });
  machine.onInput('vdd', detect);
  flag.onToggle(detect);
  machine.resets.listen((cause) => (cause === 'power-on' ? flag.set() : detect()));
  wiring.summarise(() => `LVDF is set below ${lowVolts} V`);
}

import { addressOf } from '../../core';
import type { ResetCause } from '../../description';
import type { Wiring } from '../wiring';
import { Clocks, type ClockSettings } from './clocks';
import { Configuration } from './configuration';
import { Power, type PowerMode } from './power';
import { Resets } from './resets';
import { Supply } from './supply';

export interface SystemStatus {
  /** `reset`: held in reset, or waiting for the clock after one. `off`: there is no supply. */
  readonly powerMode: PowerMode | 'reset' | 'off';
  /** Such as `RC oscillator`; the rate is `scheduler.hertz`. */
  readonly clockSource: string;
  readonly lastReset: ResetCause;
}

/** Hardware that writes EEPROM or flash, some time after the firmware has asked for it. */
export interface Programmer {
  /** The instruction that started the present or the last operation. */
  readonly startedBy: number;
}

/** Clocks, power and reset, which every chip has and other peripherals depend on. */
export class System {
  readonly configuration: Configuration;
  readonly clocks: Clocks;
  readonly power: Power;
  readonly supply: Supply;
  readonly resets: Resets;
  /** The peripherals that write these memories enter themselves here. */
  eeprom: (Programmer & { readonly writeCounts: Readonly<Uint32Array> }) | undefined;
  flash: Programmer | undefined;

  /** Each of these hears of a reset after those that are built before it. */
  constructor(wiring: Wiring, settings: ClockSettings) {
    const { machine } = wiring;
    const configuration = (this.configuration = new Configuration(machine, wiring.has('CLKCON')));
    const clocks = (this.clocks = new Clocks(wiring, settings, configuration));
    const power = (this.power = new Power(wiring, clocks));
    const supply = (this.supply = new Supply(wiring, configuration, clocks, power));
    this.resets = new Resets(wiring, configuration, clocks, supply);
    wiring.summarise(() => {
      const { powerMode, lastReset } = this.status;
      return [powerMode, ...supply.summary, `last reset: ${lastReset}`].join(', ');
    });
  }

  get status(): SystemStatus {
    const { supply, resets, power, clocks } = this;
    return {
      powerMode: supply.isLost ? 'off' : resets.isActive ? 'reset' : power.mode,
      clockSource: clocks.sourceName,
      lastReset: resets.lastCause,
    };
  }

  /** By address: how often each byte has been written since the launch. */
  get eepromWrites(): Readonly<Uint32Array> {
    return this.eeprom?.writeCounts ?? new Uint32Array(0);
  }

  /** For a trap on an EEPROM or flash cell: the instruction that started the operation, some time ago. */
  programmedBy(cell: number): number | undefined {
    const { space } = addressOf(cell);
    if (space === 'code') return this.flash?.startedBy;
    return space === 'eeprom' ? this.eeprom?.startedBy : undefined;
  }
}

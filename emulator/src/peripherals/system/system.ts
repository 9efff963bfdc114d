import type { ResetCause } from '../../chips';
import { addressOf, type Machine } from '../../core';
import { attachClassicWatchdog } from './classic-watchdog';
import { attachClockPins } from './clock-pins';
import { Clocks } from './clocks';
import { Configuration } from './configuration';
import { Eeprom } from './eeprom';
import { attachFlash } from './flash';
import type { FlashController } from './flash/controller';
import { Power, type PowerMode } from './power';
import { Resets } from './resets';
import { Rtc } from './rtc';
import { Supply } from './supply';
import { Watchdog } from './watchdog';

export interface SystemStatus {
  /** `reset`: held in reset, or waiting for the clock after one. `off`: there is no supply. */
  readonly powerMode: PowerMode | 'reset' | 'off';
  /** Such as `RC oscillator`; the rate is `scheduler.hertz`. */
  readonly clockSource: string;
  readonly lastReset: ResetCause;
}

/** Clocks, power and reset, with the timers and memories that depend on them. */
export class System {
  readonly power: Power;
  private readonly clocks: Clocks;
  private readonly supply: Supply;
  private readonly resets: Resets;
  private readonly eeprom: Eeprom | undefined;
  private readonly flash: FlashController | undefined;

  /** Each part hears of a reset after the parts that are built before it. */
  constructor(machine: Machine) {
    const { registers, chip } = machine;
    const configuration = new Configuration(machine);
    const clocks = (this.clocks = new Clocks(machine, configuration));
    attachClockPins(machine, clocks);
    const power = (this.power = new Power(machine, clocks));
    const supply = (this.supply = new Supply(machine, configuration, clocks, power));
    const resets = (this.resets = new Resets(machine, configuration, clocks, supply));
    if (registers.has('DEECON')) this.eeprom = new Eeprom(machine, power, supply);
    if (registers.has('RTCCON')) new Rtc(machine, clocks, supply);
    if (registers.has('WDCON')) new Watchdog(machine, configuration, clocks, power, resets);
    if (registers.has('WDTRST')) attachClassicWatchdog(machine, power);
    if (chip.flash) this.flash = attachFlash(machine, chip.flash, configuration, supply, resets);
    machine.summaries.set('Power', () => {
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
    if (space === 'code') return this.flash?.operation.startedBy;
    return space === 'eeprom' ? this.eeprom?.startedBy : undefined;
  }
}

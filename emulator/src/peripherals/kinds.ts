import type { Machine } from '../machine';
import { attachAmplifier } from './analog/amplifier';
import { attachComparator } from './analog/comparator';
import { attachConverters } from './analog/converters';
import { attachPortComparator } from './analog/port-comparator';
import { attachBaudGenerator } from './atmel/baud-generator';
import { attachMappedEeprom } from './atmel/eeprom';
import { attachKeyboard } from './atmel/keyboard';
import { attachP89v51Watchdog } from './atmel/p89v51-watchdog';
import { attachCcu } from './ccu';
import { attachFlash } from './flash';
import { attachKeypad } from './keypad';
import { attachOnChipXram } from './on-chip-xram';
import { attachPca } from './pca';
import { attachI2c, attachSpi, attachUart } from './serial';
import { attachStcEeprom } from './stc/eeprom';
import { attachStcWatchdog } from './stc/watchdog';
import { attachStc15Adc } from './stc15/adc';
import { attachStc15Comparator } from './stc15/comparator';
import { attachStc15HiddenFlags } from './stc15/hidden-flags';
import { attachStc15Pwm } from './stc15/pwm';
import { attachStc15Supply } from './stc15/supply';
import { attachStc15WakeUp } from './stc15/wake-up';
import { attachSystem } from './system';
import { attachClassicWatchdog } from './system/classic-watchdog';
import { attachClockPins } from './system/clock-pins';
import { attachEeprom } from './system/eeprom';
import { attachRtc } from './system/rtc';
import { attachWatchdog } from './system/watchdog';
import { attachInterruptPin, attachTimer, attachTimer2 } from './timers';
import { Wiring } from './wiring';

/** The kinds of peripheral that a description may list. Each is built, and hears of a reset, after those above it. */
const KINDS = {
  system: attachSystem,
  'lpc900-clock-pins': attachClockPins,
  'lpc900-eeprom': attachEeprom,
  'lpc900-rtc': attachRtc,
  'lpc900-watchdog': attachWatchdog,
  'classic-watchdog': attachClassicWatchdog,
  'stc-watchdog': attachStcWatchdog,
  'stc-eeprom': attachStcEeprom,
  'on-chip-xram': attachOnChipXram,
  'lpc900-flash': attachFlash,
  'interrupt-pin': attachInterruptPin,
  timer: attachTimer,
  timer2: attachTimer2,
  'atmel-baud-generator': attachBaudGenerator,
  uart: attachUart,
  spi: attachSpi,
  'lpc900-i2c': attachI2c,
  'lpc900-ccu': attachCcu,
  pca: attachPca,
  'atmel-eeprom': attachMappedEeprom,
  'atmel-keyboard': attachKeyboard,
  'p89v51-watchdog': attachP89v51Watchdog,
  'lpc900-amplifier': attachAmplifier,
  'lpc900-comparator': attachComparator,
  'lpc900-adc': attachConverters,
  'port-comparator': attachPortComparator,
  'lpc900-keypad': attachKeypad,
  'stc15-supply': attachStc15Supply,
  'stc15-wake-up': attachStc15WakeUp,
  'stc15-hidden-flags': attachStc15HiddenFlags,
  'stc15-adc': attachStc15Adc,
  'stc15-comparator': attachStc15Comparator,
  'stc15-pwm': attachStc15Pwm,
};

export const PERIPHERAL_KINDS = Object.keys(KINDS);

/** What a description states for each kind beside the names: the second parameter of its function, if it has one. */
export type SettingsByKind = {
  [Kind in keyof typeof KINDS]: (typeof KINDS)[Kind] extends (wiring: Wiring, settings: infer Settings) => void
    ? Settings
    : never;
};

export function attachPeripherals(machine: Machine): void {
  for (const [kind, attach] of Object.entries(KINDS)) {
    for (const [index, peripheral] of machine.chip.peripherals.filter((listed) => listed.kind === kind).entries()) {
      const wiring = new Wiring(machine, peripheral, index === 0);
      attach(wiring, peripheral as never);
      wiring.checkRoles();
    }
  }
}

/** The configuration and security bytes in words (UM10310 pp. 126-130). */
import type { Chip } from '../../description';
import { hexDigits } from '../../support';
import { sourceNameOf } from '../system/clocks';
import {
  AWP,
  BOOTSTAT,
  BOOTVEC,
  BSB,
  CONFIGURATION_SIZE,
  CWP,
  DCCP,
  FOSC,
  SEC0,
  UCFG1,
  UCFG2,
  brownoutCodeOf,
  type Configuration,
} from '../system/configuration';
import { RESET_LEVELS } from '../system/supply';
import { Lock } from './security';

export interface ConfigurationByte {
  readonly name: string;
  readonly value: number;
  readonly meaning: string;
}

function listed(byte: number, texts: readonly (readonly [mask: number, text: string])[]): string[] {
  return texts.flatMap(([mask, text]) => (byte & mask ? text : []));
}

function describeBrownout({ brownout }: Chip, code: number): string {
  if (brownout === 'single') return `brownout detection ${code >= 2 ? 'on' : 'off'}`;
  return code === 0 ? 'reserved brownout level' : `brownout reset below ${RESET_LEVELS[code][0]} V`;
}

function describeUcfg1(chip: Chip, byte: number): string[] {
  const lock = byte & chip.flash!.watchdogLockMask ? ' and is locked (WDSE)' : '';
  return [
    sourceNameOf(byte & FOSC) ?? 'reserved clock source',
    byte & 0x80 ? `the watchdog resets the chip (WDTE)${lock}` : 'the watchdog is only a timer',
    byte & 0x40 ? 'P1.5 is the reset pin (RPE)' : 'P1.5 is an input',
    describeBrownout(chip, brownoutCodeOf(byte)),
  ];
}

/** What the flash holds now; none for a chip without such bytes. */
export function describeConfiguration(chip: Chip, configuration: Configuration): ConfigurationByte[] {
  if (!chip.flash) return [];
  const { bytes } = configuration;
  const { sectorSize } = chip.flash;
  const row = (name: string, index: number, parts: readonly string[]): ConfigurationByte => ({
    name,
    value: bytes[index],
    meaning: [...parts, ...(configuration.waitsForReset(index) ? ['from the next reset on'] : [])].join(', '),
  });
  const doubling = bytes[UCFG2] & 0x80 ? 'the RC oscillator is doubled (CLKDBL)' : 'the RC oscillator is not doubled';
  const sectors = Math.min(CONFIGURATION_SIZE - SEC0, chip.sizes.code / sectorSize);
  return [
    row('UCFG1', UCFG1, describeUcfg1(chip, bytes[UCFG1])),
    row('UCFG2', UCFG2, [configuration.hasDoubler ? doubling : 'not used']),
    row('BOOTVEC', BOOTVEC, [`the boot address is ${hexDigits(configuration.bootAddress, 4)}h`]),
    row('BOOTSTAT', BOOTSTAT, [
      bytes[BOOTSTAT] & BSB ? 'a reset starts at the boot address (BSB)' : 'a reset starts at 0000h',
      ...listed(bytes[BOOTSTAT], [
        [AWP, 'writes must be enabled first (AWP)'],
        [CWP, 'the configuration is write-protected (CWP)'],
        [DCCP, 'CWP cannot be cleared (DCCP)'],
      ]),
    ]),
    ...Array.from({ length: sectors }, (_, sector) => {
      const range = `${hexDigits(sector * sectorSize, 4)}h-${hexDigits((sector + 1) * sectorSize - 1, 4)}h`;
      const locks = listed(bytes[SEC0 + sector], [
        [Lock.MOVCDIS, 'no MOVC (MOVCDIS)'],
        [Lock.SPEDIS, 'no programming or page erase (SPEDIS)'],
        [Lock.EDIS, 'no erase or programming (EDIS)'],
      ]);
      return row(`SEC${sector}`, SEC0 + sector, [`${range}: ${locks.join(', ') || 'open'}`]);
    }),
  ];
}

/** What several LPC900s add to the P89LPC9321, or lack. */
import type { FlashLayout, InterruptSource, Register } from '../description/chip';
import { flaggedInterrupt } from './common';
import type { DefinedChip, Peripheral } from './definition';
import { BYTE, describeNames, describeRegisters, type Differences, type RegisterRow } from './describe';
import { P89LPC9321_FLASH } from './p89lpc9321';

export const CCU = ['CCU', 'CCUPD', 'ECCU', 'PCCU', 'PCCUH', 'OCA', 'OCB', 'OCC', 'OCD', 'ICA', 'ICB'];
export const EEPROM = ['EEPROM', 'DEEPD', 'EIEE', 'PIEE', 'PIEEH'];

/** The loader ends with the flash, and the boot vector points at its upper half. The third signature bytes are recalled. */
export function flashOf(kilobytes: number, derivativeId: number, differences?: Partial<FlashLayout>): FlashLayout {
  const code = 1024 * kilobytes;
  const factoryConfig = { ...P89LPC9321_FLASH.factoryConfig, BOOTVEC: (code >> 8) - 1 };
  const signature = [0x15, 0xdd, derivativeId];
  return { ...P89LPC9321_FLASH, loader: code - 0x200, factoryConfig, signature, ...differences };
}

/** Sources differ on whether the older parts have WDSE in bit 4 or bit 3. The other is reserved, so both count. */
export const OLDER_FLASH = { watchdogLockMask: 0x18 };

function converter(n: number, control: number, limits: number[], results: number[]): RegisterRow[] {
  const controlBits = `ENBI${n} ENADCI${n} TMM${n} EDGE${n} ADCI${n} ENADC${n} ADCS${n}1 ADCS${n}0`;
  return [
    [control, `ADCON${n}`, `ADC ${n} control`, controlBits],
    [limits[0], `AD${n}BH`, `ADC ${n} upper limit`, BYTE, { reset: 0xff }],
    [limits[1], `AD${n}BL`, `ADC ${n} lower limit`],
    ...results.map((address, k): RegisterRow => [address, `AD${n}DAT${k}`, `ADC ${n} result ${k}`]),
  ];
}

export function changeInterrupt(chip: DefinedChip, id: string, changes: Partial<InterruptSource>): InterruptSource[] {
  return chip.interrupts.map((source) => (source.id === id ? { ...source, ...changes } : source));
}

export function converterRegisters(): Register[] {
  // The reset values are from a sibling's documents.
  return describeRegisters({
    ADC: [
      [0xc0, 'ADMODA', 'ADC mode A', 'BNDI1 BURST1 SCC1 SCAN1 BNDI0 BURST0 SCC0 SCAN0'],
      [0xa1, 'ADMODB', 'ADC mode B', 'CLK2 CLK1 CLK0 INBND0 ENDAC1 ENDAC0 BSA1 BSA0'],
      [0xa3, 'ADINS', 'ADC input select', 'ADI13 ADI12 ADI11 ADI10 ADI03 ADI02 ADI01 ADI00'],
      ...converter(0, 0x8e, [0xbb, 0xa6], [0xc5, 0xc6, 0xc7, 0xf4]),
      ...converter(1, 0x97, [0xc4, 0xbc], [0xd5, 0xd6, 0xd7, 0xf5]),
    ],
    Power: [[0xb5, 'PCONA', 'Peripheral power control', 'RTCPD DEEPD VCPD ADPD I2PD SPPD SPD CCUPD']],
  });
}

export const CONVERTER_PINS = {
  'P1.7': 'AD00',
  'P0.0': 'AD01',
  'P2.1': 'AD02',
  'P2.0': 'AD03/DAC0',
  'P0.1': 'AD10',
  'P0.2': 'AD11',
  'P0.3': 'AD12',
  'P0.4': 'AD13/DAC1',
};

const CONVERTER_REQUESTS = ['ADCI0 ENADCI0', 'ADCI1 ENADCI1', 'BNDI0 ENBI0', 'BNDI1 ENBI1'];

export function converters(follows: string, names: string): Extract<Peripheral, { kind: 'lpc900-adc' }> {
  return {
    kind: 'lpc900-adc',
    title: 'ADC',
    follows,
    names: describeNames(names),
    timer: 'Timer 0',
    amplifiers: ['PGA0', 'PGA1'],
  };
}

/** The ADCs share the EEPROM's interrupt. */
export function interruptWithEeprom(base: DefinedChip): Differences {
  const requests = ['EEIF', ...CONVERTER_REQUESTS].map((request) => request.split(' '));
  return {
    spellings: { EADEE: 'EIEE', PADEE: 'PIEE', PADEEH: 'PIEEH', CCUPR: 'CCUPD' },
    interrupts: changeInterrupt(base, 'eeprom', { id: 'adc-eeprom', title: 'ADC/EEPROM', requests }),
  };
}

/** On a part without an EEPROM, that interrupt is the ADCs' alone, and its bits have other names. */
export function interruptWithoutEeprom(base: DefinedChip): { registers: Register[]; interrupts: InterruptSource[] } {
  return {
    // The reset values are from this part's own documents.
    registers: describeRegisters({
      Interrupts: [
        [0xe8, 'IEN1', 'Interrupt enable 1', 'EAD EST - - ESPI EC EKBI EI2C'],
        [0xf8, 'IP1', 'Priority 1, low bit', 'PAD PST - - PSPI PC PKBI PI2C'],
        [0xf7, 'IP1H', 'Priority 1, high bit', 'PADH PSTH - - PSPIH PCH PKBIH PI2CH'],
      ],
    }),
    interrupts: changeInterrupt(base, 'adc-eeprom', {
      ...flaggedInterrupt('adc', 'ADC', 0x73, 'AD', CONVERTER_REQUESTS),
      priority: ['PAD', 'PADH'],
    }),
  };
}

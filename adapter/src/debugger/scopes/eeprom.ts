/** The EEPROM scope: lines of a hex dump, each of which opens into its bytes. */
import { InputError, hex, hexDigits, type Input } from '@probe51/emulator';
import { formatAddress, type Address } from '../../runtime/addresses';
import { byteValue } from '../values/chip-values';
import { readMemory, writeInputs } from '../values/memory';
import { isPrintable } from '../values/numbers';
import { valueRow, type Row, type View } from './row';

const LINE = 16;

const letterOf = (byte: number): string => (isPrintable(byte) ? String.fromCharCode(byte) : '.');

/** The letters that differ from those shown replace their bytes. */
function withLetters(bytes: readonly number[], shown: readonly number[], typed: string | undefined): readonly number[] {
  if (typed === undefined || typed === shown.map(letterOf).join('')) return bytes;
  const codes = [...typed].map((letter) => letter.codePointAt(0)!);
  if (codes.length !== LINE || !codes.every(isPrintable)) {
    throw new InputError(`Between the bars must stand ${LINE} characters of ASCII, one for each byte.`);
  }
  return codes.map((code, index) => (typed[index] === letterOf(shown[index]) ? (bytes[index] ?? shown[index]) : code));
}

function setLine({ machine }: View, start: Address, shown: readonly number[], text: string): Input[] {
  const [, numbers, letters] = /^([^|]*)(?:\|(.*?)\|?\s*)?$/s.exec(text)!;
  const words = numbers.trim().split(/[\s,]+/);
  const bytes = words.map((word) => /^(?:0x)?([\da-f]{1,2})h?$/i.exec(word)?.[1]);
  if (bytes.length > LINE || bytes.includes(undefined)) {
    throw new InputError(`Type up to ${LINE} bytes in hex, such as 01 A5 FF.`);
  }
  const typed = bytes.map((digits) => parseInt(digits!, 16));
  return writeInputs(machine, start, withLetters(typed, shown, letters || undefined));
}

function lineRow(view: View, address: number): Row {
  const start: Address = { space: 'eeprom', address };
  const bytes = [...readMemory(view.machine, start, LINE)];
  const letters = bytes.map(letterOf).join('');
  return {
    name: hex(address, 3),
    text: `${bytes.map((byte) => hexDigits(byte)).join(' ')}  |${letters}|`,
    address: start,
    inputsToSet: (text) => setLine(view, start, bytes, text),
    children: () =>
      bytes.map((_, offset) => {
        const at = { ...start, address: address + offset };
        return valueRow(view, hex(at.address, 3), byteValue(at), formatAddress(at));
      }),
  };
}

export function eepromRows(view: View): Row[] {
  return Array.from({ length: view.machine.chip.sizes.eeprom / LINE }, (_, line) => lineRow(view, line * LINE));
}

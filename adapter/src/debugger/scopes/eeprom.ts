/** The EEPROM scope: lines of a hex dump, each of which opens into its bytes. */
import { InputError, hex, hexDigits, type Input } from '@probe51/emulator';
import { formatAddress, type Address } from '../values/addresses';
import { byteValue } from '../values/chip-values';
import { readMemory, writeInputs } from '../values/memory';
import { valueRow, type Row, type View } from './row';

const LINE = 16;

function setLine({ machine }: View, start: Address, text: string): Input[] {
  const words = text
    .replace(/\|.*/s, '')
    .trim()
    .split(/[\s,]+/);
  const bytes = words.map((word) => /^(?:0x)?([\da-f]{1,2})h?$/i.exec(word)?.[1]);
  if (bytes.length > LINE || bytes.includes(undefined)) {
    throw new InputError(`Type up to ${LINE} bytes in hex, such as 01 A5 FF.`);
  }
  return writeInputs(
    machine,
    start,
    bytes.map((digits) => parseInt(digits!, 16)),
  );
}

function lineRow(view: View, address: number): Row {
  const start: Address = { space: 'eeprom', address };
  const bytes = [...readMemory(view.machine, start, LINE)];
  const letters = bytes.map((byte) => (byte >= 0x20 && byte < 0x7f ? String.fromCharCode(byte) : '.')).join('');
  return {
    name: hex(address, 3),
    text: `${bytes.map((byte) => hexDigits(byte)).join(' ')}  |${letters}|`,
    address: start,
    inputsToSet: (text) => setLine(view, start, text),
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

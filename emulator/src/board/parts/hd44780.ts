/**
 * After Hitachi's HD44780U data sheet: "Instructions" and "Interfacing to the MPU". The files in `shared/` that it uses
 * say what is recalled.
 */
import { GND } from '../../pins';
import { ADDRESS_MASK, ALL_LINES, busRegisters } from '../address-decoding';
import { attachBusDevice } from '../bus/devices';
import { definePart } from '../part';
import { address, input, integer, optional, outputs, withDefault } from '../properties';
import { showScreen, type Screen } from '../shared/hd44780-controller';
import { Hd44780Interface } from '../shared/hd44780-interface';
import { attachHd44780Pins } from '../shared/hd44780-pins';

/** The place of the data register in the lists of addresses. */
const DATA = 1;

export const hd44780 = definePart({
  id: 'hd44780',
  title: 'LCD',
  summary: 'A character display, such as the LCD1602.',
  drawing: 'hd44780',
  properties: {
    rs: optional(input('Register select.')),
    rw: withDefault(GND, input('Read, not write.')),
    e: optional(input('Enable.')),
    data: optional(outputs('D0 to D7, D4 to D7, or a port.', { least: 4, most: 8, onlyThese: true })),
    columns: withDefault(16, integer('Characters in a row.', 1, 40)),
    rows: withDefault(2, integer('Rows of characters.', 1, 4)),
    address: optional(address('On the external bus, in place of pins: where instructions are written.')),
    dataAddress: optional(address('Where characters are written. Default: the next address.')),
    statusAddress: optional(address('Where the busy flag is read. Default: "address".')),
    mask: ADDRESS_MASK,
  },
  problemWith(part) {
    if (part.columns * part.rows > 80) return 'an HD44780 shows at most 80 characters. Give it fewer rows or columns.';
    const pins = ['rs', 'e', 'data'] as const;
    if (part.address !== undefined) {
      if (pins.some((pin) => part[pin] !== undefined) || part.rw !== GND)
        return 'give it either pins or an "address" on the external bus, not both.';
      return part.dataAddress === part.address ? '"dataAddress" must differ from "address".' : undefined;
    }
    if ((part.dataAddress ?? part.statusAddress ?? part.mask) !== undefined)
      return '"address" is missing. Say where instructions are written.';
    const missing = pins.find((pin) => part[pin] === undefined);
    return missing && `"${missing}" is missing. Give it "rs", "e" and "data", or an "address" on the external bus.`;
  },
  busRegisters({ address, dataAddress, statusAddress, mask }) {
    if (address === undefined) return [];
    const write = [address, dataAddress ?? (address + 1) & ALL_LINES];
    const read = write.map((register) => (register + (statusAddress ?? address) - address) & ALL_LINES);
    return busRegisters({ read, write }, mask);
  },
  attach(socket, part) {
    const { rs, rw, e, data, columns, rows } = part;
    const display = new Hd44780Interface(socket);
    if (rs !== undefined && e !== undefined && data !== undefined) {
      attachHd44780Pins(socket, { rs, rw, e, data }, display);
    } else {
      attachBusDevice(socket, this.busRegisters!(part), {
        peek: (register) => display.peek(register === DATA),
        afterRead: (register) => display.transfer(register === DATA),
        write: (register, byte) => display.transfer(register === DATA, byte),
      });
    }
    const drawn = (): Screen => showScreen(display.lcd, columns, rows);
    return { shows: () => ({ lines: drawn().lines }), drawn };
  },
});

/** A buffer behind an ideal address decoder (SN74HC244 data sheet, function table; recalled). */
import { ADDRESS_MASK, busRegisters } from '../address-decoding';
import { attachBusDevice } from '../bus/devices';
import { definePart } from '../part';
import { address, inputs } from '../properties';
import { EIGHT_LINES, type DrawnLevels } from '../shared/logic-family';
import { readPort } from '../shared/read-port';

export const inputPort = definePart({
  id: 'input-port',
  title: 'Input port',
  summary: 'Eight inputs at an XDATA address, such as a 74HC244 on the external bus.',
  drawing: 'logic',
  properties: {
    address: address('Where MOVX reads it.'),
    mask: ADDRESS_MASK,
    inputs: inputs('D0 to D7, or one name for all eight.', EIGHT_LINES),
  },
  busRegisters: ({ address, mask }) => busRegisters({ read: [address] }, mask),
  attach(socket, part) {
    const value = (): number => readPort(socket.pins, part.inputs);
    attachBusDevice(socket, this.busRegisters!(part), { peek: value });
    return {
      shows: () => ({ value: value() }),
      drawn: (): DrawnLevels => ({ levels: value(), isFloating: false }),
    };
  },
});

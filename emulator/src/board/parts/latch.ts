/** A register behind an ideal address decoder (SN74HC574 data sheet, function table; recalled). */
import { ADDRESS_MASK, busRegisters } from '../address-decoding';
import { attachBusDevice } from '../bus/devices';
import { definePart } from '../part';
import { address, withDefault } from '../properties';
import { THREE_STATE_PINS, type DrawnLevels } from '../shared/logic-family';

export const latch = definePart({
  id: 'latch',
  title: 'Latch',
  summary: 'Eight outputs at an XDATA address, such as a 74HC273 or 74HC574 on the external bus.',
  drawing: 'logic',
  properties: {
    address: address('Where MOVX writes it.'),
    mask: ADDRESS_MASK,
    outputs: withDefault([], THREE_STATE_PINS.outputs),
  },
  busRegisters: ({ address, mask }) => busRegisters({ write: [address] }, mask),
  attach(socket, part) {
    const state = socket.keep({ value: 0 });
    const driver = socket.pins.createDriver(part.outputs);
    driver.setBits(state.value);
    attachBusDevice(socket, this.busRegisters!(part), {
      peek: () => state.value,
      write: (_, value) => driver.setBits((state.value = value)),
    });
    return {
      shows: () => ({ value: state.value }),
      drawn: (): DrawnLevels => ({ levels: state.value, isFloating: false }),
    };
  },
});

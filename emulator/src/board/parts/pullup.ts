/** An ideal part, which follows no document. */
import { definePart } from '../part';
import { outputs } from '../properties';

export const pullup = definePart({
  id: 'pullup',
  title: 'Pull-up',
  summary: 'Resistors to the supply, for open-drain pins such as those of I2C and of a classic P0.',
  drawing: 'wiring',
  properties: { pin: outputs('A pin, a list of pins or a port.', { least: 1, most: 256 }) },
  attach({ pins }, { pin }) {
    pins.createDriver(pin).set('pull-up');
    return { shows: () => ({}) };
  },
});

/** An ideal part, which follows no document. */
import { definePart } from '../part';
import { live, output, quantity, withDefault } from '../properties';

/** Its ends are at ground and at the supply, and nothing loads its wiper. */
export const potentiometer = definePart({
  id: 'potentiometer',
  title: 'Potentiometer',
  summary: 'A knob that gives a voltage between ground and the supply.',
  drawing: 'potentiometer',
  properties: {
    pin: output('The wiper.'),
    percent: live(withDefault(50, quantity('How far it is turned up.', { least: 0, most: 100, step: 1, unit: '%' }))),
  },
  attach({ pins, keep, supplyVolts, onSet }, part) {
    const state = keep({ volts: -1 });

    function apply(): void {
      const volts = (supplyVolts() * part.percent) / 100;
      if (volts === state.volts) return;
      state.volts = volts;
      pins.setVolts(part.pin, volts);
    }

    apply();
    onSet(apply);
    pins.analogChanged.listen(apply);
    return { shows: () => ({ percent: part.percent, volts: state.volts }) };
  },
});

import type { Detector } from '../detector';
import { has } from '../lines';
import { MICROSECOND, MILLISECOND, readsOf } from '../recording';

/** It sends 40 bits, and the firmware looks at the line after most of their edges. */
const LEAST_LOOKS = 40;

/** A long low pulse, after which the firmware listens on the same pin. */
export const dht11: Detector = ({ recording, unused, names }) => {
  for (const pin of recording.changingAlone(2, unused & recording.read)) {
    const starts = recording
      .pulses(pin, 0)
      .slice(0, 20)
      .filter(
        ({ nanos, to }) => nanos > 8 * MILLISECOND && readsOf(recording.stepsFrom(to, 300 * MICROSECOND), pin) > 0,
      );
    if (starts.length === 0) continue;
    const takesAnswer = starts.some(({ to }) => {
      const steps = recording.stepsFrom(to, 6 * MILLISECOND);
      return (
        steps.every(({ levels }) => has(levels, pin)) &&
        steps.filter(({ read }) => read === 1 << pin).length >= LEAST_LOOKS
      );
    });
    const net = recording.nets[pin];
    const reason = `The program holds ${net} low for a while and then listens to it, as for a DHT11 humidity sensor.`;
    const isTentative = !takesAnswer && !names.mention(/dht/);
    return { pins: 1 << pin, isTentative, parts: [{ part: { type: 'dht11', pin: net }, reason }] };
  }
  return undefined;
};

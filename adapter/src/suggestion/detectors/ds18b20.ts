import type { Detector, SuggestedPart } from '../detector';
import { has, maskOf } from '../lines';
import { MICROSECOND, readsOf, type Pulse } from '../recording';

/** Skip, Read, Match and Search ROM. */
const ROM_COMMANDS = [0xcc, 0x33, 0x55, 0xf0];

/** The data sheet asks for 480 µs, but delay loops are often off. */
function isReset({ nanos }: Pulse): boolean {
  return nanos > 200 * MICROSECOND && nanos < 8000 * MICROSECOND;
}

function isRomCommand(slots: readonly Pulse[], reset: Pulse): boolean {
  const lengths = slots.map(({ nanos }) => nanos);
  const [shortest, longest] = [Math.min(...lengths), Math.max(...lengths)];
  if (slots.length < 8 || longest > reset.nanos / 2 || longest < 2 * shortest) return false;
  const isOne = (nanos: number): boolean => nanos < (shortest + longest) / 2;
  return ROM_COMMANDS.includes(lengths.reduce((byte, nanos, bit) => byte | (Number(isOne(nanos)) << bit), 0));
}

/** A 1-Wire reset, and after it a ROM command, which many drivers send only once a sensor has answered. */
export const ds18b20: Detector = ({ recording, unused, peripherals, pinLines }) => {
  for (const pin of recording.changingAlone(2, unused)) {
    const pulses = recording.pulses(pin, 0).slice(0, 200);
    const isSure = pulses.some((pulse, n) => isReset(pulse) && isRomCommand(pulses.slice(n + 1, n + 9), pulse));
    const listens = (pulse: Pulse): boolean => readsOf(recording.stepsFrom(pulse.to, pulse.nanos).slice(0, 4), pin) > 0;
    if (!isSure && !pulses.slice(0, 3).some((pulse) => isReset(pulse) && listens(pulse))) continue;
    const net = recording.nets[pin];
    const reason = `The program sends a 1-Wire reset and commands on ${net}, as for a DS18B20 thermometer.`;
    const parts: SuggestedPart[] = [{ part: { type: 'ds18b20', pin: net }, reason }];
    const rxd = has(peripherals, pin) && pin === pinLines.named('TXD') ? pinLines.named('RXD') : undefined;
    if (rxd !== undefined) {
      const wire = { type: 'wire', pins: [net, recording.nets[rxd]] };
      parts.push({ part: wire, reason: 'The UART makes those pulses, so it must hear the line too.' });
    }
    return { pins: maskOf([pin, rxd]), isTentative: !isSure, parts };
  }
  return undefined;
};

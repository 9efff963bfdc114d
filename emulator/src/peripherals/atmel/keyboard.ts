/**
 * Atmel's keyboard interface: a flag for each enabled line of port 1 that is at its chosen level. Follows the
 * AT89C51RD2/ED2 data sheet (4235K), section 15.
 */
import type { Wiring } from '../wiring';

const LINES = [0, 1, 2, 3, 4, 5, 6, 7];

export function attachKeyboard(wiring: Wiring): void {
  const { machine } = wiring;
  const [levels, enables, flags] = ['KBLS', 'KBE', 'KBF'].map((role) => wiring.register(role));
  const inputs = LINES.map((n) => wiring.claim(`KB${n}`));
  const pins = inputs.map(({ pin }) => pin);
  const detected = (): number => {
    const highs = pins.reduce((sum, pin, n) => (machine.pins.isHigh(pin) ? sum | (1 << n) : sum), 0);
    return ~(highs ^ levels.value) & enables.value;
  };
  const detect = (): void => {
    if (enables.value !== 0) flags.value |= detected();
  };

  machine.pins.watch(pins, detect, { onlyWhile: LINES.map((n) => wiring.bit(`KBE${n}`)) });
  levels.onWrite(detect);
  enables.onWrite(() => {
    inputs.forEach((input, n) => input.set(enables.value & (1 << n) ? 'input' : 'off'));
    detect();
  });
  flags.onRead(() => {
    flags.value = 0;
    detect();
  });
  wiring.summarise(() => {
    const enabled = LINES.filter((n) => enables.value & (1 << n));
    const conditions = enabled.map((n) => `${inputs[n].name} ${levels.value & (1 << n) ? 'high' : 'low'}`);
    return enabled.length === 0 ? 'off' : `waits for ${conditions.join(' or ')}`;
  });
}

/** Follows UM10310 chapter 14. */
import { TICKS_PER_CLOCK } from '../core';
import { pinName } from '../description';
import { hexDigits } from '../support';
import { systemOf } from './system';
import type { Wiring } from './wiring';

/** The pattern has to last longer than 6 clocks. */
const FILTER_TICKS = 7 * TICKS_PER_CLOCK;
const PORT_PINS = [0, 1, 2, 3, 4, 5, 6, 7];

/** The keypad interrupt: port 0 compared with a pattern. */
export function attachKeypad(wiring: Wiring): void {
  const { machine } = wiring;
  const { scheduler, pins, ports } = machine;
  const [control, mask, pattern, analogInputs] = ['KBCON', 'KBMASK', 'KBPATN', 'PT0AD'].map((name) =>
    wiring.register(name),
  );
  const [flag, onEqual, enable] = ['KBIF', 'PATN_SEL', 'EKBI'].map((name) => wiring.bit(name));
  const inputs = PORT_PINS.map((pin) => wiring.claim(`KBI${pin}`));
  const report = (message: string): void => wiring.report('keypad-misuse', message);

  const matches = (): boolean => (((ports.lowBank.inputs ^ pattern.value) & mask.value) === 0) === onEqual.isSet;
  const isDetected = (): boolean => enable.isSet && mask.value !== 0 && matches();
  const filter = scheduler.tickAlarm(() => flag.set());
  const evaluate = (): void => {
    if (flag.isSet || !isDetected()) filter.cancel();
    else if (!scheduler.isClockRunning) flag.set();
    else if (!filter.isBooked) filter.after(FILTER_TICKS);
  };
  const configure = (): void => {
    for (const pin of PORT_PINS) inputs[pin].set(enable.isSet && mask.value & (1 << pin) ? 'input' : 'off');
    evaluate();
  };

  pins.watch(PORT_PINS, evaluate, { onlyWhile: [enable] });
  for (const register of [control, pattern, analogInputs]) register.onWrite(evaluate);
  mask.onWrite(configure);
  enable.onToggle(configure);
  scheduler.clockChanged.listen(evaluate);
  machine.resets.listen(() => filter.cancel());

  control.onRead((modifying) => {
    if (modifying || enable.isSet || flag.isSet || mask.value === 0 || !matches()) return;
    report('KBIF was polled with EKBI off, and then KBMASK has no effect. Set EKBI; EA may stay off.');
  });
  systemOf(machine).power.changed.listen(() => {
    if (!enable.isSet || !systemOf(machine).power.isDown) return;
    const analogPin = PORT_PINS.find((pin) => mask.value & analogInputs.value & (1 << pin));
    if (analogPin === undefined) return;
    report(
      `${pinName(analogPin)} is to wake the chip through KBMASK, but PT0AD makes it read 0 for ever. Clear its bit there.`,
    );
  });
  wiring.summarise(() => {
    if (!enable.isSet || mask.value === 0) return 'off';
    return `when P0 AND ${hexDigits(mask.value)}h is ${onEqual.isSet ? '' : 'not '}${hexDigits(pattern.value & mask.value)}h`;
  });
}

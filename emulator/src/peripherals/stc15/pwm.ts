/**
 * The STC15W4K's six-channel PWM unit is not emulated. A program that starts it is told so. It is in the STC15 series
 * data sheet, "Enhanced PWM waveform generator", as recalled.
 */
import type { Wiring } from '../wiring';

export function attachStc15Pwm(wiring: Wiring): void {
  wiring.bit('ENPWM').onToggle((isSet) => {
    if (!isSet) return;
    wiring.report(
      'missing-peripheral',
      'ENPWM starts the six-channel PWM unit, which is not emulated: PWM2 to PWM7 stay port pins, and its interrupts ' +
        "never come. The PCA's PWM is emulated.",
    );
  });
  wiring.summarise(() => 'not emulated');
}

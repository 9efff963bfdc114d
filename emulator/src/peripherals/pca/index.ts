/**
 * The programmable counter array of Intel's 8XC51FA, as Atmel, NXP and STC have it. Follows the AT89C51RD2/ED2 data
 * sheet (4235K), section 13, and the P89V51RD2 data sheet, section 7.8. STC's additions are recalled.
 */
import type { Choice } from '../../description';
import { formatFrequency } from '../../support';
import { hertzOf } from '../timers';
import type { Wiring } from '../wiring';
import { PcaCounter, type PcaClock } from './counter';
import { PcaModule, type ModuleSettings } from './module';

export interface PcaSettings extends ModuleSettings {
  readonly modules: number;
  readonly clock: Choice<PcaClock>;
}

/**
 * Its roles are CL, CH, CR, CF, CIDL and the pin ECI, and for each module CCAPMn, CCAPnL, CCAPnH, CCFn and the pin CEXn.
 * Optional are PCA_PWMn, and WDTE, which makes the last module a watchdog.
 */
export function attachPca(wiring: Wiring, settings: PcaSettings): void {
  const counter = new PcaCounter(wiring, settings.clock);
  const watchdog = wiring.optionalBit('WDTE');
  const modules = Array.from(
    { length: settings.modules },
    (_, n) => new PcaModule(wiring, settings, n, counter, n === settings.modules - 1 ? watchdog : undefined),
  );
  wiring.summarise(() => {
    const { isRunning, period } = counter.pulses;
    const rate = period === Infinity ? 'from a pin' : `at ${formatFrequency(hertzOf(wiring.machine, period), 4)}`;
    const uses = modules.flatMap(({ summary }, n) => (summary ? `module ${n}: ${summary}` : []));
    return [isRunning ? `counts ${rate}` : 'stopped', ...uses].join('; ');
  });
}

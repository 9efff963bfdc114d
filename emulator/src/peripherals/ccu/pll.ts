import type { LiveRegister } from '../../core';
import type { Machine } from '../../machine';
import { Signal } from '../../support';
import type { Wiring } from '../wiring';

/** No document gives the lock time. */
const LOCK_NANOS = 100_000;
const PLL_FACTOR = 32;

/** The CCU's PLL. PLLEN stores the wish, and reads as 1 once the PLL has locked. */
export class Pll {
  readonly locked = new Signal();
  private readonly state;
  private readonly control: LiveRegister;
  private readonly machine: Machine;

  constructor(wiring: Wiring) {
    const machine = (this.machine = wiring.machine);
    this.state = machine.state.keep('ccu pll', { isLocked: false });
    this.control = wiring.register('TCR21');
    const lock = machine.scheduler.timeAlarm(() => {
      this.state.isLocked = true;
      this.locked.emit();
    });
    const unlock = (): void => {
      this.state.isLocked = false;
      lock.cancel();
    };
    wiring.bit('PLLEN').onToggle((wanted) => (wanted ? lock.after(LOCK_NANOS) : unlock()));
    machine.resets.listen(unlock);
  }

  get isLocked(): boolean {
    return this.state.isLocked;
  }

  get inputHertz(): number {
    return this.machine.scheduler.hertz / 2 / this.divider;
  }

  /** The period of its output, in scheduler ticks. */
  get period(): number {
    return (this.machine.scheduler.ticksPerCycle * this.divider) / PLL_FACTOR;
  }

  private get divider(): number {
    return (this.control.value & 0x0f) + 1;
  }
}

import { TICKS_PER_CLOCK } from '../../core';
import type { Choice } from '../../description';
import type { Machine } from '../../machine';
import { Signal } from '../../support';
import { Selector } from '../selector';
import { systemOf } from '../system';
import { Prescaler, PulseAlarm, Ticks, overflowsOf, type Pulses } from '../timers';
import type { Wiring } from '../wiring';

/** So many CPU clocks, the overflows of the timer with this title, or the falling edges of the pin. */
export type PcaClock = number | { readonly timer: string } | 'ECI';

const COUNTS = 0x10000;

/** Pulses that come when they come. */
class Edges implements Pulses {
  readonly period = Infinity;
  readonly isRunning = true;
  readonly changed = new Signal();
  private readonly state;

  constructor(machine: Machine, name: string) {
    this.state = machine.state.keep(name, { count: 0 });
  }

  get count(): number {
    return this.state.count;
  }

  tickOf(n: number): number {
    return n <= this.state.count ? 0 : Infinity;
  }

  add(): void {
    this.state.count++;
    this.changed.emit();
  }
}

/** CH and CL, the time base of all the modules. */
export class PcaCounter {
  /** Software has changed the count. */
  readonly loaded = new Signal();
  /** One for each count. */
  readonly pulses: Prescaler;
  private readonly state;

  constructor(wiring: Wiring, clocks: Choice<PcaClock>) {
    const { machine, title } = wiring;
    const { scheduler, pins, interrupts } = machine;
    const { power } = systemOf(machine);
    const { CR, CF, CIDL } = wiring.bits(['CR', 'CF', 'CIDL']);
    const clock = new Selector(machine, clocks);
    const input = wiring.claim('ECI');
    const ticks = new Ticks(machine);
    const edges = new Edges(machine, `${title} edges`);
    const sourceOf = (chosen: PcaClock): Pulses => {
      if (typeof chosen === 'number') return ticks;
      return chosen === 'ECI' ? edges : overflowsOf(machine, chosen.timer);
    };
    this.state = machine.state.keep(title, { origin: 0 });
    this.pulses = new Prescaler(machine, `${title} clock`, [...new Set(clocks.map(([, one]) => sourceOf(one)))]);

    const chooseClock = (): void => {
      const chosen = clock.value;
      const runs = CR.isSet && !(CIDL.isSet && power.mode === 'idle');
      this.pulses.select(
        runs ? sourceOf(chosen) : undefined,
        typeof chosen === 'number' ? chosen * TICKS_PER_CLOCK : 1,
      );
      input.set(runs && chosen === 'ECI' ? 'input' : 'off');
    };
    for (const setting of [clock, CR, CIDL]) setting.onToggle(chooseClock);
    power.changed.listen(chooseClock);
    const moved = (): void => {
      if (input.use === 'input' && scheduler.isClockRunning && !pins.isHigh(input.pin)) edges.add();
    };
    wiring.route('ECI').watch(moved, { onlyWhile: [CR] });

    const overflow = new PulseAlarm(machine, `${title} overflow`, this.pulses, () => CF.set(), {
      keepsAlive: () => interrupts.wouldServe(CF),
      leeway: () => scheduler.flagLeeway,
    });
    const askForOverflow = (): void => (CF.isSet ? overflow.cancel() : overflow.after(this.countsUntil(0)));
    CF.onToggle(askForOverflow);
    this.loaded.listen(askForOverflow);

    const [low, high] = [wiring.register('CL'), wiring.register('CH')];
    low.computeWith(() => this.value & 0xff);
    high.computeWith(() => this.value >> 8);
    low.onWrite((written) => this.load((this.value & 0xff00) | written));
    high.onWrite((written) => this.load((written << 8) | (this.value & 0xff)));
    machine.resets.listen(() => {
      chooseClock();
      this.load(0);
    });
  }

  get value(): number {
    return (this.pulses.count - this.state.origin) % COUNTS;
  }

  /** Until it next steps to `value`: 1 to a whole turn. */
  countsUntil(value: number): number {
    return ((value - this.value - 1) & (COUNTS - 1)) + 1;
  }

  private load(value: number): void {
    this.state.origin = this.pulses.count - value;
    this.loaded.emit();
  }
}

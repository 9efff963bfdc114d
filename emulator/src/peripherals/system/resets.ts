/**
 * Holds the chip in reset for as long as something asks for it, records the cause, and chooses where to start
 * (P89LPC9351 data sheet, 7.19).
 */
import type { LiveBit } from '../../core';
import { Hold } from '../../cpu';
import type { ResetCause } from '../../description';
import type { Machine } from '../../machine';
import { Signal } from '../../support';
import type { Wiring } from '../wiring';
import type { Clocks } from './clocks';
import { BSB, type Configuration } from './configuration';
import { ResetPin } from './reset-pin';
import type { Supply } from './supply';

const FLAGS = {
  'power-on': 'POF',
  brownout: 'BOF',
  external: 'R_EX',
  software: 'R_SF',
  watchdog: 'R_WD',
  break: 'R_BK',
} as const satisfies Record<ResetCause, string>;

export class Resets {
  /** A reset is over, and the CPU is about to start; with whether it starts at the boot address. */
  readonly ended = new Signal<boolean>();
  private readonly state: { last: ResetCause; active: boolean; powerWasLost: boolean };
  private readonly flags: Record<(typeof FLAGS)[ResetCause], LiveBit>;
  private readonly pin: ResetPin | undefined;
  private readonly machine: Machine;

  constructor(
    wiring: Wiring,
    private readonly configuration: Configuration,
    private readonly clocks: Clocks,
    private readonly supply: Supply,
  ) {
    const machine = (this.machine = wiring.machine);
    const { scheduler } = machine;
    this.state = machine.state.keep('resets', { last: 'power-on', active: true, powerWasLost: false });
    this.flags = wiring.bits([], Object.values(FLAGS));
    if (wiring.has('RST')) this.pin = new ResetPin(machine, wiring.claim('RST'), configuration);
    this.pin?.changed.listen(() => this.update());
    supply.changed.listen(() => this.update());
    scheduler.clockChanged.listen(() => {
      if (this.state.active && scheduler.isClockRunning && machine.cpu.holds & Hold.Reset) this.update();
    });
    wiring.optionalBit('SRST').onToggle(() => machine.requestReset('software'));
    machine.resets.listen((cause) => this.begin(cause));
  }

  get lastCause(): ResetCause {
    return this.state.last;
  }

  /** Whether the chip is held in reset, or waits for its clock after one. */
  get isActive(): boolean {
    return this.state.active;
  }

  private begin(cause: ResetCause): void {
    const { state, machine, pin } = this;
    const { scheduler } = machine;
    state.last = cause;
    state.active = true;
    this.flags[FLAGS[cause]].set();
    const powerOnFlag = this.flags.POF;
    if (powerOnFlag.register.valueBeforeReset & powerOnFlag.mask) powerOnFlag.set();
    if (cause === 'power-on') {
      state.powerWasLost = false;
      if (pin?.holdsReset) this.flags.R_EX.set();
    }
    // Time starts with the first instruction, so the first power-on has no delay.
    if (!scheduler.isClockRunning || (cause === 'power-on' && scheduler.nanos > 0)) this.clocks.stop();
    machine.cpu.hold(Hold.Reset);
    this.update();
  }

  private update(): void {
    const { state, machine, supply, pin, clocks } = this;
    state.powerWasLost ||= supply.isLost;
    if (state.powerWasLost && !supply.isLost) return machine.requestReset('power-on');
    if (!state.active) {
      if (supply.holdsReset) machine.requestReset('brownout');
      else if (pin?.holdsReset) machine.requestReset('external');
      return;
    }
    if (supply.isLost) return clocks.stop();
    clocks.start();
    if (supply.holdsReset) this.flags.BOF.set();
    else if (!pin?.holdsReset && machine.scheduler.isClockRunning) this.end();
  }

  private end(): void {
    const { state, configuration } = this;
    const { cpu } = this.machine;
    const boots = state.last === 'break' || configuration.hasBootStatus(BSB) || this.pin?.callsLoader === true;
    state.active = false;
    cpu.pc = boots ? configuration.bootAddress : 0;
    cpu.release(Hold.Reset);
    this.ended.emit(boots);
  }
}

/** Idle and the power-down modes (P89LPC9351 data sheet, 7.18). */
import type { LiveRegister } from '../../core';
import { Hold } from '../../cpu';
import type { InterruptSource } from '../../description';
import type { Machine } from '../../machine';
import { Signal } from '../../support';
import type { Wiring } from '../wiring';
import type { Clocks } from './clocks';

/** From awake to the deepest sleep, which is also the order of the PMOD codes. */
const MODES = ['normal', 'idle', 'power-down', 'total-power-down'] as const;
export type PowerMode = (typeof MODES)[number];

const PMOD = 0x03;

export class Power {
  /** `mode` is another one now. */
  readonly changed = new Signal();
  /** Whether a watchdog will reset the chip although its clock is stopped. */
  awaitsReset = (): boolean => false;
  private readonly state: { mode: PowerMode; waking: boolean };
  private readonly pcon: LiveRegister;
  /** False for a classic chip, whose PD and IDL bits know no Total power-down. */
  private readonly hasModeField: boolean;
  private readonly machine: Machine;

  constructor(
    wiring: Wiring,
    private readonly clocks: Clocks,
  ) {
    const machine = (this.machine = wiring.machine);
    const { scheduler, interrupts } = machine;
    this.state = machine.state.keep('power', { mode: 'normal', waking: false });
    this.pcon = wiring.register('PCON');
    this.hasModeField = wiring.optionalBit('PMOD1').mask !== 0;
    this.pcon.onWrite((written, previous) => {
      if ((written ^ previous) & PMOD) this.modeWritten(written & PMOD);
    });
    interrupts.requested.listen(() => this.considerWaking());
    scheduler.clockChanged.listen(() => {
      if (this.state.waking && scheduler.isClockRunning) this.resume();
    });
    machine.resets.listen(() => {
      this.state.waking = false;
      this.setMode('normal');
    });
  }

  /** A power-down mode lasts until the wake-up delay is over. */
  get mode(): PowerMode {
    return this.state.mode;
  }

  /** Whether the chip is in either power-down mode. */
  get isDown(): boolean {
    return this.state.mode !== 'normal' && this.state.mode !== 'idle';
  }

  /** The enabled interrupts that are able to end the present mode. */
  get wakeUpSources(): InterruptSource[] {
    return this.enabledSources.filter((source) => this.canWake(source));
  }

  /** Ends the present sleep, with or without an interrupt. */
  wake(): void {
    if (this.state.mode === 'idle') return this.resume();
    this.state.waking = true;
    this.clocks.start();
  }

  private get enabledSources(): InterruptSource[] {
    const { interrupts } = this.machine;
    if (!this.machine.registers.bit('EA').isSet) return [];
    return interrupts.statuses.filter(({ enabled }) => enabled).map(({ source }) => source);
  }

  private modeWritten(code: number): void {
    const { cpu, interrupts } = this.machine;
    // Only the debugger can write while the CPU sleeps.
    if (this.state.mode !== 'normal') return this.wake();
    const mode = MODES[this.hasModeField ? code : Math.min(code, 2)];
    cpu.hold(mode === 'idle' ? Hold.Idle : Hold.PowerDown);
    if (mode !== 'idle') this.clocks.stop();
    this.setMode(mode);
    if (interrupts.dueCycle !== Infinity) this.considerWaking();
    if (this.isDown && this.hasModeField) this.checkWakeUpSources();
  }

  private considerWaking(): void {
    const { mode, waking } = this.state;
    if (mode === 'normal' || waking) return;
    if (mode === 'idle') return this.resume();
    const sources = this.machine.interrupts.waiting.filter((source) => this.canWake(source));
    if (sources.length === 0) return;
    if (sources.every((source) => this.isEdgeTriggered(source))) {
      if (!this.hasModeField) return;
      this.machine.report(
        'power-misuse',
        `Interrupt ${sources[0].title} ended power-down while it was edge-triggered. Silicon is only known to wake ` +
          `on a low level. Clear ${sources[0].acknowledge?.when} before powering down.`,
      );
    }
    this.wake();
  }

  private resume(): void {
    this.state.waking = false;
    this.pcon.value &= ~PMOD;
    this.setMode('normal');
    this.machine.cpu.release(Hold.Idle | Hold.PowerDown);
  }

  private setMode(mode: PowerMode): void {
    if (mode === this.state.mode) return;
    this.state.mode = mode;
    this.changed.emit();
  }

  private canWake({ wakes }: InterruptSource): boolean {
    return MODES.indexOf(wakes) >= MODES.indexOf(this.state.mode);
  }

  private isEdgeTriggered({ acknowledge }: InterruptSource): boolean {
    return acknowledge?.when !== undefined && this.machine.registers.bit(acknowledge.when).isSet;
  }

  /** Sleeping with every interrupt off is a way to stop, and a watchdog reset is a way to wake: both are fine. */
  private checkWakeUpSources(): void {
    const { machine } = this;
    if (this.awaitsReset()) return;
    const enabled = this.enabledSources;
    if (enabled.length === 0 || enabled.some((source) => this.canWake(source))) return;
    const able = machine.chip.interrupts.filter((source) => this.canWake(source));
    const titles = (sources: InterruptSource[]): string => sources.map(({ title }) => title).join(', ');
    machine.report(
      'power-misuse',
      `The chip entered ${this.state.mode === 'power-down' ? 'Power-down' : 'Total power-down'}, which none of the ` +
        `enabled interrupts (${titles(enabled)}) can end, so it sleeps until a reset. Choose a lighter mode, or ` +
        `enable one of: ${titles(able)}.`,
    );
  }
}

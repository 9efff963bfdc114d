/** Follows UM10310 chapter 13. */
import type { LiveBit, LiveRegister } from '../../core';
import type { Machine } from '../../machine';
import { Signal } from '../../support';
import { systemOf } from '../system';
import { Directory, type Wiring } from '../wiring';

export const BANDGAP_VOLTS = 1.23;
const OFFSET_VOLTS = 0.1;

/** A programmable gain amplifier, which serves one of four channels at a time. */
export class Amplifier {
  readonly changed = new Signal();
  readonly control: LiveRegister;
  readonly title: string;
  private readonly grounding: LiveBit;
  private readonly offset: LiveRegister;
  private readonly machine: Machine;

  constructor(wiring: Wiring) {
    this.machine = wiring.machine;
    this.control = wiring.register('PGACON');
    this.offset = wiring.register('PGACONB');
    for (const register of [this.control, this.offset]) register.onWrite(() => this.changed.emit());
    this.title = wiring.title;
    this.grounding = wiring.bit('PGATRIM');
    for (const name of ['TRIM2X4X', 'TRIM8X16X']) {
      wiring.register(name).onWrite((written, previous) => {
        if (written === previous || this.isGrounded) return;
        wiring.report(
          'comparator-misuse',
          `${name} was overwritten outside a calibration, so the factory's offset trim is lost until the next power-on. Leave it alone, or set PGATRIM first.`,
        );
      });
    }
  }

  get isEnabled(): boolean {
    return (this.control.value & 0x80) !== 0;
  }

  get channel(): number {
    return (this.control.value >> 5) & 3;
  }

  get summary(): string {
    if (!this.isEnabled) return `${this.title} off`;
    if (systemOf(this.machine).power.isDown) return `${this.title} powered down`;
    return `${this.title} x${this.gain} on ${this.isGrounded ? 'its grounded input' : `channel ${this.channel}`}`;
  }

  amplifies(channel: number, scanning = false): boolean {
    return this.isEnabled && !systemOf(this.machine).power.isDown && (scanning || channel === this.channel);
  }

  /** What becomes of `volts` on a channel. While a converter scans, every channel is amplified in its turn. */
  output(channel: number, volts: number, scanning = false): number {
    if (!this.amplifies(channel, scanning)) return volts;
    const amplified = (this.isGrounded ? 0 : this.gain * volts) + (this.offset.value & 1 ? OFFSET_VOLTS : 0);
    return Math.min(amplified, this.machine.pins.vdd);
  }

  private get isGrounded(): boolean {
    return this.grounding.isSet;
  }

  private get gain(): number {
    return 2 << (this.control.value & 3);
  }
}

export const amplifiers = new Directory<Amplifier>();

export function attachAmplifier(wiring: Wiring): void {
  const amplifier = new Amplifier(wiring);
  amplifiers.add(wiring, amplifier);
  wiring.summarise(() => amplifier.summary);
}

import type { LiveRegister, Machine } from '../../core';
import { Signal } from '../../support';
import { systemOf } from '../system';

export const BANDGAP_VOLTS = 1.23;
const OFFSET_VOLTS = 0.1;

/** A programmable gain amplifier, which serves one of four channels at a time. */
export class Amplifier {
  readonly changed = new Signal();
  readonly control: LiveRegister;
  private readonly offset: LiveRegister;

  constructor(
    private readonly machine: Machine,
    readonly index: number,
  ) {
    this.control = machine.registers.get(`PGACON${index}`);
    this.offset = machine.registers.get(`PGACON${index}B`);
    for (const register of [this.control, this.offset]) register.onWrite(() => this.changed.emit());
  }

  get isEnabled(): boolean {
    return (this.control.value & 0x80) !== 0;
  }

  get channel(): number {
    return (this.control.value >> 5) & 3;
  }

  get summary(): string {
    return `PGA${this.index} ${this.isEnabled ? `x${this.gain} on channel ${this.channel}` : 'off'}`;
  }

  /** What becomes of `volts` on a channel. While a converter scans, every channel is amplified in its turn. */
  output(channel: number, volts: number, scanning = false): number {
    if (!this.isEnabled || systemOf(this.machine).power.isDown || (!scanning && channel !== this.channel)) return volts;
    const isGrounded = (this.control.value & 0x10) !== 0;
    const amplified = (isGrounded ? 0 : this.gain * volts) + (this.offset.value & 1 ? OFFSET_VOLTS : 0);
    return Math.min(amplified, this.machine.pins.vdd);
  }

  private get gain(): number {
    return 2 << (this.control.value & 3);
  }
}

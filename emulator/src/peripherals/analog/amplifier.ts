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
    for (const name of [`PGA${index}TRIM2X4X`, `PGA${index}TRIM8X16X`]) {
      machine.registers.find(name)?.onWrite((written, previous) => {
        if (written === previous || this.isGrounded) return;
        machine.report(
          'comparator-misuse',
          `${name} was overwritten outside a calibration, so the factory's offset trim is lost until the next power-on. Leave it alone, or set PGATRIM${index} first.`,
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
    return `PGA${this.index} ${this.isEnabled ? `x${this.gain} on channel ${this.channel}` : 'off'}`;
  }

  /** What becomes of `volts` on a channel. While a converter scans, every channel is amplified in its turn. */
  output(channel: number, volts: number, scanning = false): number {
    if (!this.isEnabled || systemOf(this.machine).power.isDown || (!scanning && channel !== this.channel)) return volts;
    const amplified = (this.isGrounded ? 0 : this.gain * volts) + (this.offset.value & 1 ? OFFSET_VOLTS : 0);
    return Math.min(amplified, this.machine.pins.vdd);
  }

  private get isGrounded(): boolean {
    return (this.control.value & 0x10) !== 0;
  }

  private get gain(): number {
    return 2 << (this.control.value & 3);
  }
}

/** The chip's ports, by number and by pin. */
import type { MachineCore } from '../core/machine-core';
import type { LiveBit } from '../core/registers';
import { portOf, portPins } from '../description';
import { Signal } from '../support';
import { bankIndexOf } from './bank';
import type { Net } from './nets';
import type { PinFunction } from './pin-function';
import type { Pins } from './pins';
import { PortBank, type PinMode } from './port-bank';

/** A port's registers and pins, as bytes. */
export interface PortState {
  readonly present: number;
  readonly latch: number;
  /** The levels as the chip's digital inputs see them. */
  readonly inputs: number;
  readonly inputOnly: number;
}

export class Ports {
  /**
   * A write has changed the latch of an input-only pin; with the port, and all the bits that it changed. Unlike a hook
   * on the port's register, it lets translated code write the other pins.
   */
  readonly inputLatchesChanged = new Signal<number, number>();
  /** Those that have pins. */
  readonly numbers: readonly number[];
  /** P0 to P3, which translated code reads and writes by itself. */
  readonly lowBank: PortBank;
  private readonly banks: PortBank[] = [];

  constructor(private readonly machine: MachineCore & { readonly pins: Pins }) {
    const all = portPins(machine.chip);
    for (const pin of all)
      this.banks[bankIndexOf(pin)] ??= new PortBank(machine, machine.pins.bankOf(pin), this.inputLatchesChanged);
    this.lowBank = this.banks[0];
    this.numbers = [...new Set(all.map((pin) => pin >> 3))];
    machine.summaries.set('Ports', () =>
      all.every((pin) => this.modeOf(pin) === 'input-only') ? 'all pins input-only' : undefined,
    );
  }

  stateOf(port: number): PortState {
    const { latch, inputs, inputOnly } = this.bankOf(8 * port);
    const byteOf = (mask: number): number => (mask >> (8 * (port & 3))) & 0xff;
    const present = byteOf(this.machine.pins.bankOf(8 * port).present);
    return { present, latch: byteOf(latch), inputs: byteOf(inputs), inputOnly: byteOf(inputOnly) & present };
  }

  modeOf(pin: Net): PinMode {
    return this.bankOf(pin).modeOf(pin);
  }

  /** Called when a write may have changed the pin's mode. */
  onModeChange(pin: Net, listener: () => void): void {
    const { chip, registers } = this.machine;
    for (const name of portOf(chip, pin).modes ?? []) registers.get(name).onChange(listener, 1 << (pin & 7));
  }

  /** The names of the functions that peripherals use the pin for at present. */
  activeFunctions(pin: Net): string[] {
    return this.bankOf(pin)
      .functionsOf(pin)
      .filter(({ use }) => use !== 'off')
      .map(({ name }) => name);
  }

  /** Gives a peripheral the pin function of this name, such as `TXD`. Only while the machine is being built. */
  claim(name: string): PinFunction {
    const pin = this.machine.pins.named(name);
    return this.bankOf(pin).claim(name, pin);
  }

  /** For a bit of a port that has no pin. The result sets what the bit reads. */
  connectInternally({ register, mask }: LiveBit): (isHigh: boolean) => void {
    const { number } = this.machine.chip.gpio.find(({ latch }) => latch === register.description.name)!;
    return (isHigh) => this.bankOf(8 * number).setInternal(mask << (8 * (number & 3)), isHigh);
  }

  private bankOf(pin: Net): PortBank {
    return this.banks[bankIndexOf(pin)];
  }
}

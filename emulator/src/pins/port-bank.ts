/** The registers of four ports: latches, modes, and the way peripherals share pins with them. Sets of pins are masks. */
import { findRegister, pinName, portOf } from '../chips';
import type { MachineCore } from '../core/machine-core';
import { SFR } from '../core/memory';
import type { LiveRegister } from '../core/registers';
import type { Signal } from '../support';
import { BANK_SIZE, bankIndexOf, maskOf, type Bank } from './bank';
import type { Net } from './nets';
import { PinFunction, type PinOwner, type PinUse } from './pin-function';
import type { Pins } from './pins';

/** P1 to P3 follow it, 10h apart, on every 8051. The cell of one that a chip lacks stays 0. */
const P0 = SFR + 0x80;

export type PinMode = 'quasi-bidirectional' | 'push-pull' | 'input-only' | 'open-drain';

/** `any` has the pins that are used for more than an input. */
function nothingHeld(): Record<'any' | 'low' | 'forcedInput' | 'overrideHigh' | 'taken', number> {
  return { any: 0, low: 0, forcedInput: 0, overrideHigh: 0, taken: 0 };
}

export class PortBank implements PinOwner {
  private readonly functions = Array.from({ length: BANK_SIZE }, (): PinFunction[] => []);
  private readonly cells: Uint8Array;
  private readonly state;
  private readonly analogInputs: LiveRegister | undefined;
  /** The pins that have this mode whatever their registers say. */
  private readonly fixed = { inputOnly: 0, openDrain: 0 };

  constructor(
    private readonly machine: MachineCore & { readonly pins: Pins },
    private readonly bank: Bank,
    inputLatchesChanged: Signal<number, number>,
  ) {
    const { registers, chip } = machine;
    this.state = machine.state.keep(`ports from ${pinName(bank.first)}`, {
      latch: 0,
      mode1: 0,
      mode2: 0,
      /** The bits without a pin that a peripheral makes read 1. */
      internal: 0,
      /** The pins that peripherals use in each way. */
      held: nothingHeld(),
      uses: [] as { use: PinUse }[],
    });
    this.cells = machine.memory.cells;
    const loaders: (() => void)[] = [];
    for (const description of chip.gpio.filter(({ number }) => bankIndexOf(8 * number) === bankIndexOf(bank.first))) {
      const { number: port, modes = [], analogInputs, inputOnly = 0, openDrain = 0 } = description;
      const shift = 8 * port - bank.first;
      const [latch, mode1, mode2] = [description.latch, ...modes].map((name) => registers.get(name));
      if (analogInputs !== undefined) this.analogInputs = registers.get(analogInputs);
      this.fixed.inputOnly |= inputOnly << shift;
      this.fixed.openDrain |= openDrain << shift;
      const { state } = this;
      const merged = (pins: number, { value }: LiveRegister): number => (pins & ~(0xff << shift)) | (value << shift);
      const follow = (register: LiveRegister, load: () => void): void => {
        loaders.push(load);
        register.onWrite((_, previous) => {
          if (register.value === previous) return;
          load();
          this.drive();
          const changed = register.value ^ previous;
          if (register === latch && (changed << shift) & this.inputOnly) inputLatchesChanged.emit(port, changed);
        });
      };
      latch.computeWith((modifying) => (modifying ? latch.value : (this.inputs >> shift) & 0xff));
      follow(latch, () => (state.latch = merged(state.latch, latch)));
      if (mode1) follow(mode1, () => (state.mode1 = merged(state.mode1, mode1)));
      if (mode2) follow(mode2, () => (state.mode2 = merged(state.mode2, mode2)));
    }
    machine.resets.listen(() => {
      for (const use of this.state.uses) use.use = 'off';
      Object.assign(this.state.held, nothingHeld());
      for (const load of loaders) load();
      this.drive();
    });
  }

  /** The levels as the chip's digital inputs see them. */
  get inputs(): number {
    const { held, internal } = this.state;
    return (this.bank.state.levels & ~held.taken & ~(this.analogInputs?.value ?? 0)) | internal;
  }

  get latch(): number {
    return this.state.latch;
  }

  /** The pins that the chip cannot drive at present. */
  get inputOnly(): number {
    return (this.state.mode1 & ~this.state.mode2) | this.fixed.inputOnly;
  }

  /** The pins whose latch may be changed without a word: they read what it holds, and nobody would hear a pulse. */
  get quiet(): number {
    const { bank } = this;
    const { pins, assumptions } = this.machine;
    const { mode1, held } = this.state;
    const stayLow = assumptions.floatingLevel ? 0 : (mode1 | this.fixed.openDrain) & ~bank.state.boardDrive.pullUp;
    const unheard = bank.present & pins.untangledIn(bank) & ~bank.eager;
    return unheard & ~(this.inputOnly | held.any | stayLow | (this.analogInputs?.value ?? 0));
  }

  /** For P0 to P3: lets the pins follow once the latches of quiet pins have been changed. */
  followLatches(): void {
    const { cells, state } = this;
    const latch = cells[P0] | (cells[P0 + 0x10] << 8) | (cells[P0 + 0x20] << 16) | (cells[P0 + 0x30] << 24);
    if (latch === state.latch) return;
    state.latch = latch;
    this.drive();
  }

  setInternal(mask: number, isHigh: boolean): void {
    const { state } = this;
    state.internal = isHigh ? state.internal | mask : state.internal & ~mask;
  }

  modeOf(pin: Net): PinMode {
    const { mode1, mode2 } = this.state;
    if (this.inputOnly & maskOf(pin)) return 'input-only';
    if ((mode1 | this.fixed.openDrain) & maskOf(pin)) return 'open-drain';
    return mode2 & maskOf(pin) ? 'push-pull' : 'quasi-bidirectional';
  }

  functionsOf(pin: Net): readonly PinFunction[] {
    return this.functions[pin - this.bank.first];
  }

  claim(name: string, pin: Net): PinFunction {
    const state: { use: PinUse } = { use: 'off' };
    this.state.uses.push(state);
    const pinFunction = new PinFunction(this, name, pin, state);
    this.functions[pin - this.bank.first].push(pinFunction);
    return pinFunction;
  }

  functionChanged(pin: Net): void {
    const { held } = this.state;
    const mask = maskOf(pin);
    held.any &= ~mask;
    held.low &= ~mask;
    held.forcedInput &= ~mask;
    held.overrideHigh &= ~mask;
    held.taken &= ~mask;
    const functions = this.functionsOf(pin);
    for (let index = 0; index < functions.length; index++) {
      const { use } = functions[index];
      if (use === 'off' || use === 'input') continue;
      held.any |= mask;
      if (use === 0 || use === 'override-0') held.low |= mask;
      else if (use === 'override-1') held.overrideHigh |= mask;
      else if (use === 'forced-input') held.forcedInput |= mask;
      else if (use === 'taken') held.taken |= mask;
    }
    this.drive();
  }

  hides(pin: Net): boolean {
    return ((this.inputOnly | ~this.latch) & maskOf(pin)) !== 0;
  }

  reportHidden({ name, pin }: PinFunction, pc?: number): void {
    const { chip } = this.machine;
    let why = `its port latch is 0, which holds the pin low. Set ${pinName(pin)}.`;
    if (this.fixed.inputOnly & maskOf(pin)) {
      why = 'the pin can only ever be an input.';
    } else if (this.inputOnly & maskOf(pin)) {
      const [mode] = portOf(chip, pin).modes!;
      const isSoAfterReset = findRegister(chip, mode)!.reset & (1 << (pin & 7));
      why =
        `the pin is input-only${isSoAfterReset ? ', as it is after reset' : ''}, so silicon shows nothing on it. ` +
        `Give it an output mode, for example by clearing bit ${pin & 7} of ${mode}.`;
    }
    this.machine.report('pin-not-output', `${name} cannot reach ${pinName(pin)}: ${why}`, pc);
  }

  private drive(): void {
    const { bank } = this;
    const { chipDrive } = bank.state;
    const { latch, mode1, mode2, held } = this.state;
    const outputs = bank.present & ~this.inputOnly & ~held.taken;
    const ones = (latch | held.overrideHigh) & ~held.low;
    const sourcing = outputs & ones & ~mode1 & ~this.fixed.openDrain;
    chipDrive.low = outputs & ~ones & ~held.forcedInput;
    chipDrive.high = sourcing & mode2 & ~held.forcedInput;
    chipDrive.pullUp = sourcing & ~mode2;
    bank.isUnsettled = true;
    this.machine.pins.settle();
  }
}

/** The port registers: latches, modes, and the way peripherals share pins with them. */
import { pinName } from '../chips';
import type { Machine } from '../core/machine';
import { SFR } from '../core/memory';
import type { LiveRegister } from '../core/registers';
import { Signal } from '../support';

/** The other ports follow it, 10h apart, on every 8051. The cell of one that a chip lacks stays 0. */
const P0 = SFR + 0x80;

export type PinMode = 'quasi-bidirectional' | 'push-pull' | 'input-only' | 'open-drain';

/**
 * What a peripheral does with one of its pins.
 * - `off`, `input`: nothing; `input` shows that the function is in use.
 * - 0, 1: an output, ANDed with the latch and passed through the pin's mode.
 * - `forced-input`: the pin loses its strong drivers, whatever its mode.
 * - `override-0`, `override-1`: an output that replaces the latch.
 * - `taken`: no I/O pin at all; it floats and reads 0.
 */
export type PinUse = 'off' | 'input' | 0 | 1 | 'forced-input' | 'override-0' | 'override-1' | 'taken';

/** A peripheral's hold on one of its pins. A reset turns it `off`. */
export class PinFunction {
  constructor(
    private readonly ports: Ports,
    readonly name: string,
    readonly pin: number,
    private readonly state: { use: PinUse },
  ) {}

  get use(): PinUse {
    return this.state.use;
  }

  set(use: PinUse): void {
    if (use === this.state.use) return;
    this.state.use = use;
    this.ports.functionChanged(this.pin);
  }

  /** Whether the pin's mode or latch keeps this output from it. */
  get isHidden(): boolean {
    return ((this.ports.inputOnly | ~this.ports.latch) & (1 << this.pin)) !== 0;
  }

  /** Reports it if this output cannot reach the pin. Call it when the output really has something to say. */
  reportIfHidden(pc?: number): void {
    if (this.isHidden) this.ports.reportHidden(this, pc);
  }
}

/** `any` has the pins that are used for more than an input. */
function nothingHeld(): Record<'any' | 'low' | 'forcedInput' | 'overrideHigh' | 'taken', number> {
  return { any: 0, low: 0, forcedInput: 0, overrideHigh: 0, taken: 0 };
}

export class Ports {
  /**
   * A write has changed the latch of an input-only pin; with all the pins whose latch it changed. Unlike a hook on the
   * port's register, it lets translated code write the other pins.
   */
  readonly inputLatchesChanged = new Signal<number>();
  /** By pin. */
  private readonly functions = Array.from({ length: 32 }, (): PinFunction[] => []);
  private readonly cells: Uint8Array;
  private readonly state;
  private readonly analogInputs: LiveRegister | undefined;

  constructor(private readonly machine: Machine) {
    const { registers, pins } = machine;
    this.state = machine.state.keep('ports', {
      /** The port and mode registers, as sets of pins. */
      latch: 0,
      mode1: 0,
      mode2: 0,
      /** The pins that peripherals use in each way. */
      held: nothingHeld(),
      uses: [] as { use: PinUse }[],
    });
    this.cells = machine.memory.cells;
    this.analogInputs = registers.find('PT0AD');
    const loaders: (() => void)[] = [];
    for (let port = 0; port < 4; port++) {
      const [latch, mode1, mode2] = ['', 'M1', 'M2'].map((suffix) => registers.find(`P${port}${suffix}`));
      const { state } = this;
      const shift = 8 * port;
      const merged = (pins: number, { value }: LiveRegister): number => (pins & ~(0xff << shift)) | (value << shift);
      const follow = (register: LiveRegister, load: () => void): void => {
        loaders.push(load);
        register.onWrite((_, previous) => {
          if (register.value === previous) return;
          load();
          this.drive();
          const changed = (register.value ^ previous) << shift;
          if (register === latch && changed & this.inputOnly) this.inputLatchesChanged.emit(changed);
        });
      };
      latch?.computeWith((modifying) => (modifying ? latch.value : (this.inputs >> shift) & 0xff));
      if (latch) follow(latch, () => (state.latch = merged(state.latch, latch)));
      if (mode1) follow(mode1, () => (state.mode1 = merged(state.mode1, mode1)));
      if (mode2) follow(mode2, () => (state.mode2 = merged(state.mode2, mode2)));
    }
    machine.resets.listen(() => {
      for (const use of this.state.uses) use.use = 'off';
      Object.assign(this.state.held, nothingHeld());
      for (const load of loaders) load();
      this.drive();
    });
    machine.summaries.set('Ports', () => {
      const outputs = pins.present & ~this.inputOnly;
      return outputs === 0 ? 'all pins input-only' : undefined;
    });
  }

  /** The levels as the chip's digital inputs see them. */
  get inputs(): number {
    return this.machine.pins.levels & ~this.state.held.taken & ~(this.analogInputs?.value ?? 0);
  }

  get latch(): number {
    return this.state.latch;
  }

  /** The pins that the chip cannot drive at present. */
  get inputOnly(): number {
    return (this.state.mode1 & ~this.state.mode2) | this.machine.chip.ports.inputOnly;
  }

  /** The pins whose latch may be changed without a word: they read what it holds, and nobody would hear a pulse. */
  get quiet(): number {
    const { pins, chip, assumptions } = this.machine;
    const { mode1, held } = this.state;
    const stayLow = assumptions.floatingLevel ? 0 : (mode1 | chip.ports.openDrain) & ~pins.boardDrive.pullUp;
    return pins.present & pins.unheard & ~(this.inputOnly | held.any | stayLow | (this.analogInputs?.value ?? 0));
  }

  /** Lets the pins follow once the latches of quiet pins have been changed. */
  followLatches(): void {
    const { cells, state } = this;
    const latch = cells[P0] | (cells[P0 + 0x10] << 8) | (cells[P0 + 0x20] << 16) | (cells[P0 + 0x30] << 24);
    if (latch === state.latch) return;
    state.latch = latch;
    this.drive();
  }

  modeOf(pin: number): PinMode {
    const { mode1, mode2 } = this.state;
    if (this.inputOnly & (1 << pin)) return 'input-only';
    if ((mode1 | this.machine.chip.ports.openDrain) & (1 << pin)) return 'open-drain';
    return mode2 & (1 << pin) ? 'push-pull' : 'quasi-bidirectional';
  }

  /** The names of the functions that peripherals use the pin for at present. */
  activeFunctions(pin: number): string[] {
    return this.functions[pin].filter(({ use }) => use !== 'off').map(({ name }) => name);
  }

  /** Gives a peripheral the pin function of this name, such as `TXD`. Only while the machine is being built. */
  claim(name: string): PinFunction {
    const state: { use: PinUse } = { use: 'off' };
    this.state.uses.push(state);
    const pinFunction = new PinFunction(this, name, this.machine.pins.named(name), state);
    this.functions[pinFunction.pin].push(pinFunction);
    return pinFunction;
  }

  functionChanged(pin: number): void {
    const { held } = this.state;
    const mask = 1 << pin;
    held.any &= ~mask;
    held.low &= ~mask;
    held.forcedInput &= ~mask;
    held.overrideHigh &= ~mask;
    held.taken &= ~mask;
    const functions = this.functions[pin];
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

  reportHidden({ name, pin }: PinFunction, pc?: number): void {
    const [port, bit] = [pin >> 3, pin & 7];
    const what = `${name} cannot reach ${pinName(pin)}`;
    if (this.inputOnly & (1 << pin)) {
      this.machine.report(
        'pin-not-output',
        `${what}: the pin is input-only, as all pins are after reset, so silicon shows nothing on it. ` +
          `Give it an output mode, for example by clearing bit ${bit} of P${port}M1.`,
        pc,
      );
    } else {
      this.machine.report(
        'pin-not-output',
        `${what}: its port latch is 0, which holds the pin low. Set ${pinName(pin)}.`,
        pc,
      );
    }
  }

  private drive(): void {
    const { pins, chip } = this.machine;
    const { latch, mode1, mode2, held } = this.state;
    const outputs = pins.present & ~this.inputOnly & ~held.taken;
    const ones = (latch | held.overrideHigh) & ~held.low;
    const sourcing = outputs & ones & ~mode1 & ~chip.ports.openDrain;
    pins.chipDrive.low = outputs & ~ones & ~held.forcedInput;
    pins.chipDrive.high = sourcing & mode2 & ~held.forcedInput;
    pins.chipDrive.pullUp = sourcing & ~mode2;
    pins.settle();
  }
}

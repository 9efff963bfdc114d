/** The port registers: latches, modes, and the way peripherals share pins with them. */
import { pinName } from '../chips';
import type { Machine } from '../core/machine';
import type { LiveRegister } from '../core/registers';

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
    this.ports.reportIfHidden(this, pc);
  }
}

export class Ports {
  private readonly functions: PinFunction[] = [];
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
      held: { low: 0, forcedInput: 0, overrideHigh: 0, taken: 0 },
      uses: [] as { use: PinUse }[],
    });
    this.analogInputs = registers.find('PT0AD');
    const loaders: (() => void)[] = [];
    for (let port = 0; port < 4; port++) {
      const latch = registers.find(`P${port}`);
      latch?.computeWith((modifying) => (modifying ? latch.value : (this.inputs >> (8 * port)) & 0xff));
      const sources = { latch, mode1: registers.find(`P${port}M1`), mode2: registers.find(`P${port}M2`) };
      for (const field of ['latch', 'mode1', 'mode2'] as const) {
        const register = sources[field];
        if (register) loaders.push(this.follow(register, field, 8 * port));
      }
    }
    machine.resets.listen(() => {
      for (const use of this.state.uses) use.use = 'off';
      Object.assign(this.state.held, { low: 0, forcedInput: 0, overrideHigh: 0, taken: 0 });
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

  modeOf(pin: number): PinMode {
    const { mode1, mode2 } = this.state;
    if (this.inputOnly & (1 << pin)) return 'input-only';
    if ((mode1 | this.machine.chip.ports.openDrain) & (1 << pin)) return 'open-drain';
    return mode2 & (1 << pin) ? 'push-pull' : 'quasi-bidirectional';
  }

  /** The names of the functions that peripherals use the pin for at present. */
  activeFunctions(pin: number): string[] {
    return this.functions.filter((fn) => fn.pin === pin && fn.use !== 'off').map(({ name }) => name);
  }

  /** Gives a peripheral the pin function of this name, such as `TXD`. Only while the machine is being built. */
  claim(name: string): PinFunction {
    const state: { use: PinUse } = { use: 'off' };
    this.state.uses.push(state);
    const pinFunction = new PinFunction(this, name, this.machine.pins.named(name), state);
    this.functions.push(pinFunction);
    return pinFunction;
  }

  functionChanged(pin: number): void {
    const { held } = this.state;
    const mask = 1 << pin;
    held.low &= ~mask;
    held.forcedInput &= ~mask;
    held.overrideHigh &= ~mask;
    held.taken &= ~mask;
    for (const pinFunction of this.functions) {
      if (pinFunction.pin !== pin) continue;
      const { use } = pinFunction;
      if (use === 0 || use === 'override-0') held.low |= mask;
      else if (use === 'override-1') held.overrideHigh |= mask;
      else if (use === 'forced-input') held.forcedInput |= mask;
      else if (use === 'taken') held.taken |= mask;
    }
    this.drive();
  }

  reportIfHidden({ name, pin }: PinFunction, pc?: number): void {
    const [port, bit] = [pin >> 3, pin & 7];
    const what = `${name} cannot reach ${pinName(pin)}`;
    if (this.inputOnly & (1 << pin)) {
      this.machine.report(
        'pin-not-output',
        `${what}: the pin is input-only, as all pins are after reset, so silicon shows nothing on it. ` +
          `Give it an output mode, for example by clearing bit ${bit} of P${port}M1.`,
        pc,
      );
    } else if ((this.state.latch & (1 << pin)) === 0) {
      this.machine.report(
        'pin-not-output',
        `${what}: its port latch is 0, which holds the pin low. Set ${pinName(pin)}.`,
        pc,
      );
    }
  }

  /** Returns the function that copies the register into the state. */
  private follow(register: LiveRegister, field: 'latch' | 'mode1' | 'mode2', shift: number): () => void {
    const load = (): void => {
      this.state[field] = (this.state[field] & ~(0xff << shift)) | (register.value << shift);
    };
    register.onWrite((_, previous) => {
      if (register.value === previous) return;
      load();
      this.drive();
    });
    return load;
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

/** The registers of four ports: latches, modes, and the way peripherals share pins with them. Sets of pins are masks. */
import type { MachineCore } from '../core/machine-core';
import { SFR } from '../core/memory';
import type { LiveRegister } from '../core/registers';
import { findRegister, pinName, portOf } from '../description';
import type { Signal } from '../support';
import { BANK_SIZE, bankIndexOf, maskOf, withNets, type Bank } from './bank';
import type { Net } from './nets';
import { PinFunction, type PinOwner, type PinUse } from './pin-function';
import type { Pins } from './pins';

/** P1 to P3 follow it, 10h apart, on every 8051. */
const P0 = SFR + 0x80;

export type PinMode = 'quasi-bidirectional' | 'push-pull' | 'input-only' | 'open-drain';

/** The pins that peripherals use in each way. `any` has those that are used for more than an input. */
function noUses(): Record<'any' | 'low' | 'forcedInput' | 'overrideHigh' | 'taken', number> {
  return { any: 0, low: 0, forcedInput: 0, overrideHigh: 0, taken: 0 };
}

const Effect = { None: 0, High: 1, Low: 2, OverrideHigh: 4, ForcedInput: 8, Taken: 16 } as const;

function effectsOf(use: PinUse): number {
  // Numbers and strings are compared apart, which V8 does many times faster.
  if (typeof use === 'number') return use === 0 ? Effect.Low : Effect.High;
  if (use === 'off' || use === 'input') return Effect.None;
  if (use === 'override-0') return Effect.Low;
  if (use === 'override-1') return Effect.OverrideHigh;
  return use === 'taken' ? Effect.Taken : Effect.ForcedInput;
}

export class PortBank implements PinOwner {
  private readonly functions = Array.from({ length: BANK_SIZE }, (): PinFunction[] => []);
  private readonly cells: Uint8Array;
  private readonly pins: Pins;
  private readonly state;
  private readonly analogInputs: LiveRegister | undefined;
  /** The pins that have a mode whatever their registers say, and the bits of the ports that exist. */
  private readonly fixed = { inputOnly: 0, openDrain: 0, hasLatch: 0 };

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
      used: noUses(),
      uses: [] as { use: PinUse }[],
    });
    this.pins = machine.pins;
    this.cells = machine.memory.cells;
    const loaders: (() => void)[] = [];
    for (const description of chip.gpio.filter(({ number }) => bankIndexOf(8 * number) === bankIndexOf(bank.first))) {
      const { number: port, modes = [], analogInputs, inputOnly = 0, openDrain = 0 } = description;
      const shift = 8 * port - bank.first;
      const [latch, mode1, mode2] = [description.latch, ...modes].map((name) => registers.get(name));
      if (analogInputs !== undefined) this.analogInputs = registers.get(analogInputs);
      this.fixed.hasLatch |= 0xff << shift;
      this.fixed.inputOnly |= inputOnly << shift;
      this.fixed.openDrain |= openDrain << shift;
      const { state } = this;
      const merged = (pins: number, { value }: LiveRegister): number => (pins & ~(0xff << shift)) | (value << shift);
      const loadModes = (): void => {
        if (mode1) state.mode1 = merged(state.mode1, mode1);
        if (mode2) state.mode2 = merged(state.mode2, mode2);
      };
      loaders.push(loadModes, () => (state.latch = merged(state.latch, latch)));
      latch.computeWith((modifying) => (modifying ? latch.value : (this.inputs >> shift) & 0xff));
      latch.onWrite((_, previous) => {
        const changed = latch.value ^ previous;
        state.latch ^= changed << shift;
        this.drive();
        if ((changed << shift) & this.inputOnly) inputLatchesChanged.emit(port, changed);
      }, 0xff);
      for (const name of modes) {
        registers.get(name).onWrite(() => {
          loadModes();
          this.drive();
        }, 0xff);
      }
    }
    machine.resets.listen(() => {
      for (const use of this.state.uses) use.use = 'off';
      Object.assign(this.state.used, noUses());
      for (const load of loaders) load();
      this.drive();
    });
  }

  /** The levels as the chip's digital inputs see them. */
  get inputs(): number {
    const { used, internal } = this.state;
    return (this.bank.state.levels & ~used.taken & ~(this.analogInputs?.value ?? 0)) | internal;
  }

  get latch(): number {
    return this.state.latch;
  }

  /** The pins that the chip cannot drive at present. */
  get inputOnly(): number {
    return (this.state.mode1 & ~this.state.mode2) | this.fixed.inputOnly;
  }

  /** The pins whose latch translated code may change by itself: they read what it holds, and nobody hears a pulse. */
  get unobserved(): number {
    const { bank, pins } = this;
    const { mode1, used } = this.state;
    const floatLow = this.machine.assumptions.floatingLevel
      ? 0
      : (mode1 | this.fixed.openDrain) & ~bank.state.boardDrive.pullUp;
    const unwatched = bank.present & pins.isolatedIn(bank) & ~bank.watched;
    return unwatched & ~(this.inputOnly | used.any | floatLow | (this.analogInputs?.value ?? 0));
  }

  /** For P0 to P3: lets the pins follow once translated code has changed the latches of unobserved ones. */
  followLatches(): void {
    const { cells, state } = this;
    const all = cells[P0] | (cells[P0 + 0x10] << 8) | (cells[P0 + 0x20] << 16) | (cells[P0 + 0x30] << 24);
    const latch = all & this.fixed.hasLatch;
    if (latch === state.latch) return;
    state.latch = latch;
    this.drive();
  }

  setInternal(mask: number, isHigh: boolean): void {
    const { state } = this;
    state.internal = withNets(state.internal, mask, isHigh);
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
    const { used } = this.state;
    const functions = this.functionsOf(pin);
    let effects = 0;
    for (let index = 0; index < functions.length; index++) effects |= effectsOf(functions[index].use);
    const mask = maskOf(pin);
    used.any = withNets(used.any, mask, effects !== 0);
    // An output of 1 leaves the pin to its latch, as an input does.
    const { low, forcedInput, overrideHigh, taken } = used;
    if (effects <= Effect.High && ((low | forcedInput | overrideHigh | taken) & mask) === 0) return;
    used.low = withNets(used.low, mask, (effects & Effect.Low) !== 0);
    used.forcedInput = withNets(used.forcedInput, mask, (effects & Effect.ForcedInput) !== 0);
    used.overrideHigh = withNets(used.overrideHigh, mask, (effects & Effect.OverrideHigh) !== 0);
    used.taken = withNets(used.taken, mask, (effects & Effect.Taken) !== 0);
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
    const { latch, mode1, mode2, used } = this.state;
    const outputs = bank.present & ~this.inputOnly & ~used.taken;
    const ones = (latch | used.overrideHigh) & ~used.low;
    const sourcing = outputs & ones & ~mode1 & ~this.fixed.openDrain;
    chipDrive.low = outputs & ~ones & ~used.forcedInput;
    chipDrive.high = sourcing & mode2 & ~used.forcedInput;
    chipDrive.pullUp = sourcing & ~mode2;
    this.pins.disturb(bank);
    this.pins.settle();
  }
}

/** Pin functions that a register moves from pin to pin, and outputs that take no notice of the port's latch. */
import type { LiveRegister } from '../core';
import { findPin } from '../description';
import type { Machine } from '../machine';
import { PinFunction, conditionOf, type Net, type Pins, type PinUse } from '../pins';
import { Signal } from '../support';

/** The pin that a function such as `TXD` is on at present. For most that is always the same one. */
export class PinRoute {
  /** A write or a reset has chosen another pin; with the one before. */
  readonly moved = new Signal<Net>();
  /** By the code that selects them. */
  readonly pins: readonly Net[];
  private readonly names: readonly string[] = [];
  private readonly register: LiveRegister | undefined;
  private readonly mask: number = 0;

  /** A net in place of a function's name makes a route that stays there. */
  constructor(
    private readonly machine: Machine,
    name: string | Net,
  ) {
    const { chip, pins, registers } = machine;
    if (typeof name !== 'string') {
      this.pins = [name];
      return;
    }
    const bits = (chip.pinSwitches?.[name] ?? []).map((bit) => registers.bit(bit));
    this.names = Array.from({ length: 1 << bits.length }, (_, code) =>
      code > 0 && findPin(chip, `${name}_${code + 1}`) !== undefined ? `${name}_${code + 1}` : name,
    );
    this.pins = this.names.map((place) => pins.named(place));
    if (bits.length === 0) return;
    const register = (this.register = bits[0].register);
    this.mask = bits.reduce((sum, { mask }) => sum | mask, 0);
    const follow = (previous: number): void => {
      const left = this.pins[this.codeIn(previous)];
      if (left !== this.pin) this.moved.emit(left);
    };
    register.onWrite((_, previous) => follow(previous), this.mask);
    machine.resets.listen(() => follow(register.valueBeforeReset));
  }

  get pin(): Net {
    return this.pins[this.register ? this.codeIn(this.register.value) : 0];
  }

  /** As `pins.watch`. A move to a pin with the other level is a change too. */
  watch(listener: () => void, options: Parameters<Pins['watch']>[2] = {}): void {
    const { pins } = this.machine;
    if (!this.register) return pins.watch(this.pins, listener, options);
    const { onlyWhile } = options;
    const isWanted = (): boolean => onlyWhile?.some(({ isSet }) => isSet) ?? true;
    const changed = new Signal();
    this.moved.listen(() => changed.emit());
    for (const condition of onlyWhile ?? []) condition.onChange(() => changed.emit());
    for (const pin of new Set(this.pins))
      pins.watch([pin], listener, {
        ...options,
        onlyWhile: [conditionOf(() => this.pin === pin && isWanted(), changed)],
      });
    this.moved.listen((left) => {
      if (pins.isHigh(left) !== pins.isHigh(this.pin) && isWanted()) listener();
    });
  }

  /** Only while the machine is being built. */
  claim(): PinFunction {
    const { chip, ports } = this.machine;
    const places = [...new Set(this.names)].map((name) => ports.claim(name));
    const overrides = chip.overridingOutputs?.includes(this.names[0]) ?? false;
    return this.register || overrides ? new RoutedFunction(this.machine, this, places, overrides) : places[0];
  }

  private codeIn(value: number): number {
    return (value & this.mask) / (this.mask & -this.mask);
  }
}

/** Passes its use on to the function of the pin that is chosen. */
class RoutedFunction extends PinFunction {
  declare pin: Net;

  constructor(machine: Machine, route: PinRoute, places: readonly PinFunction[], overrides: boolean) {
    const [{ name, pin }] = places;
    const state = machine.state.keep<{ use: PinUse }>(`${name} route`, { use: 'off' });
    const chosen = (): PinFunction => places.find((place) => place.pin === route.pin)!;
    const show = (): void => {
      const { use } = state;
      const shown = overrides && typeof use === 'number' ? (use ? 'override-1' : 'override-0') : use;
      for (const place of places) place.set(place.pin === route.pin ? shown : 'off');
    };
    const owner = {
      functionChanged: show,
      hides: (): boolean => (overrides ? machine.ports.modeOf(route.pin) === 'input-only' : chosen().isHidden),
      reportHidden: (_: PinFunction, pc?: number): void => chosen().reportIfHidden(pc),
    };
    super(owner, name, pin, state);
    route.moved.listen(() => {
      this.pin = route.pin;
      show();
    });
    machine.resets.listen(() => this.set('off'));
    machine.state.restored.listen(() => (this.pin = route.pin));
  }
}

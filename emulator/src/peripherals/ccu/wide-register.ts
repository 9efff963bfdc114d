import type { LiveRegister } from '../../core';
import type { Machine } from '../../machine';
import type { Wiring } from '../wiring';

/** A low and a high SFR that hold one number. `name` has `?` for their L and H. */
export class WideRegister {
  readonly low: LiveRegister;
  readonly high: LiveRegister;
  private readonly machine: Machine;

  constructor(
    wiring: Wiring,
    private readonly name: string,
  ) {
    this.machine = wiring.machine;
    this.low = wiring.register(name.replace('?', 'L'));
    this.high = wiring.register(name.replace('?', 'H'));
  }

  get stored(): number {
    return (this.high.value << 8) | this.low.value;
  }

  onWrite(listener: () => void): void {
    this.low.onWrite(listener);
    this.high.onWrite(listener);
  }

  /** Reading the low byte gives that of `live()`, and keeps its high byte for the next read of the high register. */
  readThroughShadow(live: () => number): void {
    const { machine, low, high } = this;
    const shadow = machine.state.keep(`${this.name} read shadow`, { high: 0, wasLoaded: false });
    low.computeWith(() => live() & 0xff);
    high.computeWith(() => shadow.high);
    low.onRead(() => Object.assign(shadow, { high: live() >> 8, wasLoaded: true }));
    high.onRead((modifying) => {
      if (!modifying && !shadow.wasLoaded && shadow.high !== live() >> 8) {
        const [first, second] = [low.description.name, high.description.name];
        machine.report(
          'ccu-misuse',
          `${second} was read before ${first}, so it gave an old value: only reading the low byte fetches the high ` +
            `one. Read ${first} first.`,
        );
      }
      shadow.wasLoaded = false;
    });
    machine.resets.listen(() => Object.assign(shadow, { high: 0, wasLoaded: false }));
  }
}

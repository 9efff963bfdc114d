import type { LiveBit, Machine } from '../../core';
import { SampledPin } from './sampled-pin';

/** INT0 or INT1. */
export class ExternalInterrupt {
  /** It also gates the timer of the same number. */
  readonly input: SampledPin;
  private readonly flag: LiveBit;
  private readonly onEdge: LiveBit;
  private readonly enable: LiveBit;
  private readonly enableAll: LiveBit;
  private readonly state;

  constructor(
    private readonly machine: Machine,
    private readonly n: 0 | 1,
  ) {
    const { registers, interrupts, chip, ports } = machine;
    this.input = new SampledPin(machine, `INT${n}`);
    this.flag = registers.bit(`IE${n}`);
    this.onEdge = registers.bit(`IT${n}`);
    this.enable = registers.bit(`EX${n}`);
    this.enableAll = registers.bit('EA');
    this.state = machine.state.keep(`INT${n}`, { unserved: false });
    const source = chip.interrupts.find(({ id }) => id === `int${n}`)!;
    const pin = ports.claim(`INT${n}`);

    this.input.changed.listen((high) => this.sampled(high));
    this.input.missed.listen((message) => {
      if (this.isEnabled) machine.report('interrupt-misuse', message);
    });
    this.enable.onToggle((isSet) => pin.set(isSet ? 'input' : 'off'));
    const ownBits = this.flag.mask | this.onEdge.mask;
    this.flag.register.onWrite((written, previous) => {
      if ((written ^ previous) & ownBits) this.mirrorLevel();
    });
    interrupts.handlerOf(source).entered.listen(() => {
      this.state.unserved = false;
      // The debugger may have raised the flag, and nothing else would take it down.
      this.mirrorLevel();
    });
    machine.resets.listen(() => {
      this.state.unserved = false;
      this.mirrorLevel();
    });
  }

  private get isEnabled(): boolean {
    return this.enable.isSet && this.enableAll.isSet;
  }

  private mirrorLevel(): void {
    if (!this.onEdge.isSet) this.flag.set(!this.input.isHigh);
  }

  private sampled(high: boolean): void {
    const { state } = this;
    const byLevel = !this.onEdge.isSet;
    if (high && byLevel && state.unserved && this.isEnabled) this.reportLostRequest();
    state.unserved = !high && byLevel && this.isEnabled && !this.isInService;
    if (byLevel || !high) this.flag.set(!high);
  }

  private get isInService(): boolean {
    const { interrupts } = this.machine;
    if (interrupts.level < 0) return false;
    return interrupts.statuses.some(
      ({ source, inServiceAt }) => source.id === `int${this.n}` && inServiceAt !== undefined,
    );
  }

  private reportLostRequest(): void {
    const { n } = this;
    this.machine.report(
      'interrupt-misuse',
      `INT${n} went high again before its handler was entered. It is level-triggered, so nothing remembers the ` +
        `request and it is lost. Hold the pin low until the handler runs, or set IT${n} to latch the falling edge.`,
    );
  }
}

/** Follows UM10310 pp. 26-27. */
import type { LiveBit } from '../../core';
import type { InterruptSource } from '../../description';
import type { Machine } from '../../machine';
import type { Wiring } from '../wiring';
import { SampledPin } from './sampled-pin';

export interface InterruptPinSettings {
  /** What requests the interrupt while IT is 0, or always if there is no IT. Default: a low level. */
  readonly trigger?: 'low level' | 'falling edge' | 'both edges';
}

/** An external interrupt, such as INT0. Its title is its pin's name, by which a timer finds its gate. */
export class ExternalInterrupt {
  /** It also gates the timer of the same number. */
  readonly input: SampledPin;
  private readonly flag: LiveBit;
  private readonly onEdge: LiveBit;
  private readonly enable: LiveBit;
  private readonly enableAll: LiveBit;
  private readonly state;
  private readonly machine: Machine;
  private readonly source: InterruptSource;
  private readonly trigger: InterruptPinSettings['trigger'];

  constructor(
    private readonly wiring: Wiring,
    { trigger = 'low level' }: InterruptPinSettings,
  ) {
    const machine = (this.machine = wiring.machine);
    const { registers, interrupts } = machine;
    this.trigger = trigger;
    this.input = new SampledPin(machine, wiring.nameOf('INT'));
    this.flag = wiring.bit('IE');
    this.onEdge = wiring.optionalBit('IT');
    this.enable = wiring.bit('EX');
    this.enableAll = registers.bit('EA');
    this.state = machine.state.keep(wiring.title, { unserved: false });
    const source = (this.source = interrupts.sourceOf(this.flag));
    const pin = wiring.claim('INT');

    this.input.changed.listen((high) => this.sampled(high));
    this.input.missed.listen((message) => {
      if (this.isEnabled) machine.report('interrupt-misuse', message);
    });
    this.enable.onToggle((isSet) => pin.set(isSet ? 'input' : 'off'));
    for (const bit of [this.flag, this.onEdge]) bit.onToggle(() => this.mirrorLevel());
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

  private get isByLevel(): boolean {
    return !this.onEdge.isSet && this.trigger === 'low level';
  }

  private mirrorLevel(): void {
    if (this.isByLevel) this.flag.set(!this.input.isHigh);
  }

  private sampled(high: boolean): void {
    const { state } = this;
    const byLevel = this.isByLevel;
    if (high && byLevel && state.unserved && this.isEnabled) this.reportLostRequest();
    state.unserved = !high && byLevel && this.isEnabled && !this.isInService;
    if (byLevel) this.flag.set(!high);
    else if (!high || (!this.onEdge.isSet && this.trigger === 'both edges')) this.flag.set();
  }

  private get isInService(): boolean {
    const { interrupts } = this.machine;
    if (interrupts.level < 0) return false;
    return interrupts.statuses.some(({ source, inServiceAt }) => source === this.source && inServiceAt !== undefined);
  }

  private reportLostRequest(): void {
    this.wiring.report(
      'interrupt-misuse',
      'INT went high again before its handler was entered. It is level-triggered, so nothing remembers the ' +
        'request and it is lost. Hold the pin low until the handler runs, or set IT to latch the falling edge.',
    );
  }
}

/** Follows the P89LPC9351 data sheet, 8.6 and 8.8. */
import { TICKS_PER_CLOCK, type Alarm, type LiveBit, type LiveRegister } from '../../core';
import type { Machine } from '../../machine';
import type { PinFunction } from '../../pins';
import { PowerGate } from '../system';
import type { Wiring } from '../wiring';
import { BANDGAP_VOLTS, type Amplifier } from './amplifier';

const SAMPLE_CLOCKS = 4;
const CONVERSION_CLOCKS = 13;
const CHANNELS = [0, 1, 2, 3];
/** The data sheet's typical figure at 25 °C, which is the temperature of the emulated chip. */
const SENSOR_VOLTS = 0.57;

export type Conversion = 'single step' | 'scan once' | 'continuous' | 'scan continuously';
export type Trigger = 'none' | 'timer' | 'now' | 'edge' | 'dual';

const RESET_STATE = {
  conversion: 'single step' as Conversion,
  /** The channels still to convert in this pass, and the result register for the first of them. */
  queue: [] as number[],
  slot: 0,
  /** The code that has been sampled but not stored yet; -1 before the sample. */
  sample: -1,
  lastChannel: -1,
  /** The result registers that hold a result. */
  filled: 0,
};

/** One 8-bit converter. */
export class Converter {
  readonly control: LiveRegister;
  readonly enable: LiveBit;
  readonly done: LiveBit;
  readonly asDac: LiveBit;
  readonly onRisingEdge: LiveBit;
  readonly results: readonly LiveRegister[];
  readonly inputs: readonly PinFunction[];
  readonly gate: PowerGate;
  readonly state;
  private readonly outOfBounds: LiveBit;
  private readonly insideBounds: LiveBit;
  private readonly bounds: readonly LiveRegister[];
  private readonly modeA: LiveRegister;
  private readonly modeB: LiveRegister;
  private readonly selection: LiveRegister;
  /** TSEL0 and TSEL1; converter 1 has none. */
  readonly sourceBits: readonly LiveBit[];
  private readonly alarm: Alarm;
  private readonly machine: Machine;

  constructor(
    wiring: Wiring,
    readonly index: number,
    private readonly amplifier: Amplifier | undefined,
  ) {
    const machine = (this.machine = wiring.machine);
    const { scheduler, interrupts } = machine;
    const bit = (stem: string): LiveBit => wiring.bit(`${stem}${index}`);
    this.control = wiring.register(`ADCON${index}`);
    [this.enable, this.done, this.asDac] = [bit('ENADC'), bit('ADCI'), bit('ENDAC')];
    [this.onRisingEdge, this.outOfBounds] = [bit('EDGE'), bit('BNDI')];
    [this.modeA, this.modeB, this.selection] = ['ADMODA', 'ADMODB', 'ADINS'].map((name) => wiring.register(name));
    this.bounds = ['H', 'L'].map((end) => wiring.register(`AD${index}B${end}`));
    this.insideBounds = wiring.optionalBit('INBND0');
    this.results = CHANNELS.map((n) => wiring.register(`AD${index}DAT${n}`));
    this.inputs = CHANNELS.map((n) => wiring.claim(`AD${index}${n}`));
    this.sourceBits = index === 0 ? ['TSEL0', 'TSEL1'].map((role) => wiring.optionalBit(role)) : [];
    this.gate = new PowerGate(wiring, 'ADPD', 'ADC');
    this.state = machine.state.keep(`adc ${index}`, structuredClone(RESET_STATE));
    this.alarm = scheduler.tickAlarm(() => (this.state.sample < 0 ? this.sample() : this.finish()), {
      keepsAlive: () => !this.repeats || interrupts.wouldServe(this.done) || interrupts.wouldServe(this.outOfBounds),
    });
    for (const register of [this.control, this.selection]) register.onWrite(() => this.settle());
    this.gate.onToggle(() => this.settle());
    machine.resets.listen(() => {
      Object.assign(this.state, structuredClone(RESET_STATE));
      this.settle();
    });
  }

  get isBusy(): boolean {
    return this.alarm.isBooked;
  }

  get trigger(): Trigger {
    const code = this.control.value & 3;
    if (!this.enable.isSet) return 'none';
    return ([this.control.value & 0x20 ? 'timer' : 'none', 'now', 'edge', 'dual'] as const)[code];
  }

  /** BURST, SCC and SCAN. */
  get modeCode(): number {
    return (this.modeA.value >> (4 * this.index)) & 7;
  }

  get conversion(): Conversion {
    if (this.modeCode & 4) return 'scan continuously';
    return (['single step', 'scan once', 'continuous', 'scan once'] as const)[this.modeCode];
  }

  get channels(): number[] {
    return CHANNELS.filter((channel) => this.selection.value & (1 << (4 * this.index + channel)));
  }

  get clockDivider(): number {
    return (this.modeB.value >> 5) + 1;
  }

  /** What TSEL puts on channel 3. */
  get source(): 'pin' | 'reference' | 'sensor' {
    const [low, high] = [0, 1].map((n) => this.sourceBits.at(n)?.isSet ?? false);
    return low === high ? 'pin' : low ? 'reference' : 'sensor';
  }

  /** A start that comes during a conversion is lost. */
  start(): void {
    if (!this.isBusy && this.enable.isSet && !this.asDac.isSet && !this.gate.isOff) this.beginPass();
  }

  get repeats(): boolean {
    const { conversion } = this.state;
    return conversion === 'continuous' || conversion === 'scan continuously';
  }

  private beginPass(): void {
    const { state, channels } = this;
    if (channels.length === 0) return;
    state.conversion = this.conversion;
    state.slot = 0;
    if (state.conversion === 'single step') state.queue = [channels.find((n) => n > state.lastChannel) ?? channels[0]];
    else if (state.conversion === 'continuous')
      state.queue = CHANNELS.map((n) => channels[n % Math.min(2, channels.length)]);
    else state.queue = channels;
    this.beginConversion();
  }

  private beginConversion(): void {
    this.state.sample = -1;
    this.after(SAMPLE_CLOCKS);
  }

  private after(clocks: number): void {
    this.alarm.after(clocks * this.clockDivider * TICKS_PER_CLOCK);
  }

  private sample(): void {
    const { state, amplifier } = this;
    const [channel] = state.queue;
    const volts = this.voltsAt(channel);
    const amplified = amplifier?.output(channel, volts, state.conversion.startsWith('scan')) ?? volts;
    state.sample = Math.max(0, Math.min(255, Math.floor((256 * amplified) / this.machine.pins.vdd)));
    this.after(CONVERSION_CLOCKS - SAMPLE_CLOCKS);
  }

  private voltsAt(channel: number): number {
    const source = channel === 3 ? this.source : 'pin';
    if (source === 'pin') return this.machine.pins.volts(this.inputs[channel].pin);
    return source === 'reference' ? BANDGAP_VOLTS : SENSOR_VOLTS;
  }

  private finish(): void {
    const { state } = this;
    const channel = state.queue.shift()!;
    const slot = state.conversion === 'continuous' ? state.slot++ : channel;
    this.results[slot].value = state.sample;
    state.filled |= 1 << slot;
    state.lastChannel = channel;
    this.testBounds(channel, state.sample);
    if (state.queue.length === 0) this.done.set();
    if (this.trigger === 'none') return;
    if (state.queue.length > 0) this.beginConversion();
    else if (this.repeats) this.beginPass();
  }

  private testBounds(channel: number, code: number): void {
    if (channel !== 0 && (this.modeB.value & (1 << this.index)) === 0) return;
    const [high, low] = this.bounds.map(({ value }) => value);
    if ((code >= low && code <= high) === this.insideBounds.isSet) this.outOfBounds.set();
  }

  private settle(): void {
    const isOn = this.enable.isSet && !this.gate.isOff;
    if (!isOn) this.alarm.cancel();
    const { channels } = this;
    this.inputs.forEach((input, channel) => input.set(isOn && channels.includes(channel) ? 'input' : 'off'));
  }
}

/** Follows UM10310 chapter 13; P89LPC935 data sheet, 8.23. */
import { directCell, type Alarm, type LiveBit, type LiveRegister } from '../../core';
import { ACC } from '../../cpu';
import { pinName } from '../../description';
import { byteOfBit, decode } from '../../isa';
import type { Machine } from '../../machine';
import type { PinFunction } from '../../pins';
import { PowerGate, systemOf } from '../system';
import type { Wiring } from '../wiring';
import { BANDGAP_VOLTS, amplifiers, type Amplifier } from './amplifier';

const START_UP_NANOS = 10_000;

export interface ComparatorSettings {
  /** The title of the PGA that its input can pass through, on the chips that have it. */
  readonly amplifier: string;
}

class Comparator {
  private readonly control: LiveRegister;
  private readonly enable: LiveBit;
  private readonly usesInputB: LiveBit;
  private readonly usesBandgap: LiveBit;
  private readonly drivesPin: LiveBit;
  private readonly result: LiveBit;
  private readonly flag: LiveBit;
  private readonly gate: PowerGate;
  private readonly inputs: readonly PinFunction[];
  private readonly reference: PinFunction;
  private readonly output: PinFunction;
  private readonly startUp: Alarm;
  private readonly state;
  private readonly machine: Machine;

  constructor(
    private readonly wiring: Wiring,
    private readonly amplifier: Amplifier | undefined,
  ) {
    const machine = (this.machine = wiring.machine);
    const { pins, scheduler } = machine;
    const bit = (role: string): LiveBit => wiring.bit(role);
    this.control = wiring.register('CMP');
    [this.enable, this.usesInputB, this.usesBandgap] = [bit('CE'), bit('CP'), bit('CN')];
    [this.drivesPin, this.result, this.flag] = [bit('OE'), bit('CO'), bit('CMF')];
    this.gate = new PowerGate(wiring, 'VCPD', 'comparator');
    this.inputs = [wiring.claim('CINA'), wiring.claim('CINB')];
    this.reference = wiring.claim('CMPREF');
    this.output = wiring.claim('OUT');
    this.state = machine.state.keep(wiring.title, { enabledBy: 0 });
    this.startUp = scheduler.timeAlarm(() => this.evaluate());

    const evaluate = (): void => this.evaluate();
    const watched = [...this.inputs, this.reference].map(({ pin }) => pin);
    pins.watch(watched, evaluate, { onlyWhile: [this.enable], hearsStrength: true });
    pins.analogChanged.listen(evaluate);
    amplifier?.changed.listen(evaluate);
    this.enable.onToggle((enabled) => (enabled ? this.switchOn() : this.switchOff()));
    this.control.onWrite(() => this.connectPins());
    this.gate.onToggle((isOff) => {
      if (isOff && this.enable.isSet)
        this.report(
          `VCPD was set while ${wiring.title.toLowerCase()} is on, which disables it, so its output rises. Clear CE first.`,
        );
      evaluate();
    });
    systemOf(machine).power.changed.listen(() => {
      this.checkSleep();
      evaluate();
    });
    const interruptEnable = wiring.bit('EC');
    interruptEnable.onToggle(
      (enabled) => enabled && this.startUp.isBooked && this.reportTooEarly('its interrupt was enabled'),
    );
    this.control.onRead((modifying) => {
      if (modifying || !this.startUp.isBooked || !this.isTested) return;
      this.report(`CO was tested within 10 µs of setting CE, when it is not valid yet. Wait that long first.`);
    });
    machine.resets.listen(() => this.startUp.cancel());
  }

  get summary(): string {
    if (!this.enable.isSet) return 'off';
    if (this.isPoweredDown) return 'powered down';
    const { amplifier, input } = this;
    const side = (name: string, volts: number): string => `${name} ${volts.toFixed(2)} V`;
    const minus = side(this.usesBandgap.isSet ? 'Vref' : 'CMPREF', this.minusVolts);
    const amplified = amplifier?.amplifies(input.pin - 1)
      ? `, ${side(`after ${amplifier.title}`, this.plusVolts)},`
      : '';
    return `${side(input.name, this.machine.pins.volts(input.pin))}${amplified} against ${minus}`;
  }

  private get isPoweredDown(): boolean {
    return this.gate.isOff || systemOf(this.machine).power.mode === 'total-power-down';
  }

  /** Whether the read that is under way goes straight into a test of the result or the flag. */
  private get isTested(): boolean {
    const { cpu, memory } = this.machine;
    const [now, next] = [cpu.instructionAddress, cpu.pc].map((address) => decode(memory.code, address));
    const mask = this.result.mask | this.flag.mask;
    if (now?.instruction.syntax !== 'MOV A,direct' || !next) return false;
    const { syntax } = next.instruction;
    if (syntax === 'ANL A,#data') return (next.values[1] & ~mask) === 0;
    return (
      /^JN?B /.test(syntax) && directCell(byteOfBit(next.values[0])) === ACC && (mask >> (next.values[0] & 7)) % 2 === 1
    );
  }

  private get input(): PinFunction {
    return this.inputs[this.usesInputB.isSet ? 1 : 0];
  }

  /** The amplifier's channels 0 to 3 are P0.1 to P0.4. */
  private get plusVolts(): number {
    const { pin } = this.input;
    const volts = this.machine.pins.volts(pin);
    return this.amplifier?.output(pin - 1, volts) ?? volts;
  }

  private get minusVolts(): number {
    return this.usesBandgap.isSet ? BANDGAP_VOLTS : this.machine.pins.volts(this.reference.pin);
  }

  private switchOn(): void {
    this.state.enabledBy = this.machine.cpu.instructionAddress;
    this.startUp.after(START_UP_NANOS);
    if (!this.gate.refusesUse() && this.machine.interrupts.wouldServe(this.flag))
      this.reportTooEarly('its interrupt is on');
  }

  private switchOff(): void {
    this.startUp.cancel();
    if (!this.result.isSet && this.machine.interrupts.wouldServe(this.flag)) {
      this.report(
        `${this.wiring.title} was switched off with its interrupt on. Its output rises then, which interrupts as ` +
          `a real change would. Clear EC first, and CMF afterwards.`,
      );
    }
    this.setResult(true);
  }

  private connectPins(): void {
    const isOn = this.enable.isSet;
    for (const input of this.inputs) input.set(isOn && input === this.input ? 'input' : 'off');
    this.reference.set(isOn && !this.usesBandgap.isSet ? 'input' : 'off');
    this.driveOutput();
    this.evaluate();
  }

  private evaluate(): void {
    if (!this.enable.isSet || this.startUp.isBooked) return;
    // Both ways disable it, and a disabled comparator's output is high (P89LPC933/934/935/936 data sheet, 8.23).
    if (this.isPoweredDown) return this.setResult(true);
    this.checkPins();
    this.setResult(this.plusVolts > this.minusVolts);
  }

  private setResult(high: boolean): void {
    if (high === this.result.isSet) return;
    this.result.set(high);
    this.flag.set();
    this.driveOutput();
    if (this.output.use !== 'off') this.output.reportIfHidden(this.state.enabledBy);
  }

  private driveOutput(): void {
    if (this.enable.isSet && this.drivesPin.isSet) this.output.set(this.result.isSet ? 1 : 0);
    else this.output.set('off');
  }

  /** Only a pin with a voltage on it counts: firmware may drive its own input on purpose. */
  private checkPins(): void {
    const { pins, ports } = this.machine;
    for (const { pin, use, name } of [this.input, this.reference]) {
      const mode = ports.modeOf(pin);
      if (use === 'off' || !pins.isAnalog(pin) || mode === 'input-only' || mode === 'open-drain') continue;
      this.report(
        `${name} is on ${pinName(pin)}, which is ${mode}: its driver distorts the voltage. Make the pin input-only.`,
        this.state.enabledBy,
      );
    }
  }

  private checkSleep(): void {
    if (!this.enable.isSet || systemOf(this.machine).power.mode !== 'power-down') return;
    const { amplifier, input, output } = this;
    if (output.use !== 'off' && this.machine.ports.modeOf(output.pin) === 'quasi-bidirectional') {
      this.report(
        `${output.name} is on a quasi-bidirectional pin, which rises only slowly in power-down. Make ${pinName(output.pin)} push-pull.`,
      );
    }
    if (!amplifier?.isEnabled || amplifier.channel !== input.pin - 1) return;
    this.report(
      `${this.wiring.title} gets ${input.name} through the PGA, which stops in power-down: the threshold changes. ` +
        'Use Idle, or do without the PGA.',
    );
  }

  private reportTooEarly(what: string): void {
    this.report(
      `${this.wiring.title} is unreliable for its first 10 µs, yet ${what}: a false interrupt may follow. Wait ` +
        `10 µs, clear CMF, then set EC.`,
    );
  }

  private report(message: string, pc?: number): void {
    this.wiring.report('comparator-misuse', message, pc);
  }
}

export function attachComparator(wiring: Wiring, { amplifier }: ComparatorSettings): void {
  const comparator = new Comparator(wiring, amplifiers.find(wiring.machine, amplifier));
  wiring.summarise(() => `${wiring.title.replace('Comparator ', '')}: ${comparator.summary}`);
}

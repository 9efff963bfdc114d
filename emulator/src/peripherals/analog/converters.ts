/** How the two converters are started, and what firmware does wrong with them. */
import { pinName } from '../../chips';
import type { Machine } from '../../core';
import { formatFrequency } from '../../support';
import { PulseAlarm, overflowsOf } from '../timers';
import type { Amplifier } from './amplifier';
import { Converter } from './converter';

const EDGE_PIN = 'P1.4';

function startProblem(machine: Machine, converter: Converter): string | undefined {
  const { index, channels, modeCode } = converter;
  const hertz = machine.scheduler.hertz / converter.clockDivider;
  const [lowest, highest] = machine.chip.adcClockRange!;
  if (converter.asDac.isSet) return `its DAC is on, so nothing is converted. Clear ENDAC${index}, or use the other ADC`;
  if (channels.length === 0) return 'no channel is selected, so nothing is converted. Select one in ADINS';
  if (modeCode > 4) return `BURST${index} is combined with another mode bit, which is undefined. Set only one`;
  if (hertz < lowest || hertz > highest) {
    const range = `${formatFrequency(lowest)} to ${formatFrequency(highest)}`;
    return `its clock is ${formatFrequency(hertz, 4)}, outside ${range}, so results lose accuracy. Set CLK2:0 in ADMODB`;
  }
  for (const { pin } of channels.map((channel) => converter.inputs[channel])) {
    const mode = machine.ports.modeOf(pin);
    if (!machine.pins.isAnalog(pin) || mode === 'input-only' || mode === 'open-drain') continue;
    return `${pinName(pin)} is ${mode}, and its driver distorts the voltage. Make the pin input-only`;
  }
  return undefined;
}

function summarise(converter: Converter): string {
  const { index, channels } = converter;
  if (!converter.enable.isSet) return `${index}: off`;
  if (converter.asDac.isSet) return `${index}: DAC, ${converter.dacVolts.toFixed(3)} V`;
  return `${index}: ${converter.conversion}, channel ${channels.join(' ') || 'none'}`;
}

function reportEarlyReads(machine: Machine, converter: Converter): void {
  converter.results.forEach((result, slot) =>
    result.onRead(() => {
      if (!converter.isBusy || converter.state.filled !== 0) return;
      machine.report(
        'adc-misuse',
        `AD${converter.index}DAT${slot} was read before the first conversion had ended, so it holds no result. Wait ` +
          `for ADCI${converter.index}.`,
      );
    }),
  );
}

export function attachConverters(machine: Machine, amplifiers: readonly (Amplifier | undefined)[]): void {
  const { pins } = machine;
  const converters = [0, 1].map((index) => new Converter(machine, index, amplifiers[index]));
  const start = (converter: Converter): void => {
    for (const other of converters) {
      if (other === converter || other.trigger === 'dual' || converter.trigger === 'dual') other.start();
    }
  };

  for (const converter of converters) {
    const overflow: PulseAlarm = new PulseAlarm(
      machine,
      `adc ${converter.index} trigger`,
      overflowsOf(machine).timer0,
      () => {
        overflow.after(1);
        start(converter);
      },
      { keepsAlive: () => machine.interrupts.wouldServe(converter.done) },
    );
    converter.control.onWrite((written) => {
      const { trigger, index } = converter;
      if (trigger !== 'timer') overflow.cancel();
      else if (!overflow.isBooked) overflow.after(1);
      if (trigger === 'none' || converter.gate.refusesUse()) return;
      if (trigger === 'now' || trigger === 'dual') start(converter);
      // Drivers switch a DAC on with the same value that starts a conversion.
      if (converter.asDac.isSet && converter.channels.length === 0) return;
      const problem = (written & 3) === 1 ? startProblem(machine, converter) : undefined;
      if (problem) machine.report('adc-misuse', `ADC ${index} was started, but ${problem}.`);
    });
    reportEarlyReads(machine, converter);
  }
  const edgePin = pins.named(EDGE_PIN);
  pins.watch(1 << edgePin, () => {
    for (const converter of converters) {
      if (converter.trigger === 'edge' && converter.onRisingEdge.isSet === pins.isHigh(edgePin)) start(converter);
    }
  });
  machine.summaries.set('ADC', () => converters.map(summarise).join('; '));
}

/** What firmware does wrong with an ADC. */
import { pinName } from '../../description';
import type { Machine } from '../../machine';
import { formatFrequency } from '../../support';
import { systemOf } from '../system';
import type { Converter } from './converter';

const [START_NOW, START_BOTH] = [1, 3];
const SENSOR_CHANNEL = 3;
const SENSOR_START_UP_NANOS = 200_000;

function startProblem(machine: Machine, converter: Converter): string | undefined {
  const { index, channels, modeCode } = converter;
  const hertz = machine.scheduler.hertz / converter.clockDivider;
  const [lowest, highest] = machine.chip.adcClockRange!;
  if (!converter.enable.isSet) return `it is switched off, so nothing is converted. Set ENADC${index} too`;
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

function dualProblem(converter: Converter, other: Converter | undefined): string | undefined {
  if (converter.trigger !== 'dual' || !other?.enable.isSet) return undefined;
  if (converter.modeCode === other.modeCode && converter.channels.length === other.channels.length) return undefined;
  return 'a dual start needs both ADCs in one mode, with as many channels. Make them alike in ADMODA and ADINS';
}

export function reportMistakes(machine: Machine, converter: Converter, other: Converter | undefined): void {
  const { index, control, results } = converter;
  const { scheduler } = machine;
  const report = (message: string): void => machine.report('adc-misuse', message);
  const state = machine.state.keep(`adc ${index} mistakes`, { sawOldFlag: false, sensorReadyAt: 0 });

  const sensorProblem = (): string | undefined =>
    converter.channels.includes(SENSOR_CHANNEL) && scheduler.nanos < state.sensorReadyAt
      ? 'the temperature sensor needs 200 µs after it is selected, so the result is wrong. Wait that long'
      : undefined;
  for (const bit of converter.sourceBits) {
    bit.onToggle(
      () => (state.sensorReadyAt = converter.source === 'sensor' ? scheduler.nanos + SENSOR_START_UP_NANOS : 0),
    );
  }

  control.onWrite((written, previous) => {
    state.sawOldFlag = false;
    const start = written & 3;
    // Drivers switch a DAC on with the same value that starts a conversion, and an ADC off by its enable bit alone.
    const isOnlyDac = converter.asDac.isSet && converter.channels.length === 0;
    const isSwitchedOff = !converter.enable.isSet && (previous & 3) === start;
    if (converter.gate.isOff || isOnlyDac || isSwitchedOff) return;
    const problem =
      start === START_NOW
        ? (startProblem(machine, converter) ?? sensorProblem())
        : start === START_BOTH && dualProblem(converter, other);
    if (problem) report(`ADC ${index} was started, but ${problem}.`);
  });

  control.onRead((modifying) => {
    const isOneShot = converter.trigger === 'now' && !converter.repeats;
    state.sawOldFlag = !modifying && isOneShot && converter.isBusy && converter.done.isSet;
  });
  results.forEach((result, slot) =>
    result.onRead(() => {
      if (!converter.isBusy) return;
      const name = `AD${index}DAT${slot}`;
      if (converter.state.filled === 0) {
        report(`${name} was read before the first conversion had ended, so it holds no result. Wait for ADCI${index}.`);
      } else if (state.sawOldFlag) {
        report(
          `${name} holds the result before this one: ADCI${index} was still set from then, so the wait ended at once. Clear it with each start.`,
        );
      }
    }),
  );

  const { power } = systemOf(machine);
  power.changed.listen(() => {
    if (!power.isDown || !converter.isBusy || converter.repeats) return;
    report(
      `The chip powered down while ADC ${index} was converting, which stops it. Wait for ADCI${index} first, or use Idle.`,
    );
  });
}

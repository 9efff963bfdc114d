/**
 * The STC15's 10-bit converter. Its channels are the pins of port 1, and its reference is VDD. Follows the STC15 series
 * data sheet, "A/D converter", as recalled.
 */
import { TICKS_PER_CLOCK } from '../../core';
import type { Machine } from '../../machine';
import type { Wiring } from '../wiring';

/** The value that STC's example for measuring VDD reckons with. */
export const BAND_GAP_VOLTS = 1.25;

/** By the code in SPEED1 and SPEED0. */
const CLOCKS = [540, 360, 180, 90];
const CHANNEL_FIELD = 0x07;
const STEPS = 1024;

/** The voltage on the pin that CHS2 to CHS0 choose. */
export function channelVolts({ pins, registers }: Machine): number {
  return pins.volts(pins.named(`ADC${registers.get('ADC_CONTR').value & CHANNEL_FIELD}`));
}

export function attachStc15Adc(wiring: Wiring): void {
  const { machine } = wiring;
  const { pins, scheduler } = machine;
  const { ADC_POWER, ADC_START, ADC_FLAG, ADRJ } = wiring.bits(['ADC_POWER', 'ADC_START', 'ADC_FLAG', 'ADRJ']);
  const [high, low, analogPins] = ['ADC_RES', 'ADC_RESL', 'P1ASF'].map((role) => wiring.register(role));
  const control = ADC_START.register;
  const state = machine.state.keep(wiring.title, { sample: 0 });
  const channel = (): number => control.value & CHANNEL_FIELD;
  const clocks = (): number => CLOCKS[(control.value >> 5) & 3];
  const readsBandGap = (): boolean => analogPins.value === 0 && channel() === 0;
  const done = scheduler.tickAlarm(() => {
    const lowBits = ADRJ.isSet ? 8 : 2;
    high.value = state.sample >> lowBits;
    low.value = state.sample & ((1 << lowBits) - 1);
    ADC_START.clear();
    ADC_FLAG.set();
  });

  function start(): void {
    const n = channel();
    if (!readsBandGap() && !(analogPins.value & (1 << n))) {
      wiring.report(
        'adc-misuse',
        `P1.${n} is converted while it is no analog input, so silicon may not measure the pin. Set bit ${n} of P1ASF.`,
      );
    }
    const volts = readsBandGap() ? BAND_GAP_VOLTS : channelVolts(machine);
    state.sample = Math.max(0, Math.min(STEPS - 1, Math.floor((STEPS * volts) / pins.vdd)));
    done.after(clocks() * TICKS_PER_CLOCK);
  }

  control.onWrite((written, previous) => {
    if (!ADC_POWER.isSet) {
      done.cancel();
      if (written & ~previous & ADC_START.mask)
        wiring.report('adc-misuse', 'ADC_START is set while the ADC is off, so nothing is converted. Set ADC_POWER.');
    } else if (ADC_START.isSet && (!done.isBooked || (written ^ previous) & CHANNEL_FIELD)) {
      start();
    }
  });
  machine.resets.listen(() => done.cancel());
  wiring.summarise(() => {
    if (!ADC_POWER.isSet) return 'off';
    const input = readsBandGap() ? 'the band gap' : `P1.${channel()}`;
    return `${done.isBooked ? 'converting' : 'set to'} ${input}, ${clocks()} clocks a conversion`;
  });
}

/** The capture/compare unit (UM10310 chapter 9). */
import { TICKS_PER_CLOCK } from '../../core';
import type { Machine } from '../../machine';
import { formatDuration, formatFrequency } from '../../support';
import { labelOf } from '../pin-label';
import type { Wiring } from '../wiring';
import { attachCapture } from './capture-channel';
import { OutputMode, type CompareChannel } from './compare-channel';
import { stepsInPeriod } from './counting';
import { CcuMistakes } from './mistakes';
import { CcuTimer, TimerMode } from './timer';

/** The flags of TIFR2 by their code in TISE2, which is also their priority. */
const ENCODED_FLAGS = [0, 0x40, 0x20, 0x10, 0x08, 0x02, 0x01, 0x80];

function describeDuty(channel: CompareChannel, timer: CcuTimer): string {
  const { letter, mode, state, pin } = channel;
  const { counting, top } = timer.state;
  if (state.value > top) return `${letter} never matches`;
  const steps = stepsInPeriod(counting, top) * (timer.alternates(channel) ? 2 : 1);
  const share = ((counting === 'triangle' ? 2 : 1) * state.value) / steps;
  return `${Number((100 * (mode === OutputMode.Plain ? share : 1 - share)).toFixed(1))} % on ${labelOf(pin)}`;
}

/** `hertz` is the timer's own rate. */
function describePwm(timer: CcuTimer, hertz: number): string {
  if (timer.wiring.bit('HLTRN').isSet) return 'PWM, halted';
  const outputs = timer.channels.filter(({ drivesPin }) => drivesPin);
  const [plain, alternating] = [false, true].map((alternates) =>
    outputs
      .filter((channel) => timer.alternates(channel) === alternates)
      .map((channel) => describeDuty(channel, timer)),
  );
  const parts = [];
  if (plain.length > 0 || outputs.length === 0) parts.push([`PWM ${formatFrequency(hertz, 4)}`, ...plain]);
  if (alternating.length > 0) parts.push([`alternating PWM ${formatFrequency(hertz / 2, 4)}`, ...alternating]);
  return parts.map((part) => part.join(', ')).join('; ');
}

function summarise(machine: Machine, timer: CcuTimer): string {
  const { mode, counting, top, stepTicks } = timer.state;
  if (timer.gate.isOff) return 'powered down';
  if (mode === TimerMode.Stopped) return 'stopped';
  if (stepTicks === 0) return 'waiting for the PLL';
  const steps = stepsInPeriod(counting, top);
  if (steps === 0) return 'PWM, standing still: TOR2 is 0';
  const hertz = (machine.scheduler.hertz * TICKS_PER_CLOCK) / (stepTicks * steps);
  const count = `count ${timer.count}`;
  if (!timer.isPwm) return `counting ${counting}, overflow every ${formatDuration(1e9 / hertz)}, ${count}`;
  return describePwm(timer, hertz);
}

export function attachCcu(wiring: Wiring): void {
  const { machine } = wiring;
  const timer = new CcuTimer(wiring);
  attachCapture(wiring, 'A', timer, () => timer.haltIfEnabled());
  attachCapture(wiring, 'B', timer);
  new CcuMistakes(machine, timer);
  const [flags, enables] = [wiring.register('TIFR2'), wiring.register('TICR2')];
  wiring.register('TISE2').computeWith(() =>
    Math.max(
      0,
      ENCODED_FLAGS.findLastIndex((flag) => flags.value & enables.value & flag),
    ),
  );
  wiring.summarise(() => summarise(machine, timer));
}

/** A model of how a buzzer is heard, which follows no document. */
import { definePart } from '../part';
import { activeLevel, choice, frequency, input, optional, withDefault } from '../properties';
import { isActive } from '../shared/active';

/** 20 Hz. Slower pulses are heard as clicks. */
const LONGEST_PERIOD_NANOS = 50e6;
const HIGHEST_AUDIBLE_HERTZ = 20_000;
/** Averaging over this long evens out the jitter of interrupts, and still follows a tune. */
const WINDOW_NANOS = 20e6;
/** This many periods without a pulse end a tone. */
const GAP_PERIODS = 3;
/** This many pulses in a row are a tone, and not the setting up of a port. */
const TONE_PULSES = 4;

export const buzzer = definePart({
  id: 'buzzer',
  title: 'Buzzer',
  summary: 'A buzzer or a small loudspeaker.',
  drawing: 'buzzer',
  properties: {
    pin: input('What drives it.'),
    active: withDefault('low', activeLevel('The level at which current flows.')),
    kind: optional(
      choice(
        'An active buzzer sounds while current flows, a passive one only while the pin toggles. ' +
          'Default: active until the firmware plays a tone on it.',
        ['active', 'passive'],
      ),
    ),
    tone: withDefault(2300, frequency("The pitch of an active buzzer's own oscillator.")),
  },
  attach({ pins, now, keep }, { pin, active, kind, tone }) {
    const state = keep({
      isOn: false,
      hasPlayed: false,
      lastPulse: -LONGEST_PERIOD_NANOS,
      pulses: 0,
      /** In nanoseconds; 0 until it is known. */
      period: 0,
      windowStart: 0,
      windowPulses: 0,
    });
    const hasEnded = (): boolean =>
      now() - state.lastPulse >= Math.min(LONGEST_PERIOD_NANOS, GAP_PERIODS * state.period || Infinity);

    function countPulse(): void {
      const nanos = now();
      if (hasEnded()) {
        state.period = state.pulses = state.windowPulses = 0;
        state.windowStart = nanos;
      } else {
        const length = nanos - state.windowStart;
        const isFirstWindow = ++state.windowPulses === state.pulses;
        if (isFirstWindow || length >= WINDOW_NANOS) state.period = length / state.windowPulses;
        if (length >= WINDOW_NANOS) [state.windowStart, state.windowPulses] = [nanos, 0];
      }
      state.lastPulse = nanos;
      state.hasPlayed ||= state.pulses >= TONE_PULSES;
      state.pulses++;
    }

    function follow(): void {
      const isOn = isActive(pins, pin, active);
      if (isOn && !state.isOn) countPulse();
      state.isOn = isOn;
    }
    pins.watch([pin], follow, { hearsStrength: true });
    follow();

    function hertz(): number {
      const hasOscillator = kind === undefined ? !state.hasPlayed : kind === 'active';
      if (state.pulses >= TONE_PULSES && state.period > 0 && !hasEnded()) return Math.round(1e9 / state.period);
      return hasOscillator && state.isOn ? tone : 0;
    }
    return { shows: () => ({ sounding: hertz() > 0 && hertz() <= HIGHEST_AUDIBLE_HERTZ, frequency: hertz() }) };
  },
});

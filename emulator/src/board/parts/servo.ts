/** The usual hobby servo, with the figures of the SG90's one-page specification, as recalled. */
import { formatDuration } from '../../support';
import { definePart } from '../part';
import { duration, input, integer, withDefault } from '../properties';

/** 60° in 0.1 s, as the SG90's specification gives it. */
const DEGREES_PER_NANO = 60 / 0.1e9;
/** How far outside its range a pulse still sends it to the end of its travel. */
const SHORTEST_SHARE = 0.5;
const LONGEST_SHARE = 1.25;
/** Fewer bad pulses in a row come of setting up the port and the timer. */
const BAD_PULSES = 5;

export const servo = definePart({
  id: 'servo',
  title: 'Servo',
  summary: 'A model servo, such as the SG90. The width of a pulse sets its angle.',
  drawing: 'servo',
  properties: {
    pin: input('Its signal line.'),
    minPulse: withDefault(500_000, duration('The pulse for 0°.')),
    maxPulse: withDefault(2_500_000, duration('The pulse for the end of its travel.')),
    travel: withDefault(180, integer('How far it turns.', 1, 360, '°')),
  },
  problemWith: ({ minPulse, maxPulse }) =>
    minPulse < maxPulse ? undefined : '"minPulse" must be shorter than "maxPulse".',
  attach({ pins, now, keep, reportMisuse }, { pin, minPulse, maxPulse, travel }) {
    const state = keep({
      /** -1 outside a pulse. A pin that is high from power-on has begun none. */
      roseAt: -1,
      badPulses: 0,
      /** At `since` it was at `start`, on its way to `target`. */
      start: travel / 2,
      since: 0,
      target: travel / 2,
    });

    function degrees(): number {
      const reach = DEGREES_PER_NANO * (now() - state.since);
      return Math.max(state.start - reach, Math.min(state.start + reach, state.target));
    }

    function takePulse(width: number): void {
      if (width >= SHORTEST_SHARE * minPulse && width <= LONGEST_SHARE * maxPulse) {
        const share = Math.max(0, Math.min(1, (width - minPulse) / (maxPulse - minPulse)));
        Object.assign(state, { start: degrees(), since: now(), target: share * travel, badPulses: 0 });
      } else if (++state.badPulses === BAD_PULSES) {
        reportMisuse(
          `The servo gets pulses of ${formatDuration(width)}, which it ignores or answers by straining against its ` +
            `stop. Hold the pin high for ${formatDuration(minPulse)} to ${formatDuration(maxPulse)}, about every 20 ms.`,
        );
      }
    }

    pins.watch([pin], () => {
      if (!pins.isHigh(pin) && state.roseAt >= 0) takePulse(now() - state.roseAt);
      state.roseAt = pins.isHigh(pin) && now() > 0 ? now() : -1;
    });
    const tenths = (angle: number): number => Math.round(10 * angle) / 10;
    const shows = (): { degrees: number; target: number } => ({
      degrees: tenths(degrees()),
      target: tenths(state.target),
    });
    return { shows, drawn: () => ({ ...shows(), travel }) };
  },
});

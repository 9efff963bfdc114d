import { formatDuration } from '../../support';
import { definePart } from '../part';
import { activeLevel, frequency, inputs, integer, withDefault } from '../properties';
import { activeBits } from '../shared/active';

/** Firmware sets the phases one by one, and the rotor is too heavy to follow what lasts less than this. */
const SETTLING_NANOS = 200_000;
const LONGEST_SKIP_WAIT_NANOS = 1e9;
/** Half steps, in which all positions here are counted, in one round of the four phases. */
const CYCLE = 8;
const OPPOSITE = -CYCLE / 2;
const NO_FIELD = -1;
/** One step that is too fast may be the start of a sequence. This many in a row are its rate. */
const TOO_FAST_STEPS = 3;

/** Where the energised phases pull the rotor. Opposite phases cancel. */
function fieldOf(phases: number): number {
  const [x, y] = [0, 1].map((phase) => ((phases >> phase) & 1) - ((phases >> (phase + 2)) & 1));
  return x === 0 && y === 0 ? NO_FIELD : Math.round((CYCLE * Math.atan2(y, x)) / (2 * Math.PI)) & (CYCLE - 1);
}

/** The shorter way round, from -4 to 3. */
function distance(from: number, to: number): number {
  return ((to - from - OPPOSITE) & (CYCLE - 1)) + OPPOSITE;
}

/** The defaults are those of the 28BYJ-48 (recalled). */
export const stepper = definePart({
  id: 'stepper',
  title: 'Stepper',
  summary: 'A stepper motor with four phases, such as the 28BYJ-48 behind a ULN2003.',
  drawing: 'stepper',
  properties: {
    phases: inputs('A, B, C and D, in the order in which they turn it forwards.', { least: 4, most: 4 }),
    active: withDefault('high', activeLevel('The level that energises a phase.')),
    stepsPerTurn: withDefault(2048, integer('Full steps in one turn of the shaft.', 4, 100_000)),
    maxRate: withDefault(1000, frequency('The most full steps a second that it can follow.')),
  },
  attach({ pins, machine, now, keep, alarm, reportMisuse }, { phases, active, stepsPerTurn, maxRate }) {
    const state = keep({
      position: 0,
      direction: 0,
      /** The field that the rotor last settled to, whether it has been on ever since, and when it came. */
      rotor: NO_FIELD,
      isEnergised: false,
      steppedAt: 0,
      tooFastSteps: 0,
      /** The last field however brief, and how far it has run since the rotor settled. */
      field: NO_FIELD,
      lead: 0,
      /** The instructions that made the last change, and the last jump to the opposite phase. */
      changedBy: 0,
      skippedBy: 0,
    });
    const present = (): number => activeBits(pins, phases, active);
    const settling = alarm(settle);
    /** Drivers often jump once as they turn round, and no harm comes of it. So the next step decides. */
    const skipReport = alarm(reportSkip);

    function reportSkip(): void {
      reportMisuse(
        'The phases jump to the opposite ones, so a step is skipped and the rotor may turn either way. Energise ' +
          'neighbouring phases in turn, and check the order of "phases" in the board file.',
        state.skippedBy,
      );
    }

    function reportTooFast(): void {
      reportMisuse(
        `The steps come faster than the motor can follow, so it only hums. Leave ${formatDuration(Math.round(1e9 / maxRate))} ` +
          'for each full step, or give a faster motor its "maxRate" in the board file.',
        state.changedBy,
      );
    }

    function move(halfSteps: number, interval: number): void {
      const isSkip = halfSteps === OPPOSITE;
      if (skipReport.isBooked && (isSkip || Math.sign(halfSteps) !== -state.direction)) reportSkip();
      skipReport.cancel();
      if (isSkip) {
        state.skippedBy = state.changedBy;
        if (state.isEnergised) skipReport.after(Math.min(2 * interval, LONGEST_SKIP_WAIT_NANOS));
        return;
      }
      state.tooFastSteps = 2 * interval * maxRate < Math.abs(halfSteps) * 1e9 ? state.tooFastSteps + 1 : 0;
      state.direction = Math.sign(halfSteps);
      if (state.tooFastSteps < TOO_FAST_STEPS) state.position += halfSteps;
      else if (state.tooFastSteps === TOO_FAST_STEPS) reportTooFast();
    }

    function settle(): void {
      const field = fieldOf(present());
      if (field !== NO_FIELD && field !== state.rotor) {
        if (state.rotor !== NO_FIELD) move(distance(state.rotor, field), now() - state.steppedAt);
        state.rotor = field;
        state.steppedAt = now();
      }
      state.isEnergised = field !== NO_FIELD;
      state.lead = 0;
    }

    function follow(): void {
      const field = fieldOf(present());
      state.changedBy = machine.cpu.instructionAddress;
      settling.after(SETTLING_NANOS);
      if (field === NO_FIELD) return;
      if (state.field !== NO_FIELD && distance(state.field, field) !== OPPOSITE)
        state.lead += distance(state.field, field);
      state.field = field;
      if (Math.abs(state.lead) < 2 * CYCLE) return;
      state.lead = 0;
      state.rotor = NO_FIELD;
      reportTooFast();
    }
    pins.watch(phases, follow, { hearsStrength: true });

    const shows = (): { steps: number; degrees: number } => ({
      steps: state.position / 2,
      degrees: Math.round((18_000 * state.position) / stepsPerTurn) / 100,
    });
    return { shows, drawn: () => ({ ...shows(), energised: present() }) };
  },
});

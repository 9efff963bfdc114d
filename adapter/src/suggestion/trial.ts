/** One short run of the firmware on a fresh second chip: first left alone, then with its inputs worked. */
import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Target } from '../launch/target';
import { BusLog } from './bus-log';
import type { PinLines } from './pin-lines';
import { Stimulator, interruptPins } from './stimulator';
import { Recorder } from './recorder';
import { MILLISECOND, Recording } from './recording';

const SLICE = 5 * MILLISECOND;
const LONGEST_HALF = 4000 * MILLISECOND;
const LONGEST_SILENCE = 20_000 * MILLISECOND;
const WORK_OF_SILENCE = 12_000_000;
const FEW_ACCESSES = 3;
const LOOK_EVERY = 10;
/** Work is counted, and not timed, so that the outcome is the same on any computer. The unit is one instruction. */
const WORK_OF_HALF = 4_000_000;
const WORK_OF_ACCESS = 12;
const WORK_OF_STEP = 140;
const WORK_BETWEEN_YIELDS = 150_000;

export type Shown = Readonly<Record<string, unknown>>;

export interface Trial {
  readonly recording: Recording;
  readonly bus: BusLog;
  /** What it cost, in instructions or their like. */
  readonly work: number;
  /** The internal RAM at the end. */
  readonly ram: Uint8Array;
  /** By part of the board: what it showed from time to time. */
  readonly shown: readonly (readonly Shown[])[];
  /** The pins of the external interrupts that were enabled, and those that the chip's peripherals had in use. */
  readonly interrupts: number;
  readonly peripherals: number;
  readonly openDrain: number;
  /** The pins that were read by themselves or through a mask. */
  readonly tested: number;
}

/** `twin` is a fresh chip on the board to be tried, and `taken` are the pins that have parts. */
export async function runTrial(twin: Target, lines: PinLines, taken: number): Promise<Trial> {
  const { machine } = twin;
  const { scheduler, cpu, ports } = machine;
  const recorder = new Recorder(machine, lines);
  const bus = new BusLog(machine);
  // An exercise may have no final loop.
  const { ending } = twin.program;
  if (ending !== undefined) machine.traps.execute.create(() => true).arm(ending);
  let hasEnded = false;
  const shown = twin.board.parts.map((): Shown[] => []);
  let findings = 0;
  machine.findings.listen(() => findings++);
  const work = (): number =>
    cpu.instructions +
    WORK_OF_ACCESS * (recorder.accesses + bus.accesses + findings) +
    WORK_OF_STEP * recorder.steps.length;
  let interrupts = 0;
  const look = (): void => {
    twin.board.parts.forEach((part, index) => shown[index].push(part.shown));
    interrupts |= interruptPins(twin, lines);
  };

  function runSlice(nanos: number): boolean {
    hasEnded ||= ['trap', 'fault'].includes(machine.run(scheduler.nanos + nanos));
    return !hasEnded;
  }

  async function runHalf(stimulator?: Stimulator): Promise<void> {
    const [lastNanos, mostWork] = [scheduler.nanos + LONGEST_HALF, work() + WORK_OF_HALF];
    let yielded = -Infinity;
    for (let slice = 1; scheduler.nanos < lastNanos && work() < mostWork; slice++) {
      if (work() - yielded > WORK_BETWEEN_YIELDS) {
        yielded = work();
        await nextTurn();
      }
      if (!runSlice(SLICE)) break;
      if (slice % LOOK_EVERY === 0) look();
      stimulator?.act();
    }
    look();
  }

  // A long delay at the start is cheap to run, and says nothing.
  while (recorder.accesses < FEW_ACCESSES && scheduler.nanos < LONGEST_SILENCE && work() < WORK_OF_SILENCE) {
    await nextTurn();
    if (!runSlice(10 * SLICE)) break;
  }
  await runHalf();
  const stimulatedFrom = scheduler.nanos;
  await runHalf(new Stimulator(twin, lines, recorder.readCounts, taken));
  return {
    recording: new Recording(
      recorder.steps,
      scheduler.nanos + (hasEnded ? LONGEST_HALF : 0),
      stimulatedFrom,
      lines.nets,
    ),
    bus,
    work: work(),
    ram: machine.memory.idata.slice(),
    shown,
    interrupts,
    tested: recorder.tested,
    peripherals: lines.where((pin) => ports.activeFunctions(pin).some((name) => !name.startsWith('INT'))),
    openDrain: lines.where((pin) => ports.modeOf(pin) === 'open-drain'),
  };
}

/** Works out a board from what the firmware does in trial runs. Firmware often waits for a part, so it goes in rounds. */
import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Target } from '../launch/target';
import { boardText } from './board-text';
import { pinsOf, type Detector, type Evidence, type Proposal, type SuggestedPart } from './detector';
import { BY_ELIMINATION, BY_PROTOCOL } from './detectors';
import { withKeyLabels } from './key-labels';
import { Names } from './names';
import { PinLines } from './pin-lines';
import { linesWrittenBy, pinsUsedBy } from './port-access';
import { runTrial, type Trial } from './trial';
import { TrialBoards } from './trial-boards';

export interface Suggestion {
  readonly parts: readonly SuggestedPart[];
  /** The board file. */
  readonly text: string;
}

type Facts = Omit<Evidence, 'found' | 'free' | 'unused'>;

const MOST_ROUNDS = 5;
/** No further trial is begun after so much work, which three of the busiest kind exceed. */
const MOST_WORK = 20_000_000;

function ownPinsOf(proposals: readonly Proposal[]): number {
  return proposals.reduce((mask, { pins }) => mask | pins, 0);
}

/** Equal for the same parts, whatever their order and their reasons. */
function wiringOf(...proposals: Proposal[]): string {
  return String(proposals.flatMap(({ parts }) => parts.map(({ part }) => JSON.stringify(part))).sort());
}

/** Asks each detector until it finds no more, and adds to what is `given`. */
async function detect(
  detectors: readonly Detector[],
  facts: Facts,
  given: readonly Proposal[],
  isRefuted: (proposal: Proposal) => boolean,
): Promise<Proposal[]> {
  const found = [...given];
  for (const detector of detectors) {
    for (let open = facts.pinLines.present; ;) {
      await nextTurn();
      const proposal = detector({ ...facts, found, free: open & ~ownPinsOf(found), unused: open & ~pinsOf(found) });
      if (!proposal) break;
      if (!isRefuted(proposal)) found.push(proposal);
      else if (open & proposal.pins) open &= ~proposal.pins;
      else break;
    }
  }
  return found;
}

/** Those of the attached proposals whose parts did not show in the trial what they should have. */
function refutedBy({ shown }: Trial, attached: readonly Proposal[]): Proposal[] {
  let last = -1;
  return attached.filter(({ parts, isConfirmedBy }) => {
    last += parts.length;
    return isConfirmedBy?.(shown[last]) === false;
  });
}

/** Whether an earlier trial saw something on pins that the latest has nothing to say about. */
function stillStands(earlier: Proposal, seen: readonly Proposal[]): boolean {
  const isContested = earlier.pins & pinsOf(seen) || pinsOf([earlier]) & ownPinsOf(seen);
  return !earlier.isTentative && earlier.pins !== 0 && !isContested;
}

async function withLabelledKeypad(
  boards: TrialBoards,
  found: readonly Proposal[],
  trial: Trial,
): Promise<SuggestedPart[]> {
  const parts = boards.partsOf(found, trial.openDrain);
  const index = parts.findIndex(({ part }) => part.type === 'keypad');
  if (index < 0) return parts;
  const { pins } = found.find((proposal) => proposal.parts[0]?.part.type === 'keypad')!;
  const from = trial.recording.steps.find(({ read }) => read & pins)?.nanos ?? 0;
  return parts.with(index, await withKeyLabels(parts[index], boards.twinWith(parts), index, from));
}

/** The target itself is not touched, and its board plays no part. */
export async function suggestBoard(target: Target): Promise<Suggestion> {
  const { program } = target;
  const pinLines = new PinLines(program.chip, pinsUsedBy(program));
  const names = await Names.of(program, pinLines);
  const writtenInCode = linesWrittenBy(program, pinLines);
  const boards = new TrialBoards(target, pinLines);
  const [tried, refuted]: Proposal[][] = [[], []];
  // What is still tentative after its trial has had its chance.
  const isRefuted = (proposal: Proposal): boolean =>
    (proposal.isTentative ? tried : refuted).some((other) => wiringOf(other) === wiringOf(proposal));
  let attached: Proposal[] = [];
  let [openDrain, work] = [0, 0];
  for (let round = 1; ; round++) {
    const taken = pinsOf(attached.filter(({ parts }) => parts.length > 0));
    const trial = await runTrial(boards.twinWith(boards.partsOf(attached, openDrain)), pinLines, taken);
    openDrain = trial.openDrain;
    work += trial.work;
    tried.push(...attached);
    refuted.push(...refutedBy(trial, attached));
    // Each trial is judged afresh, since it may show more of a part.
    const facts = { ...trial, program, names, pinLines, tried, writtenInCode: writtenInCode | trial.recording.written };
    const seen = await detect(BY_PROTOCOL, facts, [], isRefuted);
    const kept = attached.filter((earlier) => !isRefuted(earlier) && stillStands(earlier, seen));
    const before = wiringOf(...attached);
    attached = boards.validOnes([...seen, ...kept]);
    if (wiringOf(...attached) !== before && round < MOST_ROUNDS && work < MOST_WORK) continue;
    const sure = attached.filter(({ isTentative }) => !isTentative);
    const found = boards.validOnes(await detect(BY_ELIMINATION, facts, sure, isRefuted));
    const parts = await withLabelledKeypad(boards, found, trial);
    return { parts, text: boardText(parts) };
  }
}

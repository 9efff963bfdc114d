import { decode, type Finding, type Machine } from '@probe51/emulator';
import type { Program } from '../firmware';
import { Journal, pastOf } from '../runtime/past';
import { ANOTHER_PART, describeAnotherPart, lostHashHint } from './absent-sfrs';

/** Even, like its half, so that forgetting the older half keeps their count odd or even. */
const MOST_CONTROL_CHANGES = 10_000;

/** Gives one finding for one cause. What it knows is part of the past, and goes back with it. */
export class Causes {
  private readonly shown: Journal<Finding>;
  /** The moments at which the firmware lost control, and at which a reset gave it back, by turns. */
  private readonly controlChanges: Journal;
  private anotherPart: { readonly message: string | undefined } | undefined;

  constructor(
    private readonly machine: Machine,
    private readonly program: Program,
  ) {
    this.shown = new Journal(machine);
    this.controlChanges = new Journal(machine, MOST_CONTROL_CHANGES);
    machine.resets.listen(() => {
      if (this.hasLostControl && !pastOf(machine).isReplay) this.controlChanges.add();
    });
  }

  /** Whether the firmware has lost control by a mistake that was shown, so that all it does now follows from that. */
  followsFromLostControl({ id, pc, losesControl }: Finding): boolean {
    if (this.hasLostControl) return true;
    const isRepeated = losesControl && this.shown.entries.some((other) => other.id === id && other.pc === pc);
    if (isRepeated) this.controlChanges.add();
    return isRepeated ?? false;
  }

  /** The finding as it is to be shown; undefined if its cause has been shown. */
  trace(reported: Finding): Finding | undefined {
    const finding = reported.id === 'undefined-sfr' ? this.traceSfr(reported) : reported;
    if (finding.cause === undefined) return finding;
    const causes = this.shown.entries.map(({ cause }) => cause);
    // The other part may well have a baud rate generator of its own.
    const isOtherParts = finding.cause === 'baud rate source' && causes.includes(ANOTHER_PART);
    return isOtherParts || causes.includes(finding.cause) ? undefined : finding;
  }

  noteShown(finding: Finding): void {
    this.shown.add(finding);
    if (finding.losesControl) this.controlChanges.add();
  }

  private get hasLostControl(): boolean {
    return this.controlChanges.count % 2 === 1;
  }

  private traceSfr(finding: Finding): Finding {
    const { machine, program } = this;
    const { message } = (this.anotherPart ??= { message: describeAnotherPart(program) });
    if (message !== undefined) return { ...finding, message, cause: ANOTHER_PART };
    const isAbsent = finding.cause?.startsWith('SFR');
    const hint = isAbsent ? lostHashHint(program, decode(machine.memory.code, finding.pc)) : '';
    return { ...finding, message: finding.message + hint };
  }
}

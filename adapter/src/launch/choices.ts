/** The chip and the clock of a launch, with why they were chosen. */
import { formatFrequency, systemOf, type Machine } from '@probe51/emulator';
import type { Program } from '../firmware';
import type { ClockChoice } from '../firmware/clock-choice';
import { standInNotice } from '../firmware/stand-in-notice';

export interface Choices {
  /** The main source or the image. */
  readonly program: string;
  readonly chip: {
    readonly name: string;
    readonly title: string;
    readonly reason: string;
    /** Nothing names it. */
    readonly isGuess: boolean;
    /** What differs from the program's own part, if the chip only stands in for that. */
    readonly standIn?: string;
    /** For a guess that has left the default chip: how to undo it. */
    readonly advice?: string;
    /** The guess rests only on port modes, which the author may have forgotten. */
    readonly isMissingPortMode?: boolean;
  };
  readonly clock: ClockChoice & { readonly isGuess: boolean };
}

/** `machine` has just been powered on, with `crystal` on its board. */
export function choicesOf(program: Program, machine: Machine, crystal?: ClockChoice): Choices {
  const { chip, path, provenance } = program;
  const standIn = standInNotice(program);
  const { choice, undoing } = provenance;
  const { hertz } = machine.scheduler;
  const { clockSource } = systemOf(machine).status;
  const isCrystal = /crystal|external/.test(clockSource);
  const reason = isCrystal ? (crystal?.reason ?? 'a guess: nothing states the crystal') : `the chip's ${clockSource}`;
  return {
    program: path,
    chip: {
      name: chip.name,
      title: chip.title,
      reason: choice.reason,
      isGuess: !!choice.isGuess,
      ...undoing,
      ...(standIn && { standIn }),
    },
    clock: { hertz, reason, isGuess: isCrystal && !crystal },
  };
}

export function describeChoices({ chip, clock }: Choices): string[] {
  const line = `Chip: ${chip.title} (${chip.reason}). Clock: ${formatFrequency(clock.hertz)} (${clock.reason}).`;
  return [line, chip.standIn, chip.advice].filter((text) => text !== undefined);
}

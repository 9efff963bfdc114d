/** Builds C, and guesses again where a guess, or a newer SDCC, is what the build has failed on. */
import { ANY_CLASSIC, roomierSibling } from '@probe51/assembler/chips';
import { BuildError } from '../files/errors';
import type { Project } from '../project/project';
import type { Build, ChipChoice } from './build';
import { buildC } from './c-build';
import { recogniseChip, type ChipClues } from './chip-choice';
import { HAS_OLD_STDIO, withOldStdio } from './sdcc/old-stdio';

/** In the linker's words. */
const LACKS_MEMORY = /Insufficient|Could not get/;
const LACKS_DIRECT_RAM = /Could not get .* area [DO]SEG/;
const LARGE_MODEL =
  'Memory model: large (a guess: the variables do not fit into internal RAM). A real board needs XDATA for that.';

async function buildOnFittingChip(project: Project, named?: ChipChoice, sdccPath?: string): Promise<Build> {
  let choice = named;
  const chooseChip = (clues: ChipClues): ChipChoice => (choice ??= recogniseChip(clues, project));
  try {
    return await buildC(project, { chooseChip, sdccPath });
  } catch (error) {
    // The 8051's header is included for every classic chip, so it says as little about memory as a guess does.
    const isOpen = !named && (choice?.isGuess || (choice?.chip.name === '8051' && project.device === undefined));
    // Nor does a header that serves a whole family.
    const sibling =
      !named && !isOpen && choice && project.device === undefined ? roomierSibling(choice.chip) : undefined;
    if (!(isOpen || sibling) || !(error instanceof BuildError) || !LACKS_MEMORY.test(error.message)) throw error;
    choice = {
      chip: sibling ?? ANY_CLASSIC,
      reason: `the program needs more memory than the ${choice!.chip.title} has`,
    };
    return buildC(project, { chooseChip, sdccPath });
  }
}

export async function buildToFit(project: Project, named?: ChipChoice, sdccPath?: string): Promise<Build> {
  const inFittingModel = async (asked: Project): Promise<Build> => {
    try {
      return await buildOnFittingChip(asked, named, sdccPath);
    } catch (error) {
      const { memoryModel, sdccArgs, toolchain } = asked;
      const hasModel = (memoryModel ?? toolchain) !== undefined || sdccArgs.some((arg) => arg.startsWith('--model-'));
      if (hasModel || !(error instanceof BuildError) || !LACKS_DIRECT_RAM.test(error.message)) throw error;
      const built = await buildOnFittingChip({ ...asked, memoryModel: 'large' }, named, sdccPath);
      return { ...built, notes: [LARGE_MODEL, ...(built.notes ?? [])] };
    }
  };
  try {
    return await inFittingModel(project);
  } catch (error) {
    if (!(error instanceof BuildError) || !HAS_OLD_STDIO.test(error.message)) throw error;
    // If that does not help, the types are wrong for any SDCC, and the first message says so.
    return withOldStdio(project, inFittingModel).catch((second: Error) => {
      throw HAS_OLD_STDIO.test(second.message) ? error : second;
    });
  }
}

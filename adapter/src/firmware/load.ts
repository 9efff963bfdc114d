import { resolve } from 'node:path';
import { ANY_CLASSIC, isStandIn, requirePart } from '@probe51/assembler/chips';
import { DEFAULT_CHIP, InputError, hexDigits } from '@probe51/emulator';
import { readInput } from '../files/errors';
import { isFolder } from '../files/folders';
import { isLaunchable } from '../project/kinds';
import type { ProjectOptions } from '../project/open';
import type { Project } from '../project/project';
import type { Build, ChipChoice } from './build';
import { classicSign } from './classic-signs';
import { chooseClock } from './clock-choice';
import { hasConfig, takeConfig } from './config-bytes';
import { Image } from './image';
import { entryOf } from './monitor';
import { Program, type ProgramParts } from './program';
import type { BuildOptions } from './project-build';
import { chipOfProject } from './project-device';
import { reachableInstructions } from './reachable';
import { withSourceTypes } from './source-types';
import { chipForForeignSfrs } from './stand-in-choice';
import { refuseWrongKind } from './wrong-kind';

export interface LoadOptions extends ProjectOptions, Omit<BuildOptions, 'named' | 'isFresh'> {
  readonly chip?: string;
  /** Something outside the program is for an LPC900, so no classic chip is guessed. */
  readonly expectsLpc900?: boolean;
  /** Gives the address at which the program starts. */
  readonly startOf?: (program: Program) => number;
}

interface Loaded extends Build {
  /** The main source or the image. */
  readonly path: string;
  readonly project?: Project;
}

async function build(path: string, named: ChipChoice | undefined, options: LoadOptions): Promise<Loaded> {
  const isText = isLaunchable(path);
  const bytes = isFolder(path) ? undefined : readInput(path);
  if (bytes) refuseWrongKind(path, bytes, isText ? 'source' : 'image');
  if (bytes && !isText) {
    return { path, ...(await (await import('./built-image')).readBuiltImage(path, bytes, { ...options, named })) };
  }
  const [{ openProject }, { buildProject }] = await Promise.all([import('../project/open'), import('./project-build')]);
  const open = await openProject(path, options);
  const { project } = open;
  const built = await buildProject(open, { ...options, named });
  const files = built.files ?? open.files;
  return { ...built, path: project.sources[0], project, files, notes: [...open.notes, ...(built.notes ?? [])] };
}

function partsOn(choice: ChipChoice, loaded: Loaded): ProgramParts {
  const { path, debug, warnings, problems = [], notes = [], files = [], project } = loaded;
  const image = Image.of(loaded.segments);
  const config = choice.chip.flash ? takeConfig(image) : {};
  const { segments } = image;
  if (segments.length === 0) {
    throw new InputError('there is no code in it. Name the main source, or the image built from it.', path);
  }
  return {
    path,
    projectPath: project?.path,
    inputs: files,
    choice,
    segments,
    config,
    debug,
    warnings,
    problems,
    notes,
  };
}

function withEntry(parts: ProgramParts, { startOf }: LoadOptions): ProgramParts {
  const bare = new Program(parts);
  const { start, jumps, notes } = entryOf(bare, startOf?.(bare));
  return { ...parts, start, segments: [...jumps, ...parts.segments], notes: [...parts.notes, ...notes] };
}

/** For a program that nothing ties to a chip. Undefined if it can work on the default one. */
function guessClassic(loaded: Loaded, options: LoadOptions): ProgramParts | undefined {
  const image = Image.of(loaded.segments);
  if (options.expectsLpc900 || hasConfig(image)) return undefined;
  const parts = withEntry(partsOn({ chip: ANY_CLASSIC, reason: '' }, loaded), options);
  const onDefault = new Program({ ...parts, choice: loaded.choice });
  const sign = classicSign(onDefault, reachableInstructions(onDefault));
  if (!sign || loaded.needsLpc900?.()) return undefined;
  const { title, name } = DEFAULT_CHIP;
  const cure = `--chip ${name}, "chip" in launch.json, or the chip in the status bar`;
  const advice = sign.isMissingPortMode
    ? `On a ${title} those pins would stay input-only, and show nothing. If that is your chip, set their modes in ` +
      `P0M1 to P3M2, or choose it: ${cure}.`
    : `To run it on the ${title} all the same, choose that: ${cure}.`;
  return {
    ...parts,
    choice: { chip: ANY_CLASSIC, reason: `a guess: ${sign.reason}`, isGuess: true },
    undoing: { advice, isMissingPortMode: sign.isMissingPortMode ?? false },
  };
}

function refuseOversize({ segments, path, choice: { chip } }: ProgramParts): void {
  const last = segments.at(-1)!;
  const end = last.address + last.bytes.length;
  if (end <= chip.sizes.code) return;
  throw new InputError(
    `the image reaches ${hexDigits(end - 1, 4)}h, but the ${chip.title}'s flash ends at ` +
      `${hexDigits(chip.sizes.code - 1, 4)}h. Name the chip that it was built for (--chip, or "chip" in launch.json).`,
    path,
  );
}

/** From any file of a project, or an image, to a program. Only µVision leaves anything in the project's folders. */
export async function loadProgram(file: string, options: LoadOptions = {}): Promise<Program> {
  const named: ChipChoice | undefined =
    options.chip === undefined ? undefined : { chip: requirePart(options.chip), reason: 'as it was set' };
  const built = await build(resolve(file), named, options);
  const loaded = { ...built, debug: await withSourceTypes(built.debug, built.files ?? []) };
  const choice = named ?? loaded.choice;
  const parts = (choice.isGuess && guessClassic(loaded, options)) || withEntry(partsOn(choice, loaded), options);
  refuseOversize(parts);
  const clocked = { ...parts, clock: await chooseClock(loaded.project, loaded.files ?? []) };
  const program = new Program(clocked);
  const device = loaded.project && chipOfProject(loaded.project)?.chip;
  // Whoever sets a described chip wants to hear of each register that it lacks.
  const better = named && !isStandIn(named.chip) ? undefined : chipForForeignSfrs(program, device);
  return better ? new Program({ ...clocked, choice: better, undoing: undefined }) : program;
}

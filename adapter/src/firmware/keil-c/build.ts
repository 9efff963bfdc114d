/** Builds Keil C with SDCC: preprocess, translate, compile, mend the assembly, link. */
import { readFileSync, writeFileSync } from 'node:fs';
import { parse } from 'node:path';
import type { Chip } from '@probe51/emulator';

import type { Build } from '../build';
import type { CompileOptions } from '../sdcc/compile';
import { compileWithDumps } from '../sdcc/i-code';
import { isC, isObjectOrLibrary, type BuildJob } from '../sdcc/job';
import { link, type Linked } from '../sdcc/link';
import type { Message } from '../sdcc/messages';
import { sideBySide } from '../sdcc/side-by-side';
import { ToolFailure } from '../sdcc/toolchain';
import { mendAssembly } from './assembly';
import { AssemblyModule } from './assembly/module';
import { reserving } from './assembly/reservations';
import { mendDebugInfo } from './debug-info';
import { sortOtherModules, type OtherModules } from './other-modules';
import { preprocess, supplyHeader } from './preprocess';
import { RUNTIME_FILE, translate, type Translation } from './translate';

const NOTICE =
  "Build: this Keil C was built with SDCC. Empty delay loops take the time that Keil's default options give them; other timing differs.";

/**
 * SDCC's warnings about what is usual in Keil C, or is the translation's doing: unset and unused variables (84, 85), an integer as
 * a pointer (88, 154), optimised branches (110, 126), overflowing constants (158), empty files (190), and qualifiers of pointers (196, 244, 357).
 */
const DISABLED_WARNINGS = [84, 85, 88, 110, 126, 154, 158, 190, 196, 244, 357].flatMap((number) => [
  '--disable-warning',
  String(number),
]);

/** Where variables go. Each is tried if the one before does not fit. */
interface Layout {
  readonly arraySpace?: 'idata' | 'xdata';
  readonly isLarge?: boolean;
  readonly notice?: string;
}

const TOO_BIG = "SDCC's build needs more directly addressed RAM than there is, so";

function layoutsFor({ sizes }: Chip, isSmallModel: boolean): Layout[] {
  const arraysIn = (arraySpace: Layout['arraySpace']): Layout => ({
    arraySpace,
    notice: `${TOO_BIG} arrays and structs are in ${arraySpace}.`,
  });
  const large = {
    isLarge: true,
    notice: `${TOO_BIG} it uses the large memory model: variables are in xdata, and the code is slower.`,
  };
  return isSmallModel
    ? [{}, ...(sizes.idata > 128 ? [arraysIn('idata')] : []), ...(sizes.xdata > 0 ? [arraysIn('xdata'), large] : [])]
    : [{}];
}

function isOutOfRam(error: unknown): boolean {
  return error instanceof ToolFailure && error.messages.some(({ message }) => /in internal RAM|stack/i.test(message));
}

interface Attempt extends Linked {
  readonly hasRoomForStack: boolean;
}

class KeilBuild {
  readonly isSmallModel: boolean;
  private readonly names: readonly string[];

  constructor(
    private readonly job: BuildJob,
    private readonly preprocessed: readonly string[],
    private readonly others: OtherModules,
  ) {
    this.isSmallModel = !job.args.some((arg) => /^--model-(?!small)/.test(arg));
    const copies = job.project.sources.filter(isC).map((source) => job.copies.for(source));
    this.names = [...copies, RUNTIME_FILE].map((path) => parse(path).name);
  }

  translate({ arraySpace }: Layout, hasFasterRegisters = false): Translation {
    const { copies, args } = this.job;
    return translate(this.preprocessed, {
      isUsersFile: (path) => copies.isCopy(path),
      isSmallModel: this.isSmallModel,
      areLocalsOnStack: args.includes('--stack-auto'),
      hasFasterRegisters,
      arraySpace,
    });
  }

  async build(translation: Translation, chip: Chip, { isLarge }: Layout): Promise<Attempt> {
    const { job, names, others } = this;
    // Macros have been expanded, and must not be again.
    const given = job.args.filter((arg, index) => !/^-[DIU]/.test(arg) && !/^-[DIU]$/.test(job.args[index - 1] ?? ''));
    const args = isLarge ? [...given.filter((arg) => arg !== '--model-small'), '--model-large'] : given;
    const stems = translation.modules.map((_, index) => job.objectPathFor(`${names[index]}.c`).replace(/\.rel$/, ''));
    const modules = await sideBySide(
      stems.map((stem, index) => () => this.compile(stem, translation.modules[index].text, args)),
    );
    const { locals, stackSize } = mendAssembly(modules, translation, this.isSmallModel && !isLarge);
    const objects = await sideBySide([
      ...stems.map((stem, index) => () => this.assemble(stem, modules[index])),
      ...others.linked.map((source) => () => job.objectOf(source)),
      () => job.assemble('storage', `${locals}\n${reserving(translation.reservations, chip)}\n`),
    ]);
    const linked = await link(job, objects, chip, { args, sparesP2: true });
    const hasRoomForStack = (linked.debug.stackStart ?? 0) + stackSize <= chip.sizes.idata;
    const byName = new Map(translation.modules.map((module, index) => [modules[index].name, module]));
    return { ...linked, debug: mendDebugInfo(linked.debug, byName, translation.ownRegisters), hasRoomForStack };
  }

  private async assemble(stem: string, { text }: AssemblyModule): Promise<string> {
    writeFileSync(`${stem}.asm`, text, 'latin1');
    await this.job.run('sdas8051', ['-plosgffwy', `${stem}.rel`, `${stem}.asm`]);
    return `${stem}.rel`;
  }

  private async compile(stem: string, text: string, args: readonly string[]): Promise<AssemblyModule> {
    writeFileSync(`${stem}.c`, text, 'latin1');
    // In C23, bool and true are keywords, and Keil programs define them.
    const standard = args.some((arg) => arg.startsWith('--std')) ? [] : ['--std-sdcc11'];
    const options = ['-mmcs51', '--debug', '--fsigned-char', '--nooverlay', ...standard, ...DISABLED_WARNINGS, ...args];
    await compileWithDumps(this.job, [...options, '-S', `${stem}.c`, '-o', `${stem}.asm`]);
    return new AssemblyModule(readFileSync(`${stem}.asm`, 'latin1'));
  }
}

/** A name that only a module in A51 defines is missing for that reason. */
function blamingOtherModules(messages: readonly Message[], { publicNames }: OtherModules): Message[] {
  return messages.map((found) => {
    const place = publicNames.get(found.missingName?.toUpperCase() ?? '');
    const message = `${found.missingName} is defined in this A51 module, which SDCC cannot link. Write it in C, or build with Keil.`;
    return place ? { ...place, severity: 'error', message } : found;
  });
}

export async function buildKeilC(
  job: BuildJob,
  systemFolders: readonly string[],
  { chooseChip }: CompileOptions,
): Promise<Build> {
  const { sources } = job.project;
  await job.readFiles(systemFolders, (fileName) => supplyHeader(job, fileName));
  const others = await sortOtherModules(
    sources.filter((source) => !isC(source)),
    job.folder,
  );
  job.warnings.push(...others.warnings);
  const texts = [...sources.filter(isC), ...others.linked.filter((source) => !isObjectOrLibrary(source))];
  await job.copies.write(texts, job.files);
  const preprocessed = await sideBySide(sources.filter(isC).map((source) => () => preprocess(job, source)));

  const keil = new KeilBuild(job, preprocessed, others);
  const first = keil.translate({});
  job.warnings.push(...first.warnings);
  const choice = chooseChip({ headers: job.headerNames, variables: first.registers });
  const isOneClock = choice.chip.clocksPerCycle === 1;
  const layouts = layoutsFor(choice.chip, keil.isSmallModel);
  for (;;) {
    const layout = layouts.shift()!;
    try {
      const { segments, debug, hasRoomForStack } = await keil.build(
        layout.arraySpace || isOneClock ? keil.translate(layout, isOneClock) : first,
        choice.chip,
        layout,
      );
      if (!hasRoomForStack && layouts.length > 0) continue;
      // SDCC has seen the translation, whose columns are not the user's.
      const problems = job.problems.map((problem) => ({ ...problem, column: undefined }));
      const notes = [NOTICE, ...(layout.notice ? [layout.notice] : [])];
      return {
        segments: [...segments, ...others.segments],
        debug,
        choice,
        warnings: [],
        problems,
        notes,
        files: job.paths,
      };
    } catch (error) {
      if (layouts.length > 0 && isOutOfRam(error)) continue;
      throw error instanceof ToolFailure ? new ToolFailure(blamingOtherModules(error.messages, others)) : error;
    }
  }
}

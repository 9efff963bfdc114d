/** Links object files for a chip, and reads the result. */
import { join } from 'node:path';
import type { Chip } from '@probe51/emulator';
import { readText } from '../../files/text';
import { Image, type Segment } from '../image';
import { parseIntelHex } from '../intel-hex';
import { SourceFinder } from '../source-finder';
import { NO_DEBUG_INFO, type DebugInfo } from '../symbols';
import { readSdccOutputs } from '.';
import type { BuildJob } from './job';

/** Takes the place of the library's routine, which pages XDATA through P2. R2:R3 is the source, R4:R5 the target. */
const COPY_THROUGH_DPTR = `
        .module xdata_start_up
        .globl l_XINIT, s_XINIT, s_XISEG
        .area GSINIT3 (CODE)
__mcs51_genXINIT::
        mov r2,#s_XINIT
        mov r3,#(s_XINIT >> 8)
        mov r4,#s_XISEG
        mov r5,#(s_XISEG >> 8)
        mov r6,#l_XINIT
        mov r7,#((l_XINIT + 255) >> 8)
1$:     mov dpl,r2
        mov dph,r3
        clr a
        movc a,@a+dptr
        inc dptr
        mov r2,dpl
        mov r3,dph
        mov dpl,r4
        mov dph,r5
        movx @dptr,a
        inc dptr
        mov r4,dpl
        mov r5,dph
        djnz r6,1$
        djnz r7,1$
`;

/** The first address after the XDATA that has initial values; 0 if there is none. */
async function endOfInitialised(mapPath: string): Promise<number> {
  const map = await readText(mapPath);
  const [start, length] = ['s', 'l'].map((kind) =>
    parseInt(new RegExp(`(\\w+) +${kind}_XISEG`).exec(map)?.[1] ?? '0', 16),
  );
  return length > 0 ? start + length : 0;
}

/** Those that the project gives itself are left to it. */
function sizeArguments({ sizes }: Chip, given: readonly string[]): string[] {
  return Object.entries({ '--iram-size': sizes.idata, '--xram-size': sizes.xdata, '--code-size': sizes.code })
    .filter(([option]) => !given.some((arg) => arg.startsWith(option)))
    .flatMap(([option, size]) => [option, String(size)]);
}

export interface Linked {
  readonly segments: readonly Segment[];
  readonly debug: DebugInfo;
  readonly notices: readonly string[];
}

export interface LinkOptions {
  readonly args: readonly string[];
  /** The start-up code must not show on the pins of P2. */
  readonly sparesP2?: boolean;
}

export async function link(
  job: BuildJob,
  objects: readonly string[],
  chip: Chip,
  { args, sparesP2 }: LinkOptions,
): Promise<Linked> {
  const { folder, project } = job;
  const imagePath = join(folder, 'program.ihx');
  const command = ['-mmcs51', '--debug', ...sizeArguments(chip, args), ...args, ...objects];
  await job.run('sdcc', [...command, '-o', imagePath]);
  const notices: string[] = [];
  const end = await endOfInitialised(join(folder, 'program.map'));
  if (sparesP2 ? end > 0 : (!chip.xdataPage || chip.xdataPageWhen) && end > 0x100) {
    await job.run('sdcc', [...command, await job.assemble('xdata_start_up', COPY_THROUGH_DPTR), '-o', imagePath]);
    if (!sparesP2)
      notices.push(
        `Initialised XDATA reaches past 00FFh, where SDCC's own start-up code probably cannot put it on a ${chip.title}. ` +
          'This build copies it through DPTR instead; a build for silicon needs the same.',
      );
  }
  const [main] = project.sources;
  const segments = parseIntelHex(await readText(imagePath), main);
  const finder = new SourceFinder(main, {}, project);
  const found = await readSdccOutputs(imagePath, Image.of(segments).code, finder, true);
  const debug = typeof found === 'object' ? found : NO_DEBUG_INFO;
  return { segments, notices, debug: { ...debug, lines: debug.lines.map((line) => job.copies.restore(line)) } };
}

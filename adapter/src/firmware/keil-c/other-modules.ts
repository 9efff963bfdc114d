/** The files of a Keil project that are not C. SDCC's linker takes none of Keil's, so each is left out, and most are said. */
import { basename } from 'node:path';
import { readInput, type BuildProblem } from '../../files/errors';
import { readText } from '../../files/text';
import type { Segment } from '../image';
import { INSTRUCTION, readStartUp } from './start-up';

export interface OtherModules {
  /** Those that SDCC's own tools take. */
  readonly linked: readonly string[];
  readonly warnings: readonly BuildProblem[];
  /** What goes into the image as it is. */
  readonly segments: readonly Segment[];
  /** Where each name is made public by a module that was left out. By its capitals, without Keil's underscore. */
  readonly publicNames: ReadonlyMap<string, Pick<BuildProblem, 'file' | 'line'>>;
}

function statementsOf(text: string): string[] {
  return text.split('\n').map((row) =>
    row
      .replace(/;.*/, '')
      .replace(/^\s*[\w?]+:/, '')
      .toUpperCase()
      .replace(/\s+/g, ' ')
      .replace(/ ?([,+]) ?/g, '$1')
      .trim(),
  );
}

/** `folder` is temporary. */
export async function sortOtherModules(sources: readonly string[], folder: string): Promise<OtherModules> {
  const segments: Segment[] = [];
  const linked: string[] = [];
  const warnings: BuildProblem[] = [];
  const publicNames = new Map<string, Pick<BuildProblem, 'file' | 'line'>>();
  for (const file of sources) {
    const leaveOut = (what: string, line?: number): void => {
      const message = `${basename(file)} is ${what}, which SDCC cannot link, so it is left out. Write it in C, or build with Keil.`;
      warnings.push({ file, line, severity: 'warning', message });
    };
    if (/\.(obj|lib)$/i.test(file)) {
      if (readInput(file).toString('latin1', 0, 7) === '!<arch>') linked.push(file);
      else leaveOut("in Keil's object format");
      continue;
    }
    const statements = /\.rel$/i.test(file) ? undefined : statementsOf(await readText(file));
    if (!statements || statements.some((statement) => statement.startsWith('.AREA '))) linked.push(file);
    else if (statements.includes('PUBLIC ?C_STARTUP')) {
      const startUp = await readStartUp(file, statements, folder);
      warnings.push(...startUp.warnings);
      segments.push(...startUp.segments);
    } else if (statements.some((statement) => INSTRUCTION.test(statement) || /^D[BW] /.test(statement))) {
      leaveOut('an A51 module', statements.findIndex(Boolean) + 1);
      for (const [index, statement] of statements.entries()) {
        const names = statement.startsWith('PUBLIC ') ? statement.slice('PUBLIC '.length).split(',') : [];
        for (const name of names) publicNames.set(name.replace(/^_/, ''), { file, line: index + 1 });
      }
    }
  }
  return { linked, segments, warnings, publicNames };
}

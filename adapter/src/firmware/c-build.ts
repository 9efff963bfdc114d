/** Builds C sources in a temporary folder. */
import { mkdtempSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { isFile } from '../files/folders';
import { fileNameOf } from '../files/paths';
import type { Project } from '../project/project';
import type { Build } from './build';
import { buildInItsDialect } from './keil-c/dialect';
import { buildSdccC, type CompileOptions } from './sdcc/compile';
import { findSdcc } from './sdcc/installation';
import { BuildJob } from './sdcc/job';
import { inTemporaryFolder } from './sdcc/temporary-folder';
import { Toolchain } from './sdcc/toolchain';
import type { DebugInfo } from './symbols';

/** Code without its lines runs all the same, so only a warning tells why no breakpoint holds there. */
function lostLines({ lines }: DebugInfo, main: string): string[] {
  const lost = [...new Set(lines.map(({ file }) => file))].filter((file) => !isFile(file)).map(fileNameOf);
  if (lines.length > 0 && lost.length === 0) return [];
  return [
    `SDCC's listings do not lead to the lines of ${lost.join(', ') || basename(main)}, so breakpoints and steps cannot ` +
      'stop there. Check any #line that names it, and give the file and its folders names of English letters and digits.',
  ];
}

/** Builds SDCC's C as it is, and Keil's through a translation. */
export async function buildC(project: Project, options: CompileOptions): Promise<Build> {
  const [main] = project.sources;
  const installation = findSdcc(main, options.sdccPath);
  const build = await inTemporaryFolder(async (folder) => {
    const toolchain = new Toolchain(installation, { working: dirname(project.path), temporary: folder }, main);
    const systemFolders = await toolchain.headerFolders();
    const job = new BuildJob(project, toolchain, folder);
    const asSdcc = (): Promise<Build> => job.explaining(() => buildSdccC(job, options));
    const asKeil = async (): Promise<Build> => {
      const { buildKeilC } = await import('./keil-c/build');
      const own = new BuildJob(project, toolchain, mkdtempSync(join(folder, 'keil-')));
      return own.explaining(() => buildKeilC(own, systemFolders, options));
    };
    if (project.toolchain === 'keil') return asKeil();
    await job.readFiles(systemFolders);
    return project.toolchain ? asSdcc() : buildInItsDialect([...job.files.values()], asSdcc, asKeil);
  });
  return { ...build, warnings: [...build.warnings, ...lostLines(build.debug, main)] };
}

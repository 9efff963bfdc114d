/** Builds a project with µVision's command line, as its User's Guide describes under "Command Line". */
import { execFile } from 'node:child_process';
import { basename, delimiter, dirname, join, resolve } from 'node:path';
import { findByAnyReading } from '@probe51/assembler/code-pages';
import { InputError } from '@probe51/emulator';
import { BuildError, unlessBad, type BuildProblem } from '../../files/errors';
import { Folders, isFile } from '../../files/folders';
import { fileNameOf } from '../../files/paths';
import { readText } from '../../files/text';
import type { Project } from '../../project/project';
import { inTemporaryFolder } from '../sdcc/temporary-folder';

const TIME_LIMIT_MILLIS = 600_000;
const PROGRAMS = ['UV4.exe', 'UV4', 'Uv3.exe', 'Uv2.exe'];
/** Below it, 0 is a clean build and 1 one with warnings. */
const FIRST_FAILURE = 2;
const FAILURES = new Map([
  [11, 'it cannot open the project file for writing. Make the file writable, or close it in µVision'],
  [12, "the project's device is not in its database. Choose the device again in µVision, or install its vendor's pack"],
  [13, 'it cannot write the project file. Make the file writable'],
  [15, 'it cannot read an imported XML file. Open the project in µVision'],
  [20, 'it cannot convert the project. Open the project in µVision'],
]);
const PLACED = /^(.+?)\((\d+)\): *(error|warning|fatal error) *([A-Z]?\d*): *(.*)$/i;
const OLD_PLACED = /^\*\*\* (ERROR|WARNING) (\w+) IN LINE (\d+) OF (.+?): (.*)$/;
const UNPLACED = /^(?:\*\*\* |\w+ )(?:FATAL[- ])?(ERROR|WARNING)\b[ -]*(.*)$/;

function programIn(folder: string, folders: Folders): string | undefined {
  const names = PROGRAMS.flatMap((name) => [name, `${name.slice(0, 3)}/${name}`]);
  return names.map((name) => folders.findFile(folder, name)).find(Boolean);
}

/** `keilPath` is the program, its folder, or the folder in which Keil is installed. */
export function findUvision(keilPath: string | undefined, project: Project): string | undefined {
  const folders = new Folders();
  if (keilPath) {
    const program = isFile(keilPath) ? resolve(keilPath) : programIn(resolve(keilPath), folders);
    if (program) return program;
    const cure = 'Set probe51.keilPath to UV4.exe or to the folder of Keil, or clear that setting.';
    throw new InputError(`µVision is not at ${keilPath}. ${cure}`, project.path);
  }
  const { PATH = '', LOCALAPPDATA, ProgramFiles, 'ProgramFiles(x86)': programFiles32 } = process.env;
  const drives = process.platform === 'win32' ? ['C:\\', 'D:\\', 'E:\\'] : [];
  const installed = [...drives, LOCALAPPDATA, programFiles32, ProgramFiles]
    .flatMap((parent) => (parent ? ['Keil_v5', 'Keil', 'Keil_v4', 'Keil_C51'].map((name) => join(parent, name)) : []))
    // The same µVision also comes with tools for ARM alone.
    .filter((root) => folders.find(root, 'C51'));
  const onPath = PATH.split(delimiter).flatMap((folder) => (folder ? PROGRAMS.map((name) => join(folder, name)) : []));
  return onPath.find(isFile) ?? installed.map((root) => programIn(root, folders)).find(Boolean);
}

/** The tools write names as the project has them, or in capitals and without their folders. */
function parseLog(log: string, project: Project, files: readonly string[]): BuildProblem[] {
  const folders = new Folders();
  const find = (written: string): string | undefined =>
    (isFile(written) && resolve(written) === written ? written : folders.findFile(dirname(project.path), written)) ??
    files.find((file) => basename(file).toLowerCase() === fileNameOf(written).toLowerCase());
  const locate = (written: string): string => findByAnyReading(written, find) ?? written;
  const severityOf = (word: string): BuildProblem['severity'] => (/warning/i.test(word) ? 'warning' : 'error');
  // The linker gives the details of a message on indented lines below it.
  return log.split(/\n(?! +\S)/).flatMap((entry): BuildProblem[] => {
    const text = entry.replace(/\s+/g, ' ').trim();
    const [placed, old] = [PLACED.exec(text), OLD_PLACED.exec(text)];
    const [file, line, word, code, message] = placed?.slice(1) ?? (old ? [old[4], old[3], old[1], old[2], old[5]] : []);
    if (file !== undefined) {
      return [{ file: locate(file), line: Number(line), severity: severityOf(word), message: `${message} (${code})` }];
    }
    const [, kind, what] = UNPLACED.exec(text) ?? [];
    return kind ? [{ file: project.path, severity: severityOf(kind), message: what }] : [];
  });
}

/** It builds in the project's own folders. Returns the warnings; `files` are the project's sources and headers. */
export function buildWithUvision(program: string, project: Project, files: readonly string[]): Promise<BuildProblem[]> {
  return inTemporaryFolder(async (folder) => {
    const logPath = join(folder, 'build.log');
    const target = project.target === undefined ? [] : ['-t', project.target];
    const options = { cwd: dirname(project.path), timeout: TIME_LIMIT_MILLIS, windowsHide: true };
    const status = await new Promise<number | string>((done) => {
      execFile(program, ['-b', project.path, '-j0', ...target, '-o', logPath], options, (error) =>
        done(error ? (error.code ?? (error.killed ? 'no end in ten minutes' : String(error.signal))) : 0),
      );
    });
    const log = (await unlessBad(() => readText(logPath))) ?? '';
    const problems = parseLog(log, project, files);
    const [errors, warnings] = ['error', 'warning'].map((kind) => problems.filter(({ severity }) => severity === kind));
    if (
      typeof status === 'number' &&
      status < FIRST_FAILURE &&
      errors.length === 0 &&
      !/^Target not created/m.test(log)
    ) {
      // The linker's remarks on functions that nothing calls would drown the rest.
      return warnings.filter(({ message }) => !message.startsWith('L16'));
    }
    if (errors.length > 0) throw new BuildError([...errors, ...warnings]);
    const said = log.trim().split('\n').slice(-3).join(' ');
    const cause =
      FAILURES.get(Number(status)) ?? `it ended with ${status}${said && `, saying: ${said}`}. Try the build in µVision`;
    const message = `µVision did not build it: ${cause}, or build with SDCC (--build sdcc, or "build": "sdcc").`;
    throw new BuildError([{ file: project.path, severity: 'error', message }, ...warnings]);
  });
}

/** What the steps of one build share. */
import { copyFileSync, mkdirSync, writeFileSync } from 'node:fs';
import { basename, dirname, join, parse, resolve } from 'node:path';
import { BuildError, formatProblem, readInput, type BuildProblem } from '../../files/errors';
import { isFile } from '../../files/folders';
import { C_SOURCE } from '../../files/paths';
import type { Project } from '../../project/project';
import { explainFailure } from './causes';
import type { Message } from './messages';
import { isPlainPath } from './plain-paths';
import { SourceCopies } from './source-copies';
import { readSourceFiles, type SearchPath, type SourceFile } from './source-files';
import { ToolFailure, type Tool, type Toolchain } from './toolchain';

export const isC = (source: string): boolean => C_SOURCE.test(source);
export const isObjectOrLibrary = (source: string): boolean => /\.(rel|lib)$/i.test(source);

function argumentsOf({ memoryModel, includeFolders, defines, sdccArgs }: Project): string[] {
  const hasModel = sdccArgs.some((arg) => arg.startsWith('--model-'));
  return [
    ...(memoryModel && !hasModel ? [`--model-${memoryModel}`] : []),
    ...includeFolders.map((folder) => `-I${folder}`),
    ...Object.entries(defines).map(([name, value]) => `-D${name}=${value}`),
    ...sdccArgs,
  ];
}

export class BuildJob {
  /** For every run of `sdcc`. */
  readonly args: readonly string[];
  /** The C sources and the user's headers, by path. */
  files: ReadonlyMap<string, SourceFile> = new Map();
  readonly copies: SourceCopies;
  /** Placed in the files that the tools were given. */
  readonly warnings: Message[] = [];
  private folderCount = 0;

  constructor(
    readonly project: Project,
    readonly toolchain: Toolchain,
    /** Temporary. */
    readonly folder: string,
  ) {
    this.args = argumentsOf(project);
    this.copies = new SourceCopies(folder, dirname(project.path));
  }

  /** Every name in an `#include`. */
  get headerNames(): string[] {
    return [...this.files.values()].flatMap(({ includes }) => includes.map(({ name }) => name));
  }

  /** The sources and the user's headers. */
  get paths(): string[] {
    return [...new Set([...this.project.sources, ...this.files.keys()])];
  }

  async readFiles(systemFolders: readonly string[], supply?: SearchPath['supply']): Promise<void> {
    const { path, sources } = this.project;
    const includeFolders = this.args.flatMap((arg, index) =>
      arg.startsWith('-I') ? [resolve(dirname(path), arg.slice(2) || (this.args[index + 1] ?? ''))] : [],
    );
    const lastResort = [...new Set([path, ...sources].map(dirname))];
    this.files = await readSourceFiles(sources.filter(isC), { includeFolders, systemFolders, lastResort, supply });
  }

  /** Runs the build's steps. If a tool fails, the error names the cause, in the user's files. */
  async explaining<Result>(steps: () => Promise<Result>): Promise<Result> {
    try {
      return await steps();
    } catch (error) {
      const failed =
        error instanceof ToolFailure ? error.messages : error instanceof BuildError ? error.problems : undefined;
      if (!failed) throw error;
      const messages = [...failed, ...this.warnings].map((message) => this.copies.restoreProblem(message));
      throw new BuildError(explainFailure(messages, [...this.files.values()]));
    }
  }

  /** The warnings so far, each once, in the user's files. */
  get problems(): BuildProblem[] {
    const restored = this.warnings.map(({ file, line, column, severity, message }) =>
      this.copies.restoreProblem({ file, line, column, severity, message }),
    );
    const distinct = [...new Map(restored.map((problem) => [formatProblem(problem), problem])).values()];
    return distinct.sort((a, b) => (a.file ?? '').localeCompare(b.file ?? '') || (a.line ?? 0) - (b.line ?? 0));
  }

  /** Keeps the tool's warnings, and returns its output. */
  async run(tool: Tool, args: readonly string[]): Promise<string> {
    const { text, warnings } = await this.toolchain.run(
      tool,
      args.map((arg) => this.copies.plainArgument(arg)),
    );
    this.warnings.push(...warnings);
    return text;
  }

  /** Where the object file of a source goes. Each gets a folder of its own, since two may have one name. */
  objectPathFor(source: string): string {
    const folder = join(this.folder, `${this.folderCount++}`);
    mkdirSync(folder);
    return join(folder, `${parse(source).name}.rel`);
  }

  /** For a module that the build adds. The linker wants a listing; an empty one keeps its lines from the user. */
  async assemble(name: string, text: string): Promise<string> {
    const object = this.objectPathFor(name);
    const source = object.replace(/rel$/, 'asm');
    writeFileSync(source, text);
    writeFileSync(object.replace(/rel$/, 'lst'), '');
    await this.run('sdas8051', ['-o', object, source]);
    return object;
  }

  /** For a source that is not C. The linker writes a listing beside an object file, so it is given a copy. */
  async objectOf(source: string): Promise<string> {
    if (!isObjectOrLibrary(source)) {
      const copy = this.copies.for(source);
      const object = this.objectPathFor(copy);
      await this.run('sdas8051', ['-plosgffwy', ...this.copies.includeArguments(source), object, copy]);
      return object;
    }
    readInput(source);
    const { dir, name, ext } = parse(source);
    if (ext.toLowerCase() === '.lib' && isPlainPath(source)) return source;
    const stem = this.objectPathFor(basename(source).replace(/[^\w.]/g, '_')).replace(/\.rel$/, '');
    for (const extension of [ext, '.lst', '.adb']) {
      if (isFile(join(dir, name + extension)))
        copyFileSync(join(dir, name + extension), stem + extension.toLowerCase());
    }
    return stem + ext.toLowerCase();
  }
}

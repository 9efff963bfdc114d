/** Completes a C program with the headers and the modules that it needs. */
import { basename, dirname, relative } from 'node:path';
import { publicNames } from '@probe51/assembler/links';
import { InputError } from '@probe51/emulator';
import { ANY_SOURCE, ASSEMBLY_SOURCE, C_SOURCE, fileNameOf, stemOf } from '../files/paths';
import type { Outline } from './c-outline';
import { Nearby, distanceBetween } from './nearby';
import type { Completed, Project } from './project';
import type { Surroundings } from './surroundings';

/** These come with the compilers. A copy in some other folder is more likely another compiler's. */
const COMPILER_HEADER =
  /^(assert|ctype|errno|float|limits|math|setjmp|std\w+|string|time|intrins|absacc|compiler|lint|805[12]|regx?(5\d|9\d+)\w*|(at89|p89|c8051|cc[12]\d|mcs51)\w+|stc(12|89)|serial_io)\.h$/i;
const LIBRARY_FUNCTION =
  /^(if|for|while|switch|return|sizeof|v?s?n?printf\w*|s?scanf|puts|gets|(str|mem)[a-z]{3,5}|l?abs|ato[fil]|s?rand|[mc]alloc|free|(a?(sin|cos|tan)|sqrt|pow|exp|log(10)?|fabs|ceil|floor)f?|is[a-z]{5,6}|to(upper|lower)|_\w+_)$/;
/** The library calls these, and leaves them to the program. */
const CALLED_BY_LIBRARY = { putchar: /^(v?printf\w*|puts)$/, getchar: /^(scanf|gets)$/ };
const MOST_FILES = 1000;
/** How many files are searched for one that defines a name. */
const MOST_SEARCHED = 1500;

/** What counts as needed beside the names that the code is sure to use: all that it may use, or those that a linker missed. */
export type Needs = 'conditional' | readonly string[];

class ModuleFinder {
  readonly sources: string[] = [];
  readonly includeFolders: string[];
  readonly outlines = new Map<string, Outline>();
  readonly included = new Set<string>();
  private readonly defined = new Set<string>();
  private readonly nearby: Nearby;

  constructor(
    private readonly main: string,
    includeFolders: readonly string[],
    private readonly around: Surroundings,
    private readonly needs: Needs,
  ) {
    this.includeFolders = [...includeFolders];
    this.nearby = new Nearby(dirname(main), around);
  }

  async add(source: string): Promise<void> {
    this.sources.push(source);
    for (const name of await this.offeredBy(source)) this.defined.add(name);
    const pending = new Set(C_SOURCE.test(source) ? [source] : []);
    for (const path of pending) {
      if (this.outlines.has(path) || this.outlines.size >= MOST_FILES) continue;
      const outline = await this.around.outline(path);
      this.outlines.set(path, outline);
      for (const name of [...outline.functions.map((found) => found.name), ...outline.variables])
        this.defined.add(name);
      for (const name of outline.includes) {
        const header = await this.findHeader(name, path, source);
        if (header) pending.add(header);
        if (header && header !== source) this.included.add(header);
      }
    }
  }

  async addModules(): Promise<void> {
    for (let module; (module = (await this.moduleForNames()) ?? (await this.moduleWithHandler()));)
      await this.add(module);
  }

  private async findHeader(name: string, includer: string, source: string): Promise<string | undefined> {
    const folders = [dirname(includer), dirname(source), ...this.includeFolders];
    for (const folder of folders) {
      const path = this.around.findFile(folder, name);
      if (path) return path;
    }
    if (COMPILER_HEADER.test(fileNameOf(name))) return undefined;
    const found = await this.nearby.findInclude(name, includer);
    if (found) this.includeFolders.push(found.folder);
    return found?.path;
  }

  /** What a module defines for others. */
  private async offeredBy(path: string): Promise<string[]> {
    if (C_SOURCE.test(path)) {
      const { functions, variables } = await this.around.outline(path);
      return [...functions.filter(({ isStatic }) => !isStatic).map(({ name }) => name), ...variables];
    }
    const text = ASSEMBLY_SOURCE.test(path) ? await this.around.text(path) : '';
    // Only SDCC's own assembly links with C, and not that which it wrote in an earlier build.
    const isModule = /^\s*\.area\b/m.test(text) && !text.includes('File Created by SDCC');
    return isModule ? publicNames(text).map((name) => name.replace(/^_/, '')) : [];
  }

  /** In lower case, since Keil links names in any. */
  private get wanted(): Set<string> {
    const all = (kind: 'declared' | 'macros' | 'mentioned' | 'called' | 'conditional'): string[] =>
      [...this.outlines.values()].flatMap((outline) => [...outline[kind]]);
    const [declared, macros, called] = [new Set(all('declared')), new Set(all('macros')), all('called')];
    const defined = new Set([...this.defined].map((name) => name.toLowerCase()));
    const { needs } = this;
    const names = [
      ...(needs === 'conditional' ? all('conditional').filter((name) => declared.has(name)) : needs),
      ...all('mentioned').filter((name) => declared.has(name)),
      ...called.filter((name) => !macros.has(name) && !LIBRARY_FUNCTION.test(name)),
      ...Object.entries(CALLED_BY_LIBRARY).flatMap(([name, user]) =>
        called.some((other) => user.test(other)) ? name : [],
      ),
    ];
    return new Set(names.map((name) => name.toLowerCase()).filter((name) => !defined.has(name)));
  }

  private async mayJoin(path: string): Promise<boolean> {
    if (this.sources.includes(path) || this.included.has(path) || (await this.around.mainIn(path)) === 'yes')
      return false;
    const functions = C_SOURCE.test(path) ? (await this.around.outline(path)).functions : [];
    return !functions.some(
      ({ name, isStatic, isConditional }) => !isStatic && !isConditional && this.defined.has(name),
    );
  }

  /** Infinity unless the program includes a header of the module's name. */
  private distanceToHeader(module: string): number {
    const stem = stemOf(module).toLowerCase();
    const headers = [...this.included].filter((header) => stemOf(header).toLowerCase() === stem);
    return Math.min(...headers.map((header) => distanceBetween(header, module)));
  }

  private async moduleForNames(): Promise<string | undefined> {
    const { wanted, around } = this;
    if (wanted.size === 0) return undefined;
    const mentions = (text: string): boolean => [...wanted].some((name) => text.includes(name));
    const supplied = new Map<string, string[]>();
    let searched = 0;
    const serves = async (path: string): Promise<boolean> => {
      if (++searched > MOST_SEARCHED || !mentions((await around.text(path)).toLowerCase())) return false;
      supplied.set(
        path,
        (await this.offeredBy(path)).filter((name) => wanted.has(name.toLowerCase())),
      );
      return supplied.get(path)!.length > 0 && (await this.mayJoin(path));
    };
    // A module mostly has its header's name, and often lies beside it.
    const stems = new Set([...this.included].map((header) => stemOf(header).toLowerCase()));
    const isNamesake = (path: string): boolean => stems.has(stemOf(path).toLowerCase());
    const besideHeaders = [...new Set([...this.included].map((header) => dirname(header)))]
      .flatMap((folder) => around.filesUnder(folder, 0, ANY_SOURCE))
      .filter(isNamesake);
    for (const path of besideHeaders) if (await serves(path)) return path;
    for (const test of [async (path: string) => isNamesake(path) && (await serves(path)), serves]) {
      for await (const found of this.nearby.files(ANY_SOURCE, test)) {
        if (found.length > 0) return this.best(found, supplied);
      }
    }
    return undefined;
  }

  /** Of two that fit equally well, neither is taken: the wrong module is worse than none. */
  private async best(found: readonly string[], supplied: ReadonlyMap<string, readonly string[]>): Promise<string> {
    const compare = (a: string, b: string): number =>
      Math.sign(this.distanceToHeader(a) - this.distanceToHeader(b)) ||
      supplied.get(b)!.length - supplied.get(a)!.length ||
      distanceBetween(this.main, a) - distanceBetween(this.main, b);
    const [best, ...others] = found.toSorted(compare);
    const [name] = supplied.get(best)!;
    for (const rival of others.filter((other) => compare(best, other) === 0 && supplied.get(other)!.includes(name))) {
      if ((await this.around.text(rival)) === (await this.around.text(best))) continue;
      const [one, other] = [best, rival].map((path) => relative(dirname(this.main), path));
      throw new InputError(
        `both ${one} and ${other} define ${name}. Name the one to build with --source, or "sources" in launch.json.`,
        this.main,
      );
    }
    return best;
  }

  /** Nothing calls a handler. Its module belongs here if its header is included, or if the folder has no other program. */
  private async moduleWithHandler(): Promise<string | undefined> {
    const { around, main } = this;
    const served = new Set(
      [...this.outlines.values()].flatMap(({ functions }) => functions.map((found) => found.interrupt)),
    );
    const folders = new Set([main, ...this.included].map((path) => dirname(path)));
    for (const path of [...folders]
      .flatMap((folder) => around.filesUnder(folder, 0, C_SOURCE))
      .slice(0, MOST_SEARCHED)) {
      const hasHeader = this.distanceToHeader(path) === 0;
      if (!hasHeader && dirname(path) !== dirname(main)) continue;
      // SDCC's handlers need a prototype beside main, which has brought them in already.
      if (!/\binterrupt\s+\w/.test(await around.text(path)) || !(await this.mayJoin(path))) continue;
      const handlers = (await around.outline(path)).functions.flatMap(({ interrupt }) => interrupt ?? []);
      if (handlers.length === 0 || handlers.some((handler) => served.has(handler))) continue;
      if (hasHeader || (await this.isOnlyProgram())) return path;
    }
    return undefined;
  }

  private async isOnlyProgram(): Promise<boolean> {
    for (const path of this.around.filesUnder(dirname(this.main), 0, C_SOURCE)) {
      if (basename(path) !== basename(this.main) && (await this.around.mainIn(path)) === 'yes') return false;
    }
    return true;
  }
}

/** `project.sources` starts with the main source. */
export async function completeC(project: Project, around: Surroundings, needs: Needs = []): Promise<Completed> {
  const [main] = project.sources;
  const finder = new ModuleFinder(main, project.includeFolders, around, needs);
  for (const source of project.sources) await finder.add(source);
  if (project.isPartial || project.missing?.length) await finder.addModules();
  // A source that another includes is no module of its own.
  const sources = finder.sources.filter((source) => source === main || !finder.included.has(source));
  return {
    project: { ...project, sources, includeFolders: finder.includeFolders },
    files: [...new Set([...finder.sources, ...finder.included])],
  };
}

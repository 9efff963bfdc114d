/** The programs that documents belong to. */
import { dirname, sep } from 'node:path';
import { SOURCE_NAME, analyse, type Analysis } from '../assemble';
import { unlessUnreadable } from '../source/files';
import type { AssembleOptions, SourceProject } from '../types';
import { Dependents } from './dependents';
import { Documents, RecordingReader, keyOf, pathOf } from './documents';
import { optionsOf, type Settings } from './settings';
import { View } from './view';

/** What the workspace is told from outside. */
export interface Surroundings {
  settingsOf(uri: string): Promise<Settings>;
  projectOf(path: string): Promise<SourceProject | undefined>;
  /** A file has turned out to be changed, so what was published about it may be out of date. */
  foundStale(): void;
}

/** A main source, and how it is assembled. */
interface Program {
  readonly root: string;
  readonly options: AssembleOptions;
}

interface Assembled {
  readonly analysis: Analysis;
  readonly reader: RecordingReader;
  readonly views: Map<string, View>;
}

/** Trying more possible includers than this would hold up typing. */
const MOST_GUESSES = 12;

export class Workspace {
  readonly documents = new Documents();
  private readonly assembled = new Map<string, Assembled>();
  private readonly projects = new Map<string, Promise<SourceProject | undefined>>();
  private readonly dependents = new Dependents(
    (path) => this.documents.textOf(path) ?? '',
    () => this.documents.openPaths(),
  );

  constructor(private readonly surroundings: Surroundings) {}

  setFolders(uris: readonly string[]): void {
    this.dependents.folders = uris.map(pathOf);
    this.forgetAll();
  }

  settingsOf(uri: string): Promise<Settings> {
    return this.surroundings.settingsOf(uri);
  }

  changed(uri: string): void {
    const path = pathOf(uri);
    this.dependents.forget(path);
    for (const [key, { reader }] of this.assembled) if (reader.hasRead(path)) this.assembled.delete(key);
  }

  forgetAll(): void {
    this.dependents.forget();
    this.assembled.clear();
    this.projects.clear();
  }

  /** Forgets the programs whose files have changed since they were assembled. Editors do not report every change. */
  dropStale(): void {
    const stale = [...this.assembled].filter(([, { reader }]) => !reader.isCurrent());
    if (stale.length === 0) return;
    for (const [key] of stale) this.assembled.delete(key);
    this.dependents.forget();
    this.surroundings.foundStale();
  }

  uriOf(path: string): string {
    return this.documents.uriOf(path);
  }

  /** A document within the program that includes it. Undefined for another processor's source. */
  async view(uri: string): Promise<View | undefined> {
    const path = pathOf(uri);
    const settings = await this.settingsOf(uri);
    this.dropStale();
    const includers = (await this.projectOf(path)) ? [] : this.dependents.programsWith(path).slice(0, MOST_GUESSES);
    for (const root of [...includers, path]) {
      const view = this.viewWithin(await this.programOf(root, settings), path);
      if (view) return view.analysis.foreign ? undefined : view;
    }
    // A project may name a file that its build never reads.
    const view = this.viewWithin({ root: path, options: optionsOf(settings, this.folderOf(path)) }, path);
    return view?.analysis.foreign ? undefined : view;
  }

  /** Every program that `path` is part of, with the settings of the file in `view`. */
  async programsWith(path: string, view: View): Promise<Analysis[]> {
    const settings = await this.settingsOf(this.uriOf(view.file));
    const programs = await Promise.all(
      this.dependents.programsWith(path).map((root) => this.programOf(root, settings)),
    );
    return programs.flatMap((program) => this.viewWithin(program, path)?.analysis ?? []);
  }

  private projectOf(path: string): Promise<SourceProject | undefined> {
    let project = this.projects.get(path);
    if (!project) this.projects.set(path, (project = this.surroundings.projectOf(path)));
    return project;
  }

  private async programOf(source: string, settings: Settings): Promise<Program> {
    const project = await this.projectOf(source);
    const options = optionsOf(settings, this.folderOf(source), project);
    const isAssembly = (path: string): boolean => SOURCE_NAME.test(path) || keyOf(path) === keyOf(source);
    const [root = source, ...modules] = (project?.sources ?? []).filter(
      (path) => isAssembly(path) && unlessUnreadable(() => this.documents.read(path)),
    );
    return { root, options: { ...options, modules } };
  }

  /** The innermost workspace folder that holds `path`. */
  private folderOf(path: string): string {
    const { folders } = this.dependents;
    const holding = folders.filter((folder) => keyOf(path).startsWith(keyOf(folder) + sep));
    return holding.sort((a, b) => b.length - a.length)[0] ?? folders[0] ?? dirname(path);
  }

  private viewWithin(program: Program, path: string): View | undefined {
    const assembled = this.assemble(program);
    const file = assembled?.analysis.assembly.files.find((known) => keyOf(known) === keyOf(path));
    if (!assembled || file === undefined) return undefined;
    if (!assembled.views.has(file)) assembled.views.set(file, new View(assembled.analysis, file));
    return assembled.views.get(file);
  }

  private assemble({ root, options }: Program): Assembled | undefined {
    const { chip, projectChip } = options;
    const key = JSON.stringify([root, { ...options, chip: chip?.name, projectChip: projectChip?.reason }]);
    const known = this.assembled.get(key);
    if (known) return known;
    const reader = new RecordingReader(this.documents);
    // An include file that nothing includes yet may rely on names from its future includer.
    const toleratesMissing = /\.\w+$/.test(root) && !SOURCE_NAME.test(root) ? 'all' : 'externals';
    const analysis = unlessUnreadable(() => analyse(root, { ...options, reader }, toleratesMissing));
    if (analysis) this.assembled.set(key, { analysis, reader, views: new Map() });
    return this.assembled.get(key);
  }
}

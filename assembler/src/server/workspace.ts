/** The open documents, and the programs that they belong to. */
import { basename, dirname, resolve } from 'node:path';
import { findChip } from '@probe51/emulator';
import type { TextDocument } from 'vscode-languageserver-textdocument';
import { URI } from 'vscode-uri';
import { SOURCE_NAME, analyse, type Analysis } from '../assemble';
import { DISK, unlessUnreadable } from '../source/files';

import { decodeSource, type Encoding } from '../text';
import { DIALECT_NAMES, type FileReader } from '../types';
import { Dependents } from './dependents';
import { View } from './view';

/** The `probe51` section of the editor's settings, which may hold anything. */
export interface Settings {
  readonly chip?: unknown;
  readonly dialect?: unknown;
  readonly inlayHints?: { readonly cycles?: unknown };
}

interface OpenFile {
  readonly document: TextDocument;
  readonly path: string;
  /** That of the saved file, so that strings have the size that F5 will give them. */
  readonly encoding: Encoding;
  settings: Settings;
}

/** Trying more possible includers than this would hold up typing. */
const MOST_GUESSES = 12;

/** Windows and macOS take names that differ in letter case as one file. */
const keyOf = (path: string): string => (process.platform === 'linux' ? path : path.toLowerCase());

/** An untitled document gets a path in a folder that does not exist. */
function pathOf(uri: string): string {
  const parsed = URI.parse(uri);
  return parsed.scheme === 'file' ? resolve(parsed.fsPath) : resolve('/probe51-untitled', encodeURIComponent(uri));
}

export class Workspace {
  private readonly open = new Map<string, OpenFile>();
  private readonly analyses = new Map<string, Analysis>();
  private readonly views = new Map<string, View | undefined>();
  private readonly reader: FileReader = {
    read: (path) => {
      const file = this.open.get(keyOf(path));
      return file ? { text: file.document.getText(), encoding: file.encoding } : DISK.read(path);
    },
    list: (folder) => {
      const opened = this.openPaths().filter((path) => dirname(path) === folder);
      return [...new Set([...DISK.list(folder), ...opened.map((path) => basename(path))])];
    },
  };
  private readonly dependents = new Dependents(
    (path) => this.textOf(path),
    () => this.openPaths(),
  );

  setFolders(uris: readonly string[]): void {
    this.dependents.folders = uris.map(pathOf);
  }

  add(document: TextDocument, settings: Settings): void {
    const path = pathOf(document.uri);
    const saved = unlessUnreadable(() => DISK.read(path));
    this.open.set(keyOf(path), { document, path, settings, encoding: saved ? decodeSource(saved).encoding : 'utf8' });
    this.forgetAll();
  }

  remove(uri: string): void {
    this.open.delete(keyOf(pathOf(uri)));
    this.forgetAll();
  }

  configure(uri: string, settings: Settings): void {
    const file = this.open.get(keyOf(pathOf(uri)));
    if (file) file.settings = settings;
    this.views.clear();
  }

  settingsOf(uri: string): Settings {
    return this.open.get(keyOf(pathOf(uri)))?.settings ?? {};
  }

  changed(uri: string): void {
    const path = pathOf(uri);
    this.dependents.forget(path);
    this.views.clear();
    for (const [key, { assembly, pass }] of this.analyses) {
      if (pass.unresolved.size > 0 || assembly.files.some((file) => keyOf(file) === keyOf(path)))
        this.analyses.delete(key);
    }
  }

  forgetAll(): void {
    this.dependents.forget();
    this.analyses.clear();
    this.views.clear();
  }

  uriOf(path: string): string {
    return this.open.get(keyOf(path))?.document.uri ?? URI.file(path).toString();
  }

  /** An open document within the program that includes it. Undefined for another processor's source. */
  view(uri: string): View | undefined {
    if (!this.views.has(uri)) this.views.set(uri, this.createView(uri));
    return this.views.get(uri);
  }

  /** Every program that `path` is part of. */
  programsWith(path: string, settings: Settings): Analysis[] {
    return this.dependents.programsWith(path).flatMap((root) => this.viewWithin(root, path, settings)?.analysis ?? []);
  }

  private createView(uri: string): View | undefined {
    const file = this.open.get(keyOf(pathOf(uri)));
    if (!file) return undefined;
    const { path, settings } = file;
    for (const root of [...this.dependents.programsWith(path).slice(0, MOST_GUESSES), path]) {
      const view = this.viewWithin(root, path, settings);
      if (view) return view.analysis.foreign ? undefined : view;
    }
    return undefined;
  }

  private viewWithin(root: string, path: string, settings: Settings): View | undefined {
    const chip = typeof settings.chip === 'string' ? findChip(settings.chip) : undefined;
    const dialect = DIALECT_NAMES.find((name) => name === settings.dialect);
    const key = `${chip?.name} ${dialect} ${root}`;
    // An include file that nothing includes yet may rely on names from its future includer.
    const excused = /\.\w+$/.test(root) && !SOURCE_NAME.test(root) ? 'all' : 'externals';
    const analysis =
      this.analyses.get(key) ?? unlessUnreadable(() => analyse(root, { chip, dialect, reader: this.reader }, excused));
    if (!analysis) return undefined;
    this.analyses.set(key, analysis);
    const file = analysis.assembly.files.find((known) => keyOf(known) === keyOf(path));
    return file === undefined ? undefined : new View(analysis, file);
  }

  private openPaths(): string[] {
    return [...this.open.values()].map(({ path }) => path);
  }

  private textOf(path: string): string {
    const content = unlessUnreadable(() => this.reader.read(path));
    return content ? decodeSource(content).text : '';
  }
}

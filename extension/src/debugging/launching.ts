/** F5, with or without a launch.json. */
import { basename, dirname, isAbsolute, resolve } from 'node:path';
import { isLaunchable } from '@probe51/adapter/launching';
import * as vscode from 'vscode';
import { IMAGE_FILE, Programs, labelOf, programsOf, type ProgramName } from './programs';
import { DEBUG_TYPE, type Probe51Session, type Sessions } from './sessions';
import { withSettings } from './settings';

const NO_PROGRAM = 'Open a saved file of an 8051 program first: a source, a header, its project file or a .hex file.';
const MOST_ENTRIES = 20;

export function configurationFor(program: string, target?: string): vscode.DebugConfiguration {
  const name = `Debug ${labelOf({ program, target })}`;
  return { type: DEBUG_TYPE, request: 'launch', name, program, ...(target !== undefined && { target }) };
}

const standsForProgram = (path: string): boolean => isLaunchable(path) || IMAGE_FILE.test(path);

function fileOf(editor?: vscode.TextEditor): string | undefined {
  return editor?.document.uri.scheme === 'file' ? editor.document.fileName : undefined;
}

class Configurations implements vscode.DebugConfigurationProvider {
  private lastProgram: string | undefined;

  constructor(private readonly programs: Programs) {}

  async provideDebugConfigurations(folder: vscode.WorkspaceFolder | undefined): Promise<vscode.DebugConfiguration[]> {
    const file = await this.fileInView(folder);
    const found = file === undefined ? [] : await programsOf(file);
    const names: ProgramName[] = found.length > 0 || file === undefined ? found : [{ program: file }];
    const entries = names.slice(0, MOST_ENTRIES).flatMap(({ program, target }) => {
      const relative = folder && vscode.workspace.asRelativePath(program, false);
      if (!relative || isAbsolute(relative)) return [];
      const isShared = names.some(
        (other) => other.program !== program && basename(other.program) === basename(program),
      );
      const hasSiblings = names.some((other) => other.program === program && other.target !== target);
      const entry = configurationFor(`\${workspaceFolder}/${relative}`, hasSiblings ? target : undefined);
      return isShared ? { ...entry, name: entry.name.replace(basename(program), () => relative) } : entry;
    });
    return entries.length > 0 ? entries : [{ ...configurationFor('${file}'), name: 'Debug the open file' }];
  }

  async resolveDebugConfiguration(
    folder: vscode.WorkspaceFolder | undefined,
    given: vscode.DebugConfiguration,
  ): Promise<vscode.DebugConfiguration | undefined> {
    if (!vscode.workspace.isTrusted) return refuse('Probe51 builds and runs nothing until you trust this workspace.');
    if (given.request) return given;
    const file = await this.fileInView(folder);
    return file === undefined ? refuse(NO_PROGRAM) : { ...given, ...configurationFor(file) };
  }

  async resolveDebugConfigurationWithSubstitutedVariables(
    folder: vscode.WorkspaceFolder | undefined,
    given: vscode.DebugConfiguration,
  ): Promise<vscode.DebugConfiguration | undefined> {
    if (folder && typeof given.program === 'string' && given.program !== '')
      given.program = resolve(folder.uri.fsPath, given.program);
    const file = absoluteProgram(given);
    if (file === undefined) return given;
    const isSettled = given.target !== undefined || given.sources !== undefined;
    const chosen = isSettled ? { program: file } : await this.programs.resolve(file);
    if (!chosen) return undefined;
    this.lastProgram = chosen.program;
    const name =
      given.name === configurationFor(file).name ? configurationFor(chosen.program, chosen.target).name : given.name;
    return withSettings({ ...given, ...chosen, name }, chosen.program);
  }

  /** From the panel or a text that is no part of a program, F5 means the program that was run last, or the folder's. */
  private async fileInView(folder: vscode.WorkspaceFolder | undefined): Promise<string | undefined> {
    const { activeTextEditor, visibleTextEditors } = vscode.window;
    const active = fileOf(activeTextEditor);
    if (active !== undefined && standsForProgram(active)) {
      const isStray = /\.(h|inc)$/i.test(active) && (await programsOf(active)).length === 0;
      return isStray ? (this.lastProgram ?? active) : active;
    }
    const visible = visibleTextEditors.map(fileOf).find((file) => file !== undefined && standsForProgram(file));
    if (this.lastProgram ?? visible) return this.lastProgram ?? visible;
    for (const place of [active, folder?.uri.fsPath]) if (place && (await programsOf(place)).length > 0) return place;
    return undefined;
  }
}

function absoluteProgram({ program }: vscode.DebugConfiguration): string | undefined {
  return typeof program === 'string' && isAbsolute(program) ? program : undefined;
}

function refuse(message: string): undefined {
  void vscode.window.showErrorMessage(message);
  return undefined;
}

/** Relative paths in a configuration start at its workspace folder. */
function adapterFor(
  session: Probe51Session,
  adapter?: vscode.DebugAdapterExecutable,
): vscode.DebugAdapterExecutable | undefined {
  const program = absoluteProgram(session.configuration);
  const cwd = session.workspaceFolder?.uri.fsPath ?? (program && dirname(program));
  return adapter && new vscode.DebugAdapterExecutable(adapter.command, adapter.args, { cwd });
}

/** For the walkthrough's button, since the walkthrough covers the program. */
function programInTabs(): vscode.Uri | undefined {
  return vscode.window.tabGroups.all
    .flatMap(({ tabs }) => tabs)
    .flatMap(({ input }) => (input instanceof vscode.TabInputText ? input.uri : []))
    .findLast(({ path }) => standsForProgram(path));
}

/** A launch.json entry for this very file has the say, so that its chip, clock and board are not lost. */
async function start(uri: vscode.Uri | undefined, noDebug: boolean): Promise<void> {
  const file = uri ?? vscode.window.activeTextEditor?.document.uri ?? programInTabs();
  if (file?.scheme !== 'file') return refuse(NO_PROGRAM);
  const folder = vscode.workspace.getWorkspaceFolder(file);
  const relative = vscode.workspace.asRelativePath(file, false);
  const written = vscode.workspace
    .getConfiguration('launch', file)
    .get<vscode.DebugConfiguration[]>('configurations', [])
    .find(({ type, program }) => {
      const path = String(program)
        .replaceAll('\\', '/')
        .replace(/^(\$\{workspaceFolder\}|\.)\//, '');
      return type === DEBUG_TYPE && (path === relative || path === '${file}');
    });
  await vscode.debug.startDebugging(
    folder,
    { ...configurationFor(file.fsPath), ...written, program: file.fsPath },
    { noDebug },
  );
}

async function chooseProgram(programs: Programs): Promise<void> {
  const file = fileOf(vscode.window.activeTextEditor);
  if (file === undefined) return refuse(NO_PROGRAM);
  const found = await programsOf(file);
  if (found.length > 1) return void (await programs.resolve(file, true));
  const belonging = found.length === 0 ? 'no program' : `only one program: ${labelOf(found[0])}`;
  void vscode.window.showInformationMessage(`${basename(file)} belongs to ${belonging}.`);
}

/** An image that is out of date runs only if the user says so. */
async function offerImage(image: string, { workspaceFolder, configuration }: Probe51Session): Promise<void> {
  const accept = 'Debug the Earlier Image';
  const text = `The build has failed. There is an earlier image, ${basename(image)}, which may not match the sources.`;
  if ((await vscode.window.showWarningMessage(text, accept)) !== accept) return;
  await vscode.debug.startDebugging(workspaceFolder, { ...configuration, ...configurationFor(image) });
}

export function registerLaunching(
  { workspaceState }: vscode.ExtensionContext,
  sessions: Sessions,
): vscode.Disposable[] {
  const programs = new Programs(workspaceState);
  return [
    vscode.debug.registerDebugConfigurationProvider(DEBUG_TYPE, new Configurations(programs)),
    vscode.debug.registerDebugAdapterDescriptorFactory(DEBUG_TYPE, { createDebugAdapterDescriptor: adapterFor }),
    vscode.commands.registerCommand('probe51.debugFile', (uri?: vscode.Uri) => start(uri, false)),
    vscode.commands.registerCommand('probe51.runFile', (uri?: vscode.Uri) => start(uri, true)),
    vscode.commands.registerCommand('probe51.chooseProgram', () => chooseProgram(programs)),
    sessions.onEvent('probe51/offer', ({ image }, session) => void offerImage(image, session)),
  ];
}

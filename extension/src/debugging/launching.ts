/** F5, with or without a launch.json. */
import { basename, dirname, isAbsolute, resolve } from 'node:path';
import * as vscode from 'vscode';
import { DEBUG_TYPE } from './sessions';

const PROGRAM_FILE = /\.(asm|a51|s|src|mcu|c|hex|ihx)$/i;
const NO_PROGRAM = 'Open a saved 8051 program first: an .asm, .a51, .s, .c, .hex or .ihx file.';

export function configurationFor(program: string): vscode.DebugConfiguration {
  return { type: DEBUG_TYPE, request: 'launch', name: `Debug ${basename(program)}`, program };
}

class Configurations implements vscode.DebugConfigurationProvider {
  private lastProgram: string | undefined;

  provideDebugConfigurations(folder: vscode.WorkspaceFolder | undefined): vscode.DebugConfiguration[] {
    const program = this.programInView();
    const relative = program && folder && vscode.workspace.asRelativePath(program, false);
    if (relative && !isAbsolute(relative)) return [configurationFor(`\${workspaceFolder}/${relative}`)];
    return [{ ...configurationFor('${file}'), name: 'Debug the open file' }];
  }

  resolveDebugConfiguration(_: unknown, given: vscode.DebugConfiguration): vscode.DebugConfiguration | undefined {
    if (!vscode.workspace.isTrusted) return refuse('Probe51 builds and runs nothing until you trust this workspace.');
    if (given.request) return given;
    const program = this.programInView();
    if (!program) return refuse(NO_PROGRAM);
    return { ...given, ...configurationFor(program) };
  }

  resolveDebugConfigurationWithSubstitutedVariables(
    folder: vscode.WorkspaceFolder | undefined,
    given: vscode.DebugConfiguration,
  ): vscode.DebugConfiguration {
    if (folder && typeof given.program === 'string' && given.program !== '')
      given.program = resolve(folder.uri.fsPath, given.program);
    const program = absoluteProgram(given);
    this.lastProgram = program;
    const settings = vscode.workspace.getConfiguration('probe51', program ? vscode.Uri.file(program) : folder);
    const chosen = ['chip', 'dialect']
      .map((name) => [name, settings.get(name, 'auto')] as const)
      .filter(([, value]) => value !== 'auto');
    return { ...Object.fromEntries(chosen), ...given };
  }

  /** From an include file or the panel, F5 means the program that was run last. */
  private programInView(): string | undefined {
    const programOf = (editor?: vscode.TextEditor): string | undefined =>
      editor?.document.uri.scheme === 'file' && PROGRAM_FILE.test(editor.document.fileName)
        ? editor.document.fileName
        : undefined;
    const { activeTextEditor, visibleTextEditors } = vscode.window;
    return programOf(activeTextEditor) ?? this.lastProgram ?? visibleTextEditors.map(programOf).find(Boolean);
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
  session: vscode.DebugSession,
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
    .findLast(({ path }) => PROGRAM_FILE.test(path));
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

export function registerLaunching(): vscode.Disposable[] {
  return [
    vscode.debug.registerDebugConfigurationProvider(DEBUG_TYPE, new Configurations()),
    vscode.debug.registerDebugAdapterDescriptorFactory(DEBUG_TYPE, { createDebugAdapterDescriptor: adapterFor }),
    vscode.commands.registerCommand('probe51.debugFile', (uri?: vscode.Uri) => start(uri, false)),
    vscode.commands.registerCommand('probe51.runFile', (uri?: vscode.Uri) => start(uri, true)),
  ];
}

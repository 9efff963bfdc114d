/** Creates a project from one of the examples that the extension carries. */
import { existsSync } from 'node:fs';
import { cp, mkdir, readFile, readdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import * as vscode from 'vscode';
import { configurationFor } from './debugging/launching';

const FIRST_EXAMPLE = 'blink';

interface Example extends vscode.QuickPickItem {
  readonly folder: string;
  readonly program: string;
}

/** A folder's program is its `main` or its namesake, or else its first source. The first comment describes it. */
async function readExample(root: string, name: string): Promise<Example[]> {
  const folder = join(root, name);
  const sources = (await readdir(folder)).filter((file) => /\.(asm|a51|s|c)$/i.test(file));
  const program = sources.find((file) => ['main', name].includes(file.replace(/\.\w+$/, ''))) ?? sources.at(0);
  if (program === undefined) return [];
  const comment = /^(?:[\s;/*]*\n)?[\s;/*]+(.+)/.exec(await readFile(join(folder, program), 'utf8'))?.[1];
  const description = program.endsWith('.c') ? 'C, needs SDCC' : 'Assembly';
  return [{ label: name, description, detail: comment, folder, program }];
}

async function listExamples(root: string): Promise<Example[]> {
  const folders = (await readdir(root, { withFileTypes: true })).filter((entry) => entry.isDirectory());
  const examples = (await Promise.all(folders.map(({ name }) => readExample(root, name)))).flat();
  return examples.sort((a, b) => Number(b.label === FIRST_EXAMPLE) - Number(a.label === FIRST_EXAMPLE));
}

/** Nothing is ever overwritten: a name that is taken gets a number. */
function freeFolder(parent: string, name: string): string {
  let folder = join(parent, name);
  for (let number = 2; existsSync(folder); number++) folder = join(parent, `${name}-${number}`);
  return folder;
}

async function createProject(examples: string): Promise<void> {
  const example = await vscode.window.showQuickPick(listExamples(examples), {
    title: 'New 8051 Project',
    placeHolder: 'Choose the example to start from',
    matchOnDetail: true,
  });
  if (!example) return;
  const parents = await vscode.window.showOpenDialog({
    title: `Where should the folder "${example.label}" go?`,
    openLabel: 'Create Here',
    canSelectFiles: false,
    canSelectFolders: true,
  });
  if (!parents) return;

  const folder = freeFolder(parents[0].fsPath, example.label);
  await cp(example.folder, folder, { recursive: true });
  const launch = { version: '0.2.0', configurations: [configurationFor(`\${workspaceFolder}/${example.program}`)] };
  await mkdir(join(folder, '.vscode'), { recursive: true });
  await writeFile(join(folder, '.vscode', 'launch.json'), `${JSON.stringify(launch, undefined, 2)}\n`);

  const program = vscode.Uri.file(join(folder, example.program));
  if (vscode.workspace.getWorkspaceFolder(program)) await vscode.window.showTextDocument(program, { preview: false });
  else {
    const forceNewWindow = vscode.workspace.workspaceFolders !== undefined;
    await vscode.commands.executeCommand('vscode.openFolder', vscode.Uri.file(folder), { forceNewWindow });
  }
}

export function registerNewProject(context: vscode.ExtensionContext): vscode.Disposable {
  return vscode.commands.registerCommand('probe51.newProject', () => createProject(context.asAbsolutePath('examples')));
}

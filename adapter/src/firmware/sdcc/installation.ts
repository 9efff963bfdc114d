/** Finds SDCC on this computer. */
import { delimiter, dirname, join, resolve } from 'node:path';
import { InputError } from '@probe51/emulator';
import { isFile } from '../../files/folders';

const DOWNLOADS = 'https://sourceforge.net/projects/sdcc/files';
const INSTALL_HINTS: Partial<Record<NodeJS.Platform, string>> = {
  win32: `Install it from ${DOWNLOADS}/sdcc-win64/`,
  darwin: `Install it with "brew install sdcc", or from ${DOWNLOADS}/sdcc-macos-amd64/`,
};
const LINUX_HINT = `Install it with "sudo apt install sdcc" or your system's like, or from ${DOWNLOADS}/sdcc-linux-amd64/`;

export function findProgram(name: string, folders: readonly string[]): string | undefined {
  return folders.map((folder) => join(folder, process.platform === 'win32' ? `${name}.exe` : name)).find(isFile);
}

/** A running editor gets no new PATH, so the installers' own folders are tried too. */
function searchFolders(): string[] {
  const { PATH = '', ProgramFiles, 'ProgramFiles(x86)': programFiles32 } = process.env;
  const installed = [ProgramFiles, programFiles32].flatMap((folder) => (folder ? [join(folder, 'SDCC', 'bin')] : []));
  const brewed = process.platform === 'darwin' ? ['/opt/homebrew/bin', '/usr/local/bin'] : [];
  return [...PATH.split(delimiter).filter(Boolean), ...installed, ...brewed];
}

function namedCompiler(sdccPath: string): string | undefined {
  const path = resolve(sdccPath);
  return [path, `${path}.exe`].find(isFile) ?? findProgram('sdcc', [path, join(path, 'bin')]);
}

export interface Installation {
  readonly compiler: string;
  /** Where its other programs are looked for. */
  readonly folders: readonly string[];
}

/** `sdccPath` is the program, its folder, or the folder above that. An error is put at `source`. */
export function findSdcc(source: string, sdccPath?: string): Installation {
  const compiler = sdccPath ? namedCompiler(sdccPath) : findProgram('sdcc', searchFolders());
  if (compiler) return { compiler, folders: [dirname(compiler), ...searchFolders()] };
  const hint = INSTALL_HINTS[process.platform] ?? LINUX_HINT;
  throw new InputError(
    sdccPath
      ? `C needs the SDCC compiler, which is not at ${sdccPath}. Set probe51.sdccPath to its program or its folder, or ` +
          `clear that setting. If you have no SDCC: ${hint}`
      : `C needs the SDCC compiler, which is not on PATH. ${hint} and start again. If it is installed already, name its ` +
          'folder in the setting probe51.sdccPath.',
    source,
  );
}

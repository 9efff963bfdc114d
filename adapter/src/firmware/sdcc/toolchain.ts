/** Runs SDCC's programs. */
import { execFile } from 'node:child_process';
import { basename, delimiter, dirname } from 'node:path';
import { findByAnyReading, legible } from '@probe51/assembler/code-pages';
import { isFolder } from '../../files/folders';
import { findProgram, type Installation } from './installation';
import { parseMessages, type Message } from './messages';

const TIME_LIMIT_MILLIS = 300_000;

export type Tool = 'sdcc' | 'sdas8051';

/** A tool has failed. Its messages still name the files that it was given. */
export class ToolFailure extends Error {
  constructor(readonly messages: readonly Message[]) {
    super(messages[0]?.message);
  }
}

export interface ToolOutput {
  /** Standard output, a character for each byte. */
  readonly text: string;
  readonly warnings: readonly Message[];
}

export class Toolchain {
  /** As SDCC has printed them. */
  private searchFolders = '';

  /** A message that names no file is put at `source`. */
  constructor(
    private readonly installation: Installation,
    private readonly folders: { readonly working: string; readonly temporary: string },
    private readonly source: string,
  ) {}

  /** Throws a `ToolFailure` if the tool fails. */
  async run(tool: Tool, args: readonly string[]): Promise<ToolOutput> {
    const { error, stdout, stderr } = await this.execute(tool, args);
    const output = `${stderr}\n${args.includes('-E') ? '' : stdout}`;
    const messages = parseMessages(output, this.folders.working, this.source);
    if (!messages.some(({ severity }) => severity === 'error')) {
      if (!error) return { text: stdout, warnings: messages };
      const message = `${tool} failed: ${legible(output).trim() || error.message}`;
      messages.push({ file: this.source, severity: 'error', message });
    }
    throw new ToolFailure([...this.unopenableFolders(output), ...messages]);
  }

  /** Where SDCC keeps its own headers. */
  async headerFolders(): Promise<string[]> {
    const { stdout } = await this.execute('sdcc', ['-mmcs51', '--print-search-dirs']);
    this.searchFolders = stdout;
    const [, folders = ''] = /^includedir:\s*([^]*?)^libdir:/m.exec(stdout) ?? [];
    return folders.split(/\r?\n/).flatMap((folder) => findByAnyReading(folder, (path) => [path].find(isFolder)) ?? []);
  }

  /** No copy can take the place of these two. Windows hands SDCC a "?" for each letter that its code page lacks. */
  private unopenableFolders(output: string): Message[] {
    const { temporary } = this.folders;
    const refuse = (folder: string, cure: string): Message[] => {
      const message = `SDCC cannot open ${folder}, since the system's code page lacks letters of that name. ${cure}.`;
      return /[^ -~]/.test(folder) ? [{ file: this.source, severity: 'error', message }] : [];
    };
    const hasLostLetters = (row: string): boolean => row.lastIndexOf('?', row.indexOf(basename(temporary))) > 0;
    return [
      ...(this.searchFolders.includes('?')
        ? refuse(dirname(this.installation.compiler), 'Install SDCC in a folder such as C:\\SDCC')
        : []),
      ...(output.split('\n').some(hasLostLetters)
        ? refuse(dirname(temporary), 'Set TEMP to a folder such as C:\\Temp')
        : []),
    ];
  }

  /** No shell is involved. The output has a character for each byte. */
  private execute(
    tool: Tool,
    args: readonly string[],
  ): Promise<{ error: Error | null; stdout: string; stderr: string }> {
    const { compiler, folders } = this.installation;
    const { working, temporary } = this.folders;
    const options = {
      cwd: working,
      encoding: 'latin1',
      timeout: TIME_LIMIT_MILLIS,
      maxBuffer: 1 << 26,
      windowsHide: true,
      // The messages are read, so they must be in English.
      env: {
        ...process.env,
        PATH: folders.join(delimiter),
        LC_ALL: 'C',
        TMP: temporary,
        TEMP: temporary,
        TMPDIR: temporary,
      },
    } as const;
    const program = tool === 'sdcc' ? compiler : (findProgram(tool, folders) ?? tool);
    return new Promise((done) => {
      execFile(program, args, options, (error, stdout, stderr) => done({ error, stdout, stderr })).stdin?.end();
    });
  }
}

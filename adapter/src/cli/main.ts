/** The `probe51` command. Only what the chosen subcommand needs is loaded. */
import { InputError } from '@probe51/emulator';
import { Command, CommanderError } from 'commander';
import { version } from '../../../package.json';
import { BuildError } from '../files/errors';
import { readableStack } from '../files/readable-stack';
import { fileError } from '../launch/file-errors';
import { ExitStatus } from './exit-status';

type Register = (program: Command) => void;

const COMMANDS: Readonly<Record<string, () => Promise<Register>>> = {
  run: async () => (await import('./run/command')).registerRun,
  asm: async () => (await import('./asm')).registerAsm,
  disasm: async () => (await import('./disasm')).registerDisasm,
  board: async () => (await import('./board')).registerBoard,
  dap: async () => (await import('./servers')).registerDap,
  lsp: async () => (await import('./servers')).registerLsp,
  chips: async () => (await import('./chips')).registerChips,
};

async function main(): Promise<void> {
  const program = new Command('probe51')
    .description('An 8051 emulator, debugger and assembler.')
    .version(version)
    .exitOverride()
    .configureOutput({ outputError: (text, write) => write(text.replace(/^error:/, 'probe51:')) });
  const wanted = process.argv[2];
  for (const name of Object.hasOwn(COMMANDS, wanted) ? [wanted] : Object.keys(COMMANDS))
    (await COMMANDS[name]())(program);
  // Left to itself, commander miscounts the arguments under Electron and `node -e`, which is how VS Code starts us.
  await program.parseAsync(process.argv.slice(2), { from: 'user' });
}

function fail(error: unknown): void {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? ExitStatus.Success : ExitStatus.BadInput;
  } else if (error instanceof InputError) {
    const isPlaced = error.file !== undefined || error instanceof BuildError;
    console.error(isPlaced ? error.message : `probe51: ${error.message}`);
    process.exitCode = ExitStatus.BadInput;
  } else {
    crash(error);
  }
}

/** Node's own report starts with a line of our source, and its exit status would blame the firmware. */
function crash(error: unknown): never {
  const details = readableStack(error);
  console.error(`probe51: internal error, which is no fault of your program. Please report it with this:\n${details}`);
  process.exit(ExitStatus.InternalError);
}

/** A reader such as `head` may go away at any time, which is no fault. `run` notices that by itself. */
function reportLostOutput(error: NodeJS.ErrnoException): void {
  if (error.code === 'EPIPE' || error.code === 'ECONNRESET' || error.code === 'EOF') return;
  process.on('exit', () => fail(fileError('standard output', 'write', error)));
}

process.on('uncaughtException', crash);
process.stdout.once('error', reportLostOutput);
for (const stream of [process.stdout, process.stderr]) stream.on('error', () => {});
main().catch(fail);

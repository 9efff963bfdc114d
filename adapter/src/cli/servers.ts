/** The commands that editors start. */
import { Option, type Command } from 'commander';

/**
 * For work on Probe51 itself: see .vscode/launch.json. Node's own switches will not do, since VS Code chooses the
 * arguments of the adapter's process, and NODE_OPTIONS would stop every other process that it starts too.
 */
async function awaitDebugger(port: string): Promise<void> {
  (await import('node:inspector')).open(Number(port), '127.0.0.1', true);
}

export function registerDap(program: Command): void {
  program
    .command('dap')
    .description('serve the Debug Adapter Protocol on standard input and output')
    .action(async () => {
      const port = process.env.PROBE51_INSPECT_PORT;
      if (port) await awaitDebugger(port);
      (await import('../dap')).startDebugAdapter();
    });
}

export function registerLsp(program: Command): void {
  program
    .command('lsp')
    .description('serve the Language Server Protocol for 8051 assembly')
    .option('--stdio', 'use standard input and output (the default)')
    .addOption(new Option('--clientProcessId <pid>').hideHelp())
    .action(async () => {
      const { assemblyProjectOf } = await import('../launch/assembly-project');
      await (await import('@probe51/assembler')).startLanguageServer({ projectOf: assemblyProjectOf });
    });
}

/** Where VS Code needs other answers than the protocol alone would ask for. */
import { basename, isAbsolute } from 'node:path';
import type { DebugProtocol } from '@vscode/debugprotocol';
import { InputError } from '@probe51/emulator';
import { stackFrames } from '../debugger/stack';
import { BuildError } from '../firmware';
import type { Target } from '../launch';
import type { EventOf } from './protocol';

type Stopped = EventOf<'stopped'>;
type Instruction = DebugProtocol.DisassembledInstruction;

const MOST_ROWS_AFTER_OPENING = 100;

export function isVsCode({ clientID }: DebugProtocol.InitializeRequestArguments): boolean {
  return clientID === 'vscode';
}

/**
 * If no frame has a source, VS Code selects none, and so shows neither code nor variables. Only this one reason makes
 * it select the top frame and open the Disassembly view. What it displays is the description.
 */
export function withCodeInView(stop: Stopped, target: Target): Stopped {
  if (stackFrames(target).some(({ place }) => place && isAbsolute(place.file))) return stop;
  return { ...stop, reason: 'instruction breakpoint', description: stop.description ?? `Paused on ${stop.reason}` };
}

/** The Disassembly view gives the bytes 30 columns, which on a laptop leaves none for the instruction. */
export function withBytesLast({ instructionBytes, instruction, ...row }: Instruction): Instruction {
  const [text, note = ''] = instruction.split(/ +; /);
  return { ...row, instruction: `${text.padEnd(22)} ${instructionBytes?.padEnd(8)}  ${note}`.trimEnd() };
}

/**
 * The view opens with one large request, and shows the middle of it. So there a row outside the flash must count, with
 * an address that rises: VS Code reads that past the line break, but does not show it. Later the view cannot scroll to
 * address 0, which is then in sight only with nothing above it. A row whose address is no number is dropped.
 */
export function addressOutsideFlash(address: number, rowsAskedFor: number): string {
  return rowsAskedFor > MOST_ROWS_AFTER_OPENING ? `\n${address}` : 'none';
}

/** A notification has room for one short line. The Debug Console has the rest. */
export function describeFailedRestart(error: Error): EventOf<'probe51/restartFailed'> {
  if (!(error instanceof InputError)) return { message: error.message };
  const first = error instanceof BuildError ? error.problems.find(({ severity }) => severity === 'error') : undefined;
  const { file, line, message: problem } = first ?? { file: error.file, line: error.line, message: error.problem };
  return { message: new InputError(problem, file && basename(file), line).message, file, line };
}

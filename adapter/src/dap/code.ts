/** Requests about the program's code: the stack, sources and disassembly. */
import { InputError, hex, hexDigits } from '@probe51/emulator';
import type { DebugProtocol } from '@vscode/debugprotocol';
import { Listing, type Row } from '../debugger/listing';
import { stackFrames, type StackFrame } from '../debugger/stack';
import { parseAddress } from '../runtime/addresses';
import { frameIdOf, labelIdOf } from './frame-ids';
import type { Handlers, Host } from './handlers';
import { addressOutsideFlash, isVsCode, withBytesLast } from './vs-code';

/**
 * VS Code disassembles a reference only once in a debug session. So its references name the edition of the code too,
 * which a restart or a write to the flash makes a new one.
 */
const EDITION = /#\d+$/;
let version = 0;

export function codeAddress(reference: string): number {
  const parsed = parseAddress(reference.replace(EDITION, ''));
  if (parsed?.space !== 'code')
    throw new InputError(`"${reference}" is no address in code memory, such as 0x0100 or C:0x100.`);
  return parsed.address;
}

export function codeHandlers({
  session,
  client,
  coordinates,
}: Host): Handlers<'stackTrace' | 'loadedSources' | 'source' | 'breakpointLocations' | 'disassemble'> {
  const { target, program } = session;
  let listing: Listing | undefined;
  let flashEdition = program.version;
  version++;
  const editionSuffix = (): string => {
    if (flashEdition !== program.version) version++;
    flashEdition = program.version;
    return isVsCode(client) && version > 1 ? `#${version}` : '';
  };

  const instructionOf = ({ address, bytes, text, label, place }: Row): DebugProtocol.DisassembledInstruction => ({
    address: hex(address, 4),
    instructionBytes: Array.from(bytes, (byte) => hexDigits(byte)).join(' '),
    // VS Code does not show `symbol`.
    instruction: label === undefined ? text : `${text.padEnd(24)} ; ${label}:`,
    symbol: label,
    ...(place && { location: coordinates.source(place.file), line: coordinates.line(place.line) }),
  });

  /** VS Code gives a frame's name the room first, so there the interrupt gets a row of its own, below its handler. */
  const rowsOf = (
    { routine, interrupt, address, place }: StackFrame,
    depth: number,
    all: readonly StackFrame[],
  ): DebugProtocol.StackFrame[] => {
    const frame: DebugProtocol.StackFrame = {
      id: frameIdOf(depth),
      name: routine,
      instructionPointerReference: hex(address, 4) + editionSuffix(),
      canRestart: depth < all.length - 1,
      ...(place ? coordinates.place(place) : { line: 0, column: 0, presentationHint: 'subtle' }),
    };
    if (interrupt === undefined) return [frame];
    if (!isVsCode(client)) return [{ ...frame, name: `${routine} [${interrupt}]` }];
    return [
      frame,
      {
        id: labelIdOf(depth + 1),
        name: interrupt.replace(' interrupt,', ','),
        line: 0,
        column: 0,
        canRestart: false,
        presentationHint: 'label',
      },
    ];
  };

  return {
    stackTrace: ({ startFrame, levels }) => {
      const frames = stackFrames(target).flatMap(rowsOf);
      return {
        stackFrames: frames.slice(startFrame, levels ? startFrame + levels : undefined),
        totalFrames: frames.length,
      };
    },
    loadedSources: () => ({ sources: program.files.map((file) => coordinates.source(file)) }),
    source: () => {
      throw new InputError(
        'This source file was not found. Say where it is with "sourceMap", or open the Disassembly view.',
      );
    },
    breakpointLocations: ({ source, line: first, endLine: last = first }) => {
      const lines = program.codeLinesOf(coordinates.ourPath(source.path)).map((line) => coordinates.line(line));
      return { breakpoints: lines.filter((line) => line >= first && line <= last).map((line) => ({ line })) };
    },
    disassemble: ({ memoryReference, offset, instructionOffset, instructionCount }) => {
      if (listing?.version !== program.version) listing = new Listing(target);
      const rows = listing.rows(codeAddress(memoryReference) + offset, instructionOffset, instructionCount);
      const instructions = rows.map((row): DebugProtocol.DisassembledInstruction => {
        if (typeof row !== 'number') return isVsCode(client) ? withBytesLast(instructionOf(row)) : instructionOf(row);
        const address = isVsCode(client) ? addressOutsideFlash(row, instructionCount) : '-1';
        return { address, instruction: '', presentationHint: 'invalid' };
      });
      return { instructions };
    },
  };
}

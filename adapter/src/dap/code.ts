/** Requests about the program's code: the stack, sources and disassembly. */
import { InputError, hex, hexDigits } from '@probe51/emulator';
import type { DebugProtocol } from '@vscode/debugprotocol';
import * as z from 'zod';
import { Listing, type Row } from '../debugger/listing';
import { stackFrames } from '../debugger/stack';
import { parseAddress } from '../debugger/values/addresses';
import type { Coordinates } from './coordinates';
import { checked, frameIdOf, type Handlers, type Host } from './handlers';

/** VS Code counts a row with this address, and does not show it. */
const FILLER: DebugProtocol.DisassembledInstruction = { address: '-1', instruction: '', presentationHint: 'invalid' };

const count = z.int().min(0);

export function codeAddress(reference: string): number {
  const parsed = parseAddress(reference);
  if (parsed?.space !== 'code')
    throw new InputError(`"${reference}" is no address in code memory, such as 0x0100 or C:0x100.`);
  return parsed.address;
}

export function codeHandlers({ session }: Host, coordinates: Coordinates): Handlers {
  const { target, program } = session;
  let listing: Listing | undefined;

  const instructionOf = ({ address, bytes, text, label, place }: Row): DebugProtocol.DisassembledInstruction => ({
    address: hex(address, 4),
    instructionBytes: Array.from(bytes, (byte) => hexDigits(byte)).join(' '),
    // VS Code does not show `symbol`.
    instruction: label === undefined ? text : `${text.padEnd(24)} ; ${label}:`,
    symbol: label,
    ...(place && { location: coordinates.source(place.file), line: coordinates.line(place.line) }),
  });

  return {
    stackTrace: checked(
      z.object({ startFrame: count.default(0), levels: count.optional() }),
      ({ startFrame, levels }) => {
        const frames = stackFrames(target).map(({ name, address, place }, depth, all): DebugProtocol.StackFrame => ({
          id: frameIdOf(depth),
          name,
          instructionPointerReference: hex(address, 4),
          canRestart: depth < all.length - 1,
          ...(place ? coordinates.place(place) : { line: 0, column: 0, presentationHint: 'subtle' }),
        }));
        return {
          stackFrames: frames.slice(startFrame, levels ? startFrame + levels : undefined),
          totalFrames: frames.length,
        };
      },
    ),
    loadedSources: () => ({ sources: program.files.map((file) => coordinates.source(file)) }),
    source: () => {
      throw new InputError(
        'This source file was not found. Say where it is with "sourceMap", or open the Disassembly view.',
      );
    },
    breakpointLocations: checked(
      z.object({ source: z.object({ path: z.string().default('') }), line: z.int(), endLine: z.int().optional() }),
      ({ source, line: first, endLine: last = first }) => {
        const lines = program.codeLinesOf(coordinates.ourPath(source.path)).map((line) => coordinates.line(line));
        return { breakpoints: lines.filter((line) => line >= first && line <= last).map((line) => ({ line })) };
      },
    ),
    disassemble: checked(
      z.object({
        memoryReference: z.string(),
        offset: z.int().default(0),
        instructionOffset: z.int().default(0),
        instructionCount: count.max(0x10000),
      }),
      ({ memoryReference, offset, instructionOffset, instructionCount }) => {
        listing ??= new Listing(target);
        const rows = listing.rows(codeAddress(memoryReference) + offset, instructionOffset, instructionCount);
        return { instructions: rows.map((row) => (row ? instructionOf(row) : FILLER)) };
      },
    ),
  };
}

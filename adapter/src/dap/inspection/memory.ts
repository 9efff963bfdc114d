import { InputError } from '@probe51/emulator';
import type { DebugProtocol } from '@vscode/debugprotocol';
import * as z from 'zod';
import { memoryReference, parseAddress, type Address } from '../../debugger/values/addresses';
import { cellsFrom, readMemory, writeCells, writeInputs } from '../../debugger/values/memory';
import { checked, type Handlers, type Host } from '../handlers';

const place = { memoryReference: z.string(), offset: z.int().default(0) };
const MOST_REFERENCES = 64;

function startOf(reference: string, offset: number): Address {
  const start = parseAddress(reference);
  if (!start) throw new InputError(`"${reference}" is no address. Write it like X:0x10, or as 0x30010.`);
  return { ...start, address: start.address + offset };
}

/** Serves memory requests, and tells the client when what it has read may have changed. */
export class MemoryRequests {
  readonly handlers: Handlers;
  private readonly references = new Set<string>();

  constructor(
    private readonly host: Host,
    changed: () => void,
  ) {
    const { session } = host;
    const { machine } = session;
    this.handlers = {
      readMemory: checked(
        z.object({ ...place, count: z.int().min(0) }),
        (args): DebugProtocol.ReadMemoryResponse['body'] => {
          const start = startOf(args.memoryReference, args.offset);
          const bytes = readMemory(machine, start, args.count);
          if (this.references.size < MOST_REFERENCES) this.references.add(args.memoryReference);
          return {
            address: memoryReference({ ...start, address: Math.max(0, start.address) }),
            data: Buffer.from(bytes).toString('base64'),
            unreadableBytes: args.count - bytes.length,
          };
        },
      ),
      writeMemory: checked(z.object({ ...place, data: z.base64(), allowPartial: z.boolean().optional() }), (args) => {
        const start = startOf(args.memoryReference, args.offset);
        const bytes = Buffer.from(args.data, 'base64');
        const cells = cellsFrom(machine.chip, start, bytes.length);
        for (const input of args.allowPartial ? writeCells(cells, bytes) : writeInputs(machine, start, bytes))
          session.apply(input);
        changed();
        return { bytesWritten: cells.length };
      }),
    };
  }

  announce(): void {
    if (!this.host.client.supportsMemoryEvent) return;
    for (const memoryReference of this.references)
      this.host.send('memory', { memoryReference, offset: 0, count: 0x10000 });
  }
}

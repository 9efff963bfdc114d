import { InputError } from '@probe51/emulator';
import { cellsFrom, distanceToMemory, readMemory, writeCells, writeInputs } from '../../debugger/values/memory';
import { memoryReference, parseAddress, toFlat, type Address } from '../../runtime/addresses';
import type { Handlers, Host } from '../handlers';
import { isVsCode } from '../vs-code';

/** Those that were read before the last so many get one more event, and no other until they are read again. */
const MOST_REFERENCES = 1000;

function startOf(reference: string, offset: number): Address {
  const start = parseAddress(reference);
  if (!start) throw new InputError(`"${reference}" is no address. Write it like X:0x10, or as 0x30010.`);
  return { ...start, address: start.address + offset };
}

/** Serves memory requests, and tells the client when what it has read may have changed. */
export class MemoryRequests {
  readonly handlers: Handlers<'readMemory' | 'writeMemory'>;
  /** Each with the lowest offset that was read. The one read last comes last. */
  private readonly references = new Map<string, number>();

  constructor(
    private readonly host: Host,
    changed: () => void,
  ) {
    const { session } = host;
    const { machine } = session;
    this.handlers = {
      readMemory: (args) => {
        const start = startOf(args.memoryReference, args.offset);
        const bytes = readMemory(machine, start, args.count);
        const lowest = Math.min(Math.max(args.offset, -0x10000), this.references.get(args.memoryReference) ?? 0);
        this.references.delete(args.memoryReference);
        this.references.set(args.memoryReference, lowest);
        const missing = args.count - bytes.length;
        // VS Code makes up zeros, or cuts the data, unless the two numbers add up to its count.
        const gap =
          missing > 0 && !isVsCode(host.client)
            ? distanceToMemory(machine.chip, { ...start, address: start.address + bytes.length })
            : undefined;
        return {
          address: toFlat(start) < 0 ? `${toFlat(start)}` : memoryReference(start),
          data: Buffer.from(bytes).toString('base64'),
          unreadableBytes: gap ?? missing,
        };
      },
      writeMemory: (args) => {
        const start = startOf(args.memoryReference, args.offset);
        const bytes = Buffer.from(args.data, 'base64');
        const cells = cellsFrom(machine.chip, start, bytes.length);
        for (const input of args.allowPartial ? writeCells(cells, bytes) : writeInputs(machine, start, bytes))
          session.apply(input);
        changed();
        return { bytesWritten: cells.length };
      },
    };
  }

  sendChanges(): void {
    for (const [memoryReference, offset] of this.references) {
      if (this.host.client.supportsMemoryEvent)
        this.host.send('memory', { memoryReference, offset, count: 0x10000 - offset });
      if (this.references.size > MOST_REFERENCES) this.references.delete(memoryReference);
    }
  }
}

import { once } from 'node:events';
import { createServer, type AddressInfo, type Server, type Socket } from 'node:net';
import { InputError, Signal, type Board, type Machine } from '@probe51/emulator';
import { finishSaves } from './pending-saves';

/** The most that waits in either direction. Beyond it a sender is held up, and output that nobody takes is lost. */
const MOST_WAITING = 1 << 20;
const MOST_TYPED_AHEAD = 1 << 14;
const RETRY_MILLIS = 10;
const GOODBYE_MILLIS = 500;

/** What the port needs of a `Target`. */
interface SerialTarget {
  readonly machine: Machine;
  readonly board: Board;
  readonly uart: Signal<number>;
  readonly problems: Signal<string>;
  readonly muted: boolean;
}

/** The terminal's two lines as a raw TCP stream on 127.0.0.1, for one client at a time. */
export class SerialPort {
  /** Bytes from the client have been handed to the terminal. */
  readonly received = new Signal();
  private client: Socket | undefined;
  /** What the chip sends while no client is connected waits for the next one. */
  private unsent: number[] = [];
  private sending: NodeJS.Immediate | undefined;

  private constructor(
    private readonly server: Server,
    private readonly target: SerialTarget,
  ) {
    server.on('connection', (socket) => this.accept(socket));
    server.on('error', ({ message }) => target.problems.emit(`The serial port has failed: ${message}`));
    target.uart.listen((byte) => {
      if (this.unsent.length < MOST_WAITING) this.unsent.push(byte);
      if (this.client) this.sending ??= setImmediate(() => this.send());
    });
  }

  static async open(port: number, target: SerialTarget): Promise<SerialPort> {
    // Half open, so that a client that has finished sending still gets the answer.
    const server = createServer({ noDelay: true, allowHalfOpen: true }).listen(port, '127.0.0.1');
    try {
      await once(server, 'listening');
    } catch (error) {
      const why = (error as NodeJS.ErrnoException).code === 'EADDRINUSE' ? 'is in use' : 'cannot be opened';
      throw new InputError(`TCP port ${port} ${why}. Choose another serial port, or 0 for any free one.`);
    }
    return new SerialPort(server, target);
  }

  get port(): number {
    return (this.server.address() as AddressInfo).port;
  }

  async close(): Promise<void> {
    const { client } = this;
    this.send();
    client?.end(() => client.destroy());
    const timeout = setTimeout(() => client?.destroy(), GOODBYE_MILLIS);
    await new Promise((closed) => this.server.close(closed));
    clearTimeout(timeout);
  }

  /** The newest client takes the port over, since one that has gone away silently cannot be told from an idle one. */
  private accept(socket: Socket): void {
    this.client?.destroy();
    this.client = socket;
    socket.on('data', (bytes) => this.type(socket, bytes));
    socket.on('drain', () => this.send());
    socket.on('error', () => socket.destroy());
    socket.on('close', () => {
      if (this.client === socket) this.client = undefined;
    });
    this.send();
  }

  private type(socket: Socket, bytes: Buffer): void {
    const { muted, machine, board } = this.target;
    if (muted || board.terminal.waiting > MOST_TYPED_AHEAD) {
      socket.pause();
      if (!socket.destroyed) setTimeout(() => this.type(socket, bytes), RETRY_MILLIS);
      return;
    }
    machine.apply({ kind: 'uart', bytes: [...bytes] });
    socket.resume();
    this.received.emit();
  }

  private send(): void {
    const { client, unsent } = this;
    this.sending = undefined;
    if (!client?.writable || unsent.length === 0 || client.writableLength > MOST_WAITING) return;
    this.unsent = [];
    finishSaves();
    client.write(Buffer.from(unsent));
  }
}

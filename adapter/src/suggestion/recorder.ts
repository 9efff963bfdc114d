/** Watches a chip's ports, and makes a `Recording` of them. */
import { SFR, type Machine } from '@probe51/emulator';
import { LINE_COUNT, linesOf, lowestOf } from './lines';
import { portAddresses, type PinLines } from './pin-lines';
import { isMaskedByAccumulator, usedBits, writtenBits } from './port-access';
import { stepAt, type Step } from './recording';

const ACC = SFR + 0xe0;

interface Access {
  readonly written: number;
  readonly used: number;
  readonly isMasked: boolean;
}

export class Recorder {
  readonly steps: Step[] = [];
  /** By line: how often it has been read. Whoever looks at it may clear it. */
  readonly readCounts = new Uint32Array(LINE_COUNT);
  /** All accesses, including the repeats that made no step. */
  accesses = 0;
  /** The lines that were read by themselves or through a mask, and not just with all of their port. */
  tested = 0;
  /** By address and port. */
  private readonly known = new Map<number, Access>();
  /** The accesses since the levels last changed. A loop that only waits is recorded once. */
  private readonly repeated = new Map<number, Step>();
  private readonly ports;

  constructor(
    private readonly machine: Machine,
    private readonly lines: PinLines,
  ) {
    const { traps, pins, chip, memory } = machine;
    this.ports = portAddresses(chip).map(({ port, address }) => ({
      port,
      cell: SFR + address,
      drive: pins.bankOf(8 * port).state.chipDrive,
    }));
    this.steps.push(stepAt(0, this.levels));
    const portsByCell = new Map(this.ports.map(({ port, cell }) => [cell, port]));
    const writes = traps.write.create((cell) =>
      this.note(lines.ofPort(portsByCell.get(cell)!, this.accessTo(cell).written), 0),
    );
    const reads = traps.read.create((cell) => {
      const { used, isMasked } = this.accessTo(cell);
      const bits = isMasked ? used & memory.cells[ACC] : used;
      // A pin that the chip itself holds low tells it nothing.
      const read = lines.ofPort(portsByCell.get(cell)!, bits) & this.levels;
      if (bits !== 0xff) this.tested |= read;
      for (let rest = read; rest !== 0; rest &= rest - 1) this.readCounts[lowestOf(rest)]++;
      if (read !== 0) this.note(0, read);
    });
    for (const { cell } of this.ports) for (const trap of [writes, reads]) trap.arm(cell);
    let { latches } = this;
    pins.watch(
      linesOf(lines.present).map((line) => lines.pins[line]),
      () => {
        // What an instruction has changed, the trap is about to record.
        const before = latches;
        latches = this.latches;
        if (latches !== before) return;
        if (this.levels === this.steps.at(-1)!.levels) this.repeated.clear();
        else this.note(0, 0);
      },
    );
  }

  /** 0 where the chip pulls a line low. */
  private get levels(): number {
    let low = 0;
    for (const { port, drive } of this.ports) low |= this.lines.ofPort(port, drive.low >>> (8 * (port & 3)));
    return ~low;
  }

  private get latches(): number {
    let latches = 0;
    for (const { port, cell } of this.ports) latches |= this.lines.ofPort(port, this.machine.memory.cells[cell]);
    return latches;
  }

  private accessTo(cell: number): Access {
    const { cpu, memory } = this.machine;
    const [pc, port] = [cpu.instructionAddress, cell - SFR];
    const key = (pc << 8) | port;
    let access = this.known.get(key);
    if (!access) {
      const { code } = memory;
      access = {
        written: writtenBits(code, pc, port),
        used: usedBits(code, pc, port),
        isMasked: isMaskedByAccumulator(code, pc),
      };
      this.known.set(key, access);
    }
    return access;
  }

  private note(written: number, read: number): void {
    const { steps, repeated, machine, levels } = this;
    const { nanos } = machine.scheduler;
    const key = 2 * machine.cpu.instructionAddress + Number(read === 0);
    const isSame = levels === steps[steps.length - 1].levels;
    const earlier = isSame ? repeated.get(key) : undefined;
    this.accesses++;
    if (earlier) {
      earlier.read |= read;
      earlier.repeats++;
      earlier.lastNanos = nanos;
      return;
    }
    const step = stepAt(nanos, levels, written, read);
    steps.push(step);
    if (isSame) repeated.set(key, step);
    else if (repeated.size > 0) repeated.clear();
  }
}

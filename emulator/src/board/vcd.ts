import type { Machine } from '../machine';
import type { Level } from '../pins';

/** Letters only: some readers take `#` and `$` for the start of a time or a keyword. */
const SYMBOL_LETTERS = 'ABCDEFGHIJKLMNOPQRSTUVWYacdefghi';

function symbolOf(index: number): string {
  const { length } = SYMBOL_LETTERS;
  return (index < length ? '' : symbolOf(Math.floor(index / length) - 1)) + SYMBOL_LETTERS[index % length];
}

/** Writes waveforms as a Value Change Dump, piece by piece. It remembers nothing but the last levels. */
export class VcdWriter {
  private readonly written: Level[] = [];
  private writtenNanos = -1;
  /** Held back until time moves on, since only the last change of an instant counts. */
  private readonly latest = new Map<number, Level>();
  private latestNanos = -1;

  constructor(
    names: readonly string[],
    private readonly write: (text: string) => void,
  ) {
    const wires = names.map((name, index) => `$var wire 1 ${symbolOf(index)} ${name.replace(/[\s.$]/g, '_')} $end\n`);
    write(
      `$version Probe51 $end\n$timescale 1 ns $end\n$scope module chip $end\n${wires.join('')}` +
        '$upscope $end\n$enddefinitions $end\n',
    );
  }

  /** The level of a wire, by its place among the names, from `nanos` on. Times must not go back. */
  sample(nanos: number, wire: number, level: Level): void {
    if (nanos !== this.latestNanos) this.writeLatest();
    this.latestNanos = nanos;
    this.latest.set(wire, level);
  }

  end(nanos: number): void {
    this.writeLatest();
    if (nanos > this.writtenNanos) this.write(`#${nanos}\n`);
  }

  private writeLatest(): void {
    const { written, latest } = this;
    let changes = '';
    for (const [wire, level] of latest) {
      if (level !== written[wire]) changes += `${level}${symbolOf(wire)}\n`;
      written[wire] = level;
    }
    latest.clear();
    if (changes === '') return;
    this.write(`#${this.latestNanos}\n${changes}`);
    this.writtenNanos = this.latestNanos;
  }
}

/** Dumps every port pin and net from now on. Returns the function that ends the dump. */
export function recordVcd({ pins, scheduler }: Machine, write: (text: string) => void): () => void {
  const wires = new Map(pins.all.map((net, wire) => [net, wire]));
  const writer = new VcdWriter(
    pins.all.map((net) => pins.nameOf(net)),
    write,
  );
  const sample = (net: number): void => writer.sample(scheduler.nanos, wires.get(net)!, pins.level(net));
  const stopListening = pins.changed.listen((net) => wires.has(net) && sample(net));
  pins.all.forEach(sample);
  return () => {
    stopListening();
    writer.end(scheduler.nanos);
  };
}

import { pinName, portPins } from '../chips';
import type { Machine } from '../core';

/** Writes pin waveforms as a Value Change Dump, piece by piece. It remembers nothing but the last levels. */
export class VcdWriter {
  private readonly mask: number;
  private readonly written = { nanos: -1, levels: 0, floating: 0 };
  /** Held back until time moves on, since only the last change of an instant counts. */
  private readonly latest = { nanos: -1, levels: 0, floating: 0 };

  constructor(
    private readonly pins: readonly number[],
    private readonly write: (text: string) => void,
  ) {
    this.mask = pins.reduce((mask, pin) => mask | (1 << pin), 0);
    const wires = pins.map((pin) => `$var wire 1 ${symbolOf(pin)} ${pinName(pin).replace('.', '_')} $end\n`);
    write(
      `$version Probe51 $end\n$timescale 1 ns $end\n$scope module chip $end\n${wires.join('')}` +
        '$upscope $end\n$enddefinitions $end\n',
    );
  }

  /** The state of all pins, as masks, from `nanos` on. Times must not go back. */
  sample(nanos: number, levels: number, floating: number): void {
    const { latest } = this;
    if (nanos !== latest.nanos) this.writeLatest();
    latest.nanos = nanos;
    latest.levels = levels & ~floating;
    latest.floating = floating;
  }

  end(nanos: number): void {
    this.writeLatest();
    if (nanos > this.written.nanos) this.write(`#${nanos}\n`);
  }

  private writeLatest(): void {
    const { written, latest, mask } = this;
    const { nanos, levels, floating } = latest;
    const changed = written.nanos < 0 ? mask : mask & ((levels ^ written.levels) | (floating ^ written.floating));
    if (nanos < 0 || changed === 0) return;
    let text = `#${nanos}\n`;
    for (const pin of this.pins) {
      if (changed & (1 << pin)) text += `${floating & (1 << pin) ? 'z' : (levels >>> pin) & 1}${symbolOf(pin)}\n`;
    }
    this.write(text);
    written.nanos = nanos;
    written.levels = levels;
    written.floating = floating;
  }
}

/** Letters only: some readers take `#` and `$` for the start of a time or a keyword. */
function symbolOf(pin: number): string {
  return 'ABCDEFGHIJKLMNOPQRSTUVWYacdefghi'[pin];
}

/** Dumps every port pin from now on. Returns the function that ends the dump. */
export function recordVcd({ chip, pins, scheduler }: Machine, write: (text: string) => void): () => void {
  const writer = new VcdWriter(portPins(chip), write);
  const sample = (): void => writer.sample(scheduler.nanos, pins.levels, pins.floating);
  const stopListening = pins.changed.listen(sample);
  sample();
  return () => {
    stopListening();
    writer.end(scheduler.nanos);
  };
}

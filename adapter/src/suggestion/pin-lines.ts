/**
 * Which pin each of a recording's 32 lines is. Line 8p + b is pin Pp.b, but the pins that the program uses on P4 and
 * above take the lines of pins that it does not use.
 */
import { findPin, findRegister, pinName, portPins, type Chip } from '@probe51/emulator';
import { LINE_COUNT, has, linesOf, maskOf, range, type Line } from './lines';

/** The chip uses these with no instruction that names them. */
const PERIPHERAL_PINS = ['RXD', 'TXD', 'INT0', 'INT1'];

export interface PortAddress {
  readonly port: number;
  readonly address: number;
}

export function portAddresses(chip: Chip): PortAddress[] {
  return chip.gpio.map(({ number, latch }) => ({ port: number, address: findRegister(chip, latch)!.address }));
}

/** By line. Pins for which no line is left go unwatched. */
function assignLines(chip: Chip, used: readonly number[]): number[] {
  const pins = range(0, LINE_COUNT);
  const needed = [...used, ...PERIPHERAL_PINS.flatMap((name) => findPin(chip, name) ?? [])];
  let spare = ~maskOf(needed.filter((pin) => pin < LINE_COUNT));
  const upperPorts = chip.gpio.map(({ number }) => used.filter((pin) => pin >= LINE_COUNT && pin >> 3 === number));
  // A port that is used as a byte must stay one, so the largest goes first, and to the most room.
  for (const upper of upperPorts.sort((a, b) => b.length - a.length)) {
    const rooms = [0, 8, 16, 24].map((first) => linesOf(spare & (0xff << first)));
    const lines = rooms.sort((a, b) => b.length - a.length).flat();
    for (const [index, line] of lines.slice(0, upper.length).entries()) {
      pins[line] = upper[index];
      spare &= ~(1 << line);
    }
  }
  return pins;
}

export class PinLines {
  /** By line. */
  readonly pins: readonly number[];
  readonly nets: readonly string[];
  /** The lines whose pins the chip has. */
  readonly present: number;
  /** By port, and then by a mask of its bits: their lines. */
  private readonly byPort: (Int32Array | undefined)[] = [];

  /** `used` are the pins that the program's instructions name, in rising order. */
  constructor(
    private readonly chip: Chip,
    used: readonly number[],
  ) {
    this.pins = assignLines(chip, used);
    this.nets = this.pins.map(pinName);
    this.present = maskOf(portPins(chip).map((pin) => this.lineOf(pin)));
    for (const { number } of chip.gpio) {
      const lines = range(8 * number, 8).map((pin) => this.lineOf(pin));
      const masks = range(0, 0x100).map((bits) => maskOf(lines.filter((_, bit) => has(bits, bit))));
      this.byPort[number] = Int32Array.from(masks);
    }
  }

  lineOf(pin: number | undefined): Line | undefined {
    const line = pin === undefined ? -1 : this.pins.indexOf(pin);
    return line < 0 ? undefined : line;
  }

  /** The line of the pin that has a function, such as `TXD`. */
  named(name: string): Line | undefined {
    return this.lineOf(findPin(this.chip, name));
  }

  /** The lines of some bits of a port. */
  ofPort(port: number, bits: number): number {
    return this.byPort[port]?.[bits & 0xff] ?? 0;
  }

  /** The lines of the chip's pins that pass a test. */
  where(test: (pin: number) => boolean): number {
    return maskOf(linesOf(this.present).filter((line) => test(this.pins[line])));
  }
}

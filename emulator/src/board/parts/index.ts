import type { Machine } from '../../core';
import type { PartView } from '../views';
import { attachButton, type Button } from './button';
import { attachHd44780, type Hd44780 } from './hd44780';
import { attachI2cEeprom, type I2cEeprom } from './i2c-eeprom';
import { attachKeypad, keyLabels, type Keypad } from './keypad';
import { attachLed, type Led } from './led';
import type { Socket } from './part';
import { attachSevenSegment, type SevenSegment } from './seven-segment';
import { attachSpiEeprom, type SpiEeprom } from './spi-eeprom';
import { attachWiring, type Wiring } from './wiring';

export { I2C_EEPROMS } from './i2c-eeprom';
export { SPI_EEPROMS } from './spi-eeprom';

/** Pins are given by number. */
export type Part = (Led | Button | Wiring | Keypad | SevenSegment | Hd44780 | I2cEeprom | SpiEeprom) & {
  readonly name?: string;
};

function nameOf(part: Part): string {
  return part.name ?? part.type;
}

/** The labels of the part's keys, by key number. */
export function keysOf(part: Part): readonly string[] {
  if (part.type === 'keypad') return keyLabels(part);
  return part.type === 'button' ? [nameOf(part)] : [];
}

function attachPart(socket: Socket, part: Part): () => PartView {
  const name = nameOf(part);
  const named =
    <View>(view: () => View) =>
    () => ({ name, ...view() });
  switch (part.type) {
    case 'led':
      return named(attachLed(socket, part));
    case 'button':
      return named(attachButton(socket, part, name));
    case 'pullup':
    case 'wire':
      return named(attachWiring(socket, part));
    case 'keypad':
      return named(attachKeypad(socket, part));
    case 'seven-segment':
      return named(attachSevenSegment(socket, part));
    case 'hd44780':
      return named(attachHd44780(socket, part));
    default:
      return named('sda' in part ? attachI2cEeprom(socket, part) : attachSpiEeprom(socket, part));
  }
}

function socketFor(machine: Machine, index: number): Socket {
  return {
    pins: machine.pins,
    now: () => machine.scheduler.nanos,
    keep: (state) => machine.state.keep(`part ${index}`, state),
    onPress: (handler) =>
      machine.onInput('press', ({ part, key, pressed }) => {
        if (part === index) handler(key, pressed);
      }),
    report: (id, message) => machine.report(id, message),
  };
}

/** Returns the function that says what they show. */
export function attachParts(machine: Machine, parts: readonly Part[]): () => PartView[] {
  const viewers = parts.map((part, index) => attachPart(socketFor(machine, index), part));
  return () => viewers.map((view) => view());
}

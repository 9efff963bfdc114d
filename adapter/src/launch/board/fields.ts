/** The kinds of value that a board file holds. */
import { InputError, findPin, pinName, portPins, type Chip } from '@probe51/emulator';
import * as z from 'zod';
import { parseByte, readInteger, suggest } from '../quantities';
import { choice, parsedBy, quantity } from '../schemas';

/** An object that refuses other properties, and names the nearest right one. */
export function record<Shape extends z.ZodRawShape>(shape: Shape): z.ZodObject<Shape, z.core.$strict> {
  return z.strictObject(shape, {
    error: (issue) =>
      issue.code === 'unrecognized_keys'
        ? `unknown property "${issue.keys[0].slice(0, 60)}". ${suggest(issue.keys[0], Object.keys(shape))}`
        : 'expected an object in { }.',
  });
}

export const activeLevel = choice('level', ['low', 'high']);

export const byte = quantity(parseByte);

export function integer(lowest: number, highest: number): z.ZodType<number, string | number> {
  return quantity((typed) => {
    const value = readInteger(typed);
    if (value >= lowest && value <= highest) return value;
    throw new InputError(`expected a whole number from ${lowest} to ${highest}.`);
  });
}

export function parsePin(chip: Chip, typed: string): number {
  const pin = findPin(chip, typed);
  if (pin !== undefined) return pin;
  const functions = chip.pins.flatMap((known) => known.functions).filter((name) => findPin(chip, name) !== undefined);
  const pins = portPins(chip).map(pinName);
  const inSamePort = pins.filter((name) => name.startsWith(typed.slice(0, 2).toUpperCase()));
  // The pins of the port that was meant come first, the highest in front, so that P1.8 is nearest to P1.7.
  const names = new Set([...inSamePort.reverse(), ...pins, ...functions]);
  throw new InputError(`the ${chip.title} has no port pin "${typed.slice(0, 60)}". ${suggest(typed, [...names])}`);
}

/** One pin, or all those of a port, lowest first. */
function parsePins(chip: Chip, typed: string): number[] {
  const port = /^p(\d)$/i.exec(typed.trim())?.[1];
  const pins = portPins(chip).filter((pin) => String(pin >> 3) === port);
  return pins.length > 0 ? pins : [parsePin(chip, typed)];
}

export function pinField(chip: Chip): z.ZodType<number, string> {
  return z
    .string('expected a pin, such as "P1.4".')
    .meta({ examples: portPins(chip).map(pinName) })
    .transform(parsedBy((typed) => parsePin(chip, typed)));
}

/** `wanted` says in words which numbers of pins `fits` accepts. */
export function pinListField(
  chip: Chip,
  wanted: string,
  fits: (count: number) => boolean,
): z.ZodType<number[], string | string[]> {
  return z
    .union(
      [z.string(), z.array(z.string())],
      'expected a list of pins, such as ["P1.4", "P1.5"], or a port, such as "P1".',
    )
    .transform(
      parsedBy((typed) => {
        const pins = [typed].flat().flatMap((name) => parsePins(chip, name));
        if (!fits(pins.length)) throw new InputError(`expected ${wanted}, not ${pins.length}.`);
        return pins;
      }),
    );
}

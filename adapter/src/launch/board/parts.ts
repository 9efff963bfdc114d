/** How each kind of part is written in a board file. */
import { I2C_EEPROMS, InputError, SPI_EEPROMS, pinName, type Chip, type Part } from '@probe51/emulator';
import * as z from 'zod';
import { suggest } from '../quantities';
import { choice, parsedBy } from '../schemas';
import { activeLevel, integer, pinField, pinListField, record } from './fields';

const I2C_TYPES = Object.keys(I2C_EEPROMS) as (keyof typeof I2C_EEPROMS)[];
const SPI_TYPES = Object.keys(SPI_EEPROMS) as (keyof typeof SPI_EEPROMS)[];
const PIN_PROPERTIES = new Set('pin pins segments digits rs rw e data scl sda cs sck mosi miso'.split(' '));

/** Takes `AT24C02`, `24LC256` and `25AA040A` for the parts that they are. */
function withPlainType(part: unknown): unknown {
  if (typeof part !== 'object' || part === null || !('type' in part) || typeof part.type !== 'string') return part;
  const type = part.type
    .trim()
    .toLowerCase()
    .replace(/^(?:at|cat|m)?24(?:c|lc|aa|fc)(\d+)[a-d]?$/, '24c$1')
    .replace(/^(?:at|cat)?25(?:c|lc|aa)?(\d+)[a-d]?$/, '25lc$1');
  return { ...part, type };
}

function checkPart(part: Part): Part {
  const isKeypad = part.type === 'keypad';
  const pins = isKeypad
    ? [...part.rows, ...part.columns]
    : Object.entries(part).flatMap(([property, value]) => (PIN_PROPERTIES.has(property) ? (value as number[]) : []));
  const twice = pins.find((pin, index) => pins.indexOf(pin) !== index);
  if (twice !== undefined)
    throw new InputError(`${pinName(twice)} is used twice in this part. Give each line its own pin.`);
  if (isKeypad && part.labels && part.labels.length !== part.rows.length * part.columns.length) {
    throw new InputError(`"labels" must name all ${part.rows.length * part.columns.length} keys, row by row.`);
  }
  if (part.type === 'hd44780' && (part.columns ?? 16) * (part.rows ?? 2) > 80) {
    throw new InputError('an HD44780 shows at most 80 characters. Give it fewer rows or columns.');
  }
  return part;
}

export function partSchema(chip: Chip): z.ZodType<Part> {
  const pin = pinField(chip);
  const upToEight = pinListField(chip, '1 to 8 pins', (count) => count >= 1 && count <= 8);
  const name = z.string().max(40).optional().describe('What the panel calls it.');
  const color = choice('color', ['red', 'green', 'yellow', 'blue', 'orange', 'white'])
    .optional()
    .describe('Default: red.');
  const kinds = [
    record({
      type: z.literal('led'),
      pin,
      active: activeLevel.optional().describe('The level that lights it. Default: low.'),
      color,
      name,
    }),
    record({
      type: z.literal('button'),
      pin,
      active: activeLevel.optional().describe('The level while it is pressed. Default: low.'),
      name,
    }),
    record({
      type: z.literal('pullup'),
      pin: pinListField(chip, 'at least one pin', (count) => count >= 1).describe('A pin, a list of pins or a port.'),
      name,
    }).transform(({ pin, ...rest }) => ({ ...rest, pins: pin })),
    record({
      type: z.literal('wire'),
      pins: pinListField(chip, 'at least two pins', (count) => count >= 2).describe('The pins that it joins.'),
      name,
    }),
    record({
      type: z.literal('keypad'),
      rows: upToEight.describe('Top to bottom.'),
      columns: upToEight.describe('Left to right.'),
      labels: z
        .union([z.string(), z.array(z.string())], 'expected a list of labels, or a string with one character a key.')
        .transform((labels) => [...labels])
        .optional()
        .describe('The keys, row by row: a list, or one character each. Default: those of a telephone.'),
      name,
    }),
    record({
      type: z.literal('seven-segment'),
      segments: pinListField(chip, '7 or 8 pins', (count) => count === 7 || count === 8).describe(
        'The pins of segments a to g and perhaps the point, or a port.',
      ),
      digits: upToEight.optional().describe('The pins that select multiplexed digits, left to right.'),
      active: activeLevel.optional().describe('The level that lights a segment. Default: low (common anode).'),
      digitsActive: activeLevel
        .optional()
        .describe('The level that selects a digit. Default: the opposite of "active".'),
      color,
      name,
    }),
    record({
      type: z.literal('hd44780'),
      rs: pin,
      rw: pin.optional().describe('Leave it out if R/W is tied to ground.'),
      e: pin,
      data: pinListField(chip, '4 or 8 pins', (count) => count === 4 || count === 8).describe(
        'D0 to D7, D4 to D7, or a port.',
      ),
      columns: integer(1, 40).optional().describe('Default: 16.'),
      rows: integer(1, 4).optional().describe('Default: 2.'),
      name,
    }),
    record({
      type: z.enum(I2C_TYPES),
      scl: pin,
      sda: pin,
      address: integer(0, 7).optional().describe('How A2, A1 and A0 are strapped, from 0 to 7. Default: 0.'),
      name,
    }),
    record({ type: z.enum(SPI_TYPES), cs: pin, sck: pin, mosi: pin, miso: pin, name }),
  ] as const;

  const types = kinds.flatMap((kind) => [...kind._zod.propValues.type] as string[]);
  const anyKind = z.discriminatedUnion('type', kinds, {
    error: ({ input }) => {
      const type = (input as { type?: unknown } | null)?.type;
      if (typeof type !== 'string') return `expected a part with a "type": one of ${types.join(', ')}.`;
      return `unknown part type "${type.slice(0, 60)}". ${suggest(type, types)}`;
    },
  });
  return z.preprocess(withPlainType, anyKind.transform(parsedBy(checkPart)));
}

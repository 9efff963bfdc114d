import {
  CHIPS,
  DEFAULT_CHIP,
  InputError,
  keysOf,
  type Assumptions,
  type Chip,
  type Input,
  type Part,
  type Stimulus,
} from '@probe51/emulator';
import * as z from 'zod';
import { parseChoice, parseDuration, parseVolts, suggest } from '../quantities';
import { parsedBy, quantity, toJsonSchema } from '../schemas';
import { byte, integer, pinField, record } from './fields';
import { partSchema } from './parts';

const MOST_PARTS = 256;
const MOST_STIMULI = 200_000;
const LEVELS = { 0: 0, 1: 1, z: 'z', low: 0, high: 1 } as const;

export interface BoardFile {
  readonly parts: readonly Part[];
  readonly stimuli: readonly Stimulus[];
  readonly assume?: Partial<Assumptions>;
}

/** A key is named by its label, which only the parts can resolve. */
type Action = Input | { readonly kind: 'key'; readonly label: string; readonly pressed: boolean };

function stimulusSchema(chip: Chip): z.ZodType<{ nanos: number; action: Action }> {
  const key = quantity(String).optional();
  return record({
    at: quantity(parseDuration).describe('The emulated time since power-on, such as "2ms".'),
    pin: pinField(chip).optional().describe('The pin that gets "level" or "volts".'),
    level: quantity((typed) => LEVELS[parseChoice(String(typed), 'level', Object.keys(LEVELS) as 'z'[])])
      .meta({ examples: [0, 1, 'z'] })
      .optional()
      .describe('Drives the pin to 0 or 1, or lets go of it with "z".'),
    volts: quantity(parseVolts).optional().describe('Applies this voltage to the pin.'),
    vdd: quantity(parseVolts).optional().describe('Sets the supply voltage.'),
    uart: z
      .union([z.string(), z.array(byte)], 'expected text or a list of bytes.')
      .optional()
      .describe('Text, or a list of bytes, typed at the terminal.'),
    press: key.describe("Presses the button with this name, or the keypad's key with this label."),
    release: key.describe('Lets go of a button or key.'),
  }).transform(
    parsedBy(({ at, pin, level, volts, vdd, uart, press, release }) => {
      const actions: Action[] = [];
      if ((pin === undefined) !== (level === undefined && volts === undefined)) {
        throw new InputError('"pin" goes together with "level" or "volts". Add the one that is missing.');
      }
      if (level !== undefined) actions.push({ kind: 'pin', pin: pin!, level });
      if (volts !== undefined) actions.push({ kind: 'volts', pin: pin!, volts });
      if (vdd !== undefined) actions.push({ kind: 'vdd', volts: vdd });
      if (uart !== undefined) actions.push({ kind: 'uart', bytes: [...Buffer.from(uart)] });
      if (press !== undefined) actions.push({ kind: 'key', label: press, pressed: true });
      if (release !== undefined) actions.push({ kind: 'key', label: release, pressed: false });
      if (actions.length === 1) return { nanos: at, action: actions[0] };
      throw new InputError(
        'a stimulus does one thing. Give it one of "level", "volts", "vdd", "uart", "press" and "release".',
      );
    }),
  );
}

function toInput(action: Action, parts: readonly Part[]): Input {
  if (action.kind !== 'key') return action;
  const keys = parts.flatMap((owner, part) => keysOf(owner).map((label, key) => ({ label, part, key })));
  const found = keys.filter(({ label }) => label.toLowerCase() === action.label.toLowerCase());
  if (found.length === 1) return { kind: 'press', part: found[0].part, key: found[0].key, pressed: action.pressed };
  const name = action.label.slice(0, 60);
  if (found.length > 1)
    throw new InputError(`several buttons or keys are called "${name}". Give them names of their own.`);
  const cure =
    keys.length > 0
      ? suggest(
          name,
          keys.map(({ label }) => label),
        )
      : 'Add one to "parts".';
  throw new InputError(`no button or key is called "${name}". ${cure}`);
}

export function boardSchema(chip: Chip): z.ZodType<BoardFile> {
  const list = <Item>(item: z.ZodType<Item>, most: number): z.ZodType<Item[]> =>
    z.array(item, 'expected a list in [ ].').max(most, `expected at most ${most} entries.`).default([]);
  return record({
    $schema: z.string().optional(),
    parts: list(partSchema(chip), MOST_PARTS).describe('What is wired to the pins.'),
    stimuli: list(stimulusSchema(chip), MOST_STIMULI).describe('What happens to the chip, and when.'),
    assume: record({
      floatingLevel: integer(0, 1)
        .transform((level) => level as 0 | 1)
        .optional()
        .describe('What a floating pin reads. Default: 1.'),
      movxUsesP2: z
        .boolean('expected true or false.')
        .optional()
        .describe(
          'Whether MOVX @Ri takes its high address byte from P2 on a chip without an external bus. Default: false.',
        ),
    })
      .optional()
      .describe('Choices for behaviour that no document settles.'),
  }).transform(({ parts, stimuli, assume }, context) => ({
    parts,
    stimuli: stimuli.map(({ nanos, action }, index) => ({
      nanos,
      input: parsedBy(() => toInput(action, parts), ['stimuli', index])(action, context),
    })),
    assume,
  }));
}

/** For editors. It offers the pins of every chip, since a board file names none. */
export function boardJsonSchema(): z.core.JSONSchema.JSONSchema {
  const anyChip = {
    ...DEFAULT_CHIP,
    pins: [...new Map(CHIPS.flatMap(({ pins }) => pins).map((pin) => [pin.name, pin])).values()],
  };
  return {
    title: 'Probe51 board',
    ...toJsonSchema(boardSchema(anyChip)),
    allowComments: true,
    allowTrailingCommas: true,
  };
}

/** The attributes of a `launch` request. The extension's manifest is made from this schema. */
import { CHIPS, InputError } from '@probe51/emulator';
import * as z from 'zod';
import { ALL_CHECK_IDS } from '../checks/all-ids';
import { CHECK_LEVELS } from '../checks/ids';
import { BUILD_MODES, DIALECTS } from './options';
import { parseBaud, parseByte, parseConfig, parseDefine, parseFrequency, parseSpeed, parseTcpPort } from './quantities';
import { choice, formatPath, parsedBy, quantity, toJsonSchema } from './schemas';

type TypedConfig = string | string[] | Record<string, string | number>;

function readConfig(typed: TypedConfig): Record<string, number> {
  if (typeof typed === 'string' || Array.isArray(typed)) return parseConfig([typed].flat().join(' '));
  return Object.fromEntries(Object.entries(typed).map(([name, value]) => [name.toUpperCase(), parseByte(value)]));
}

function readDefines(typed: string[] | Record<string, string | number>): Record<string, string> {
  const written = Array.isArray(typed) ? typed : Object.entries(typed).map(([name, value]) => `${name}=${value}`);
  return Object.fromEntries(written.flatMap((define) => Object.entries(parseDefine(define))));
}

const path = z.string('expected the path of a file.').min(1, 'expected the path of a file.');

const launchSchema = z.object({
  program: path.describe(
    'The firmware: any source or header of a program, its project file or folder, or a built image (.hex, .ihx, .bin, ' +
      'a Keil object file).',
  ),
  chip: z
    .union([z.string(), z.number()], 'expected the name of a chip.')
    .meta({ examples: CHIPS.map(({ name }) => name) })
    .transform(String)
    .optional()
    .describe('The chip. Default: what the sources or the project name or imply, else p89lpc9321.'),
  clock: quantity(parseFrequency)
    .optional()
    .describe(
      'The crystal, such as "12MHz". On an LPC900 whose image has no UCFG1 it also selects that crystal. ' +
        'Default: what the sources or the project state, else 11.0592 MHz on classic chips.',
    ),
  config: z
    .union(
      [z.record(z.string(), z.union([z.string(), z.number()])), z.array(z.string()), z.string()],
      'expected configuration bytes, such as { "UCFG1": "0xE3" }.',
    )
    .transform(parsedBy(readConfig))
    .optional()
    .describe('Configuration bytes, over those in the image, such as { "UCFG1": "0xE3" }.'),
  eeprom: path
    .optional()
    .describe('The file that keeps the EEPROM between launches: raw, or Intel HEX if named so. Created if missing.'),
  board: path
    .optional()
    .describe(
      'The file of parts and stimuli around the chip, or a ready board: edsim51 or stc89c52-trainer. Default: board.json beside the program.',
    ),
  baud: quantity(parseBaud).optional().describe("The terminal's rate. Default: it follows the chip's UART."),
  serialPort: quantity(parseTcpPort)
    .optional()
    .describe('Offers the UART on this TCP port of 127.0.0.1, for outside tools.'),
  speed: quantity(parseSpeed)
    .prefault(1)
    .describe('Emulated time per wall-clock time: 1 is real time, 0.1 a tenth of it, "max" as fast as possible.'),
  checks: choice('level of checks', CHECK_LEVELS)
    .prefault('all')
    .describe('Which mistakes of the firmware are reported.'),
  disabledChecks: z
    .array(choice('check', ALL_CHECK_IDS))
    .optional()
    .describe('Checks that are not to report anything.'),
  accelerate: z
    .boolean()
    .default(true)
    .describe('Translate hot code to WebAssembly. Without it the results are the same, only slower.'),
  stopOnEntry: z.boolean().default(false).describe('Stop before the program starts.'),
  noDebug: z.boolean().default(false).describe('Run without stopping at breakpoints.'),
  sourceMap: z
    .record(z.string(), z.string())
    .optional()
    .describe('Maps folders named in the debug information to folders on this computer.'),
  sources: z.array(z.string()).optional().describe('Further source files of the program.'),
  defines: z
    .union(
      [z.record(z.string(), z.union([z.string(), z.number()])), z.array(z.string())],
      'expected names and their values, such as { "BOARD": 2 }.',
    )
    .transform(parsedBy(readDefines))
    .optional()
    .describe('Names that are defined before the first line, beside those of the project, such as { "BOARD": 2 }.'),
  includePaths: z
    .array(z.string(), 'expected a list of folders.')
    .optional()
    .describe('Further folders in which includes are looked for.'),
  target: z.string().optional().describe("One of the project file's targets. Default: its current or first one."),
  build: choice('way to build', BUILD_MODES)
    .optional()
    .describe('"never" runs the image that is there; "keil" and "sdcc" build with those tools. Default: "auto".'),
  keilPath: z.string().optional().describe("Keil's UV4.exe or folder. Default: the setting probe51.keilPath."),
  sdccPath: z.string().optional().describe("SDCC's program or folder. Default: the setting probe51.sdccPath."),
  symbols: path
    .optional()
    .describe("An image's debug information: SDCC's .cdb, or Keil's object or map. Default: what lies beside it."),
  start: z
    .union([z.string(), z.number()], 'expected an address or a label.')
    .transform(String)
    .optional()
    .describe(
      'Where the program starts, such as "0x2000". Default: 0, or the origin of a program that is linked above a monitor.',
    ),
  sdccArgs: z.array(z.string()).optional().describe('Further arguments for SDCC, when the program is a .c file.'),
  dialect: choice('dialect', DIALECTS)
    .optional()
    .describe('The dialect of an assembly source. Default: recognised from the source.'),
  trace: z
    .union([z.boolean(), path], 'expected true, false or the path of a file.')
    .meta({ examples: ['${workspaceFolder}/trace.log'] })
    .optional()
    .describe(
      'Logs the messages between the editor and the debugger, for a report of a fault: to a temporary file if true, ' +
        'or to the file that is named. The Debug Console says where.',
    ),
});

/** As in a launch configuration. */
export type WrittenLaunchAttributes = z.input<typeof launchSchema>;

/** Fit for `openTarget`. */
export type LaunchAttributes = z.output<typeof launchSchema>;

/** Attributes that are not ours are dropped, since editors add their own. */
export function parseLaunchAttributes(attributes: unknown): LaunchAttributes {
  const result = launchSchema.safeParse(attributes ?? {});
  if (result.success) return result.data;
  const [issue] = result.error.issues;
  throw new InputError(`launch attribute "${formatPath(issue.path)}": ${issue.message}`);
}

/** `properties` and `required` are what a manifest's `configurationAttributes.launch` holds. */
export function launchJsonSchema(): z.core.JSONSchema.JSONSchema {
  return toJsonSchema(launchSchema);
}

import { extname, resolve } from 'node:path';
import { DEFAULT_CHIP, InputError, hexDigits, requireChip, type Chip } from '@probe51/emulator';
import type { DialectName } from '@probe51/assembler';
import type { Build } from './build';
import { readInput } from './errors';
import { Image } from './image';
import { parseIntelHex } from './intel-hex';
import { Program } from './program';
import { NO_DEBUG_INFO } from './symbols';
import { textOf } from './text';

export interface LoadOptions {
  readonly chip?: string;
  readonly dialect?: DialectName;
  /** Further sources of the same program. */
  readonly sources?: readonly string[];
  readonly sdccArgs?: readonly string[];
  /** From the start of a path in the debug information to the folder where those files are now. */
  readonly sourceMap?: Readonly<Record<string, string>>;
}

const ASSEMBLY_EXTENSIONS = ['.asm', '.a51', '.s', '.src'];

/** LPC900 images carry the configuration bytes from this address on, in the order of their index. */
const CONFIG_ADDRESS = 0xfff0;
const CONFIG_NAMES = [
  'UCFG1',
  'UCFG2',
  'BOOTVEC',
  'BOOTSTAT',
  '',
  '',
  '',
  '',
  ...[...'01234567'].map((n) => `SEC${n}`),
];

async function build(path: string, chip: Chip | undefined, options: LoadOptions): Promise<Build> {
  const bytes = readInput(path);
  const extension = extname(path).toLowerCase();
  const others = options.sources?.map((source) => resolve(source)).filter((source) => source !== path);
  if (ASSEMBLY_EXTENSIONS.includes(extension)) {
    return (await import('./assembly')).buildAssembly(path, chip, options.dialect, others);
  }
  const choice = { chip: chip ?? DEFAULT_CHIP, reason: 'nothing names a chip' };
  return { segments: parseIntelHex(await textOf(bytes), path), debug: NO_DEBUG_INFO, choice, warnings: [] };
}

function takeConfig(image: Image): Record<string, number> {
  const bytes = CONFIG_NAMES.map((name, index) => [name, image.take(CONFIG_ADDRESS + index)] as const);
  return Object.fromEntries(bytes.flatMap(([name, byte]) => (name && byte !== undefined ? [[name, byte]] : [])));
}

/** From a source or an image to a program. Sources are built without leaving anything in their folder. */
export async function loadProgram(file: string, options: LoadOptions = {}): Promise<Program> {
  const path = resolve(file);
  const named = options.chip === undefined ? undefined : requireChip(options.chip);
  const { debug, choice, warnings, ...built } = await build(path, named, options);
  const { chip } = choice;
  const image = Image.of(built.segments);
  const config = chip.flash ? takeConfig(image) : {};
  const { segments } = image;
  const last = segments.at(-1);
  if (!last) throw new InputError('there is no code in it. Name the main source, or the image built from it.', path);
  const end = last.address + last.bytes.length;
  if (end > chip.sizes.code) {
    throw new InputError(
      `the image reaches ${hexDigits(end - 1, 4)}h, but the ${chip.title}'s flash ends at ` +
        `${hexDigits(chip.sizes.code - 1, 4)}h. Name the chip that it was built for (--chip, or "chip" in launch.json).`,
      path,
    );
  }
  const chipReason = named ? 'the chip setting names it' : choice.reason;
  return new Program({ path, chip, chipReason, segments, config, debug, warnings });
}

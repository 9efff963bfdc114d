import { InputError, formatFrequency, type Chip } from '@probe51/emulator';
import type { TargetOptions } from './options';
import { suggest } from './quantities';

const FOSC = 0b111;
const INTERNAL_OSCILLATORS = [0b011, 0b100];

function checkNames(chip: Chip, names: readonly string[]): void {
  const { flash, sizes, title } = chip;
  for (const name of names) {
    if (!flash)
      throw new InputError(`the ${title} has no configuration bytes. Remove ${name}, or choose another chip.`);
    const sectors = Array.from({ length: sizes.code / flash.sectorSize }, (_, sector) => `SEC${sector}`);
    const known = [...Object.keys(flash.factoryConfig), ...sectors];
    if (!known.includes(name))
      throw new InputError(`the ${title} has no configuration byte ${name}. ${suggest(name, known)}`);
  }
}

/** The configuration bytes to start with, and whatever is odd about them and the crystal. */
export function configure(
  chip: Chip,
  inImage: Readonly<Record<string, number>>,
  { clock, config: given = {} }: TargetOptions,
): { config: Record<string, number>; warnings: string[] } {
  checkNames(chip, Object.keys(given));
  const config = { ...inImage, ...given };
  const warnings: string[] = [];
  if (clock === undefined) return { config, warnings };
  if (clock > chip.maxClock) {
    warnings.push(
      `${formatFrequency(clock)} is above the ${formatFrequency(chip.maxClock)} that the ${chip.title} is made for.`,
    );
  }
  // Without UCFG1 the machine selects the crystal by itself.
  if ('UCFG1' in config && INTERNAL_OSCILLATORS.includes(config.UCFG1 & FOSC)) {
    warnings.push(
      `UCFG1 selects an internal oscillator, so the CPU does not start on the ${formatFrequency(clock)} crystal.`,
    );
  }
  return { config, warnings };
}

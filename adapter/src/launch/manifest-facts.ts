import { DIALECT_NAMES } from '@probe51/assembler';
import { CHIPS } from '@probe51/emulator';
import { launchJsonSchema } from './attributes';
import { boardJsonSchema } from './board/schema';

/** What scripts/package.mjs writes into the extension's manifest. */
export function manifestFacts(): { launch: object; board: object; chips: string[]; dialects: readonly string[] } {
  return {
    launch: launchJsonSchema(),
    board: boardJsonSchema(),
    chips: CHIPS.map(({ name }) => name),
    dialects: DIALECT_NAMES,
  };
}

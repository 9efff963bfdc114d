/** Notices that a program uses another part's registers, and chooses that part or a stand-in for it. */
import {
  familiesWith,
  familyOf,
  isStandIn,
  typicalChipOf,
  withInertRegisters,
  type FamilyRegister,
} from '@probe51/assembler/chips';
import { CHIPS, hexDigits, type Chip } from '@probe51/emulator';
import type { ChipChoice } from './build';
import type { Program } from './program';
import { isExplainedBy } from './project-device';
import { reachableInstructions } from './reachable';
import { accessedSfrs, declaredSfrs, hasSfr } from './sfr-use';
import { listed } from './stand-in-notice';

/** Fewer addresses that no family explains may be slips, which a check reports. */
const SIGNS_OF_ANOTHER_PART = 3;
const MOST_LISTED = 3;

/** The family's typical chip may lack a UART or a timer that one of these has. */
function siblingsOf(chip: Chip): Chip[] {
  const family = familyOf(chip);
  return CHIPS.filter((other) => family && familyOf(other) === family);
}

/** A better choice for a program that uses SFRs which its chip lacks, if there is one. `device` is its project's. */
export function chipForForeignSfrs(program: Program, device: Chip | undefined): ChipChoice | undefined {
  const { chip, tool, provenance } = program;
  const { choice } = provenance;
  const declared = declaredSfrs(program.variables)
    .filter(({ address }) => !hasSfr(chip, address))
    .map(({ name, address }): [string, number] => [name.toUpperCase(), address]);
  if (!isStandIn(chip) && (chip.flash || (declared.length === 0 && !choice.isGuess))) return undefined;

  const instructions = reachableInstructions(program);
  const [read, written] = [new Set(accessedSfrs(instructions, 'reads')), new Set(accessedSfrs(instructions, 'writes'))];
  const named = declared.filter(([, address]) => read.has(address) || written.has(address));
  // In assembly, an address that is only read and has no name is most often a constant that has lost its #.
  const bare = [...written, ...(tool === 'assembler' ? [] : read)].filter((address) => !hasSfr(chip, address));
  const rows = [...new Set([...named.map(([, address]) => address), ...bare])].map((address): FamilyRegister => {
    const name = named.find(([, at]) => at === address)?.[0] ?? `SFR_${hexDigits(address)}`;
    return { names: [name], address };
  });
  if (rows.length === 0) return undefined;
  if (isStandIn(chip)) return { ...choice, chip: withInertRegisters(chip, rows) };

  const families = familiesWith(named);
  // Assembly that puts its variables above 7Fh looks the same, and is a mistake.
  if (families.length === 0 && (tool === 'assembler' || rows.length < SIGNS_OF_ANOTHER_PART)) return undefined;
  const uses = `it uses ${listed(
    rows.map(({ names }) => names[0]),
    MOST_LISTED,
  )}`;
  const candidates = families.map(typicalChipOf);
  const likeliest = candidates.length === 1 ? candidates : candidates.filter((other) => !isStandIn(other));
  const [only] = likeliest;
  const end = Math.max(...program.segments.map(({ address, bytes }) => address + bytes.length));
  if (likeliest.length === 1 && isStandIn(only)) {
    return { chip: withInertRegisters(only, rows), reason: `${uses}, as the ${only.part} has` };
  }
  const fits = (other: Chip): boolean => end <= other.sizes.code && rows.every(({ address }) => hasSfr(other, address));
  const fitting = likeliest.length === 1 ? [only, ...siblingsOf(only)].find(fits) : undefined;
  const addresses = rows.map(({ address }) => address);
  if (fitting && !(device && isExplainedBy(device, { kind: 'used', chip: fitting, addresses })))
    return { chip: fitting, reason: uses };
  return { ...choice, chip: withInertRegisters(chip, rows) };
}

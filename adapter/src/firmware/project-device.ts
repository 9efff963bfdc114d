/** The part that a project names, and when the program itself speaks louder. Projects often name a generic part. */
import { basename } from 'node:path';
import { familyOf, findPart, nearestChip } from '@probe51/assembler/chips';
import { requireChip, type Chip } from '@probe51/emulator';
import type { Project } from '../project/project';
import type { ChipChoice } from './build';

/** What in a program speaks for `chip`. */
export type ChipEvidence =
  | {
      readonly kind: 'declared';
      readonly chip: Chip;
      /** The chip whose header it includes, and the one closest to the SFRs that it declares. */
      readonly ofHeader?: Chip;
      readonly ofSfrs?: Chip;
    }
  | {
      readonly kind: 'used';
      readonly chip: Chip;
      /** The SFRs that its instructions use, and that only `chip` has. */
      readonly addresses: readonly number[];
    };

const [I8051, I8052] = ['8051', '8052'].map(requireChip);
/** The register groups whose drivers are often copied from another family, since the rest works without them. */
const BORROWED_DRIVERS: readonly string[] = ['EEPROM'];

export function chipOfProject({ device, path, statedIn = path }: Project): ChipChoice | undefined {
  if (device === undefined) return undefined;
  const chip = findPart(device);
  const naming = `${basename(statedIn)} names the ${device}`;
  return chip ? { chip, reason: naming } : { chip: nearestChip(device), reason: `${naming}, and this is the nearest` };
}

/** Whether the evidence is to be expected in a program for `device` too. */
export function isExplainedBy(device: Chip, evidence: ChipEvidence): boolean {
  const { chip } = evidence;
  if (evidence.kind === 'used') {
    // A core of the wrong speed would spoil every delay, so it takes more than a borrowed driver to change it.
    const groups = chip.registers.flatMap(({ address, group }) => (evidence.addresses.includes(address) ? group : []));
    return chip.clocksPerCycle !== device.clocksPerCycle && groups.every((group) => BORROWED_DRIVERS.includes(group));
  }
  const { ofHeader, ofSfrs } = evidence;
  const family = familyOf(device);
  return (
    // Programs for every chip include the 8051's header.
    chip === I8051 ||
    // Such as reg52.h and one more line for the AT89S52's watchdog.
    (chip === I8052 && device !== I8052 && device === ofSfrs) ||
    // One header serves a whole family, and the 8052's serves any part that extends it.
    (family !== undefined && (familyOf(chip) === family || (!device.flash && (ofHeader ?? I8052) === I8052)))
  );
}

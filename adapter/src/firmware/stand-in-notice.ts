/** Says what a stand-in does differently from the part that the program is for. */
import { isStandIn, namesOfFamily, type FamilyRegister, type StandIn } from '@probe51/assembler/chips';
import type { Program } from './program';
import { reachableInstructions } from './reachable';
import { accessedSfrs } from './sfr-use';

const MOST_LISTED = 16;

export function listed(items: readonly string[], most: number): string {
  const more = items.length > most ? ` and ${items.length - most} more` : '';
  return items.slice(0, most).join(', ') + more;
}

function describeTiming({ family, clocksPerCycle, title }: StandIn): string {
  if (!family) return `Its instructions take ${clocksPerCycle} clocks or more, and the part may be faster.`;
  if (family.clocks >= clocksPerCycle) return '';
  return (
    `Its shortest instructions take ${family.clocks} ${family.clocks === 1 ? 'clock' : 'clocks'} and the ${title}'s ` +
    `${clocksPerCycle}, so delay loops take longer here.`
  );
}

function describeMissing({ family, inert }: StandIn, used: ReadonlySet<number>): string {
  const rows = family ? namesOfFamily(family).rows : [];
  const missing = rows.filter(({ address, peripheral }) => peripheral && inert.some((own) => own.address === address));
  const peripherals = (some: readonly FamilyRegister[]): string[] => [...new Set(some.map((row) => row.peripheral!))];
  const needed = [
    ...peripherals(missing.filter(({ address }) => used.has(address))),
    ...inert
      .filter(({ address }) => used.has(address) && !missing.some((row) => row.address === address))
      .map(({ name }) => name),
  ];
  const others = peripherals(missing).filter((name) => !needed.includes(name));
  if (needed.length + others.length === 0) return `Whatever it adds to that chip is missing.`;
  return [
    needed.length > 0 ? `Missing, and used by this program: ${listed(needed, MOST_LISTED)}.` : '',
    others.length > 0 ? `${needed.length > 0 ? 'Also missing' : 'Missing'}: ${others.join(', ')}.` : '',
    'Their registers keep what is written, and do nothing else.',
  ].join(' ');
}

/** The one notice for a program that runs on a stand-in. */
export function standInNotice(program: Program): string | undefined {
  const { chip } = program;
  if (!isStandIn(chip)) return undefined;
  const instructions = reachableInstructions(program);
  const used = new Set([...accessedSfrs(instructions, 'reads'), ...accessedSfrs(instructions, 'writes')]);
  const opening = chip.part
    ? `The ${chip.part} is not emulated, so the ${chip.title} stands in for it.`
    : `The program is for a part with more registers, and the ${chip.title} stands in for it.`;
  return [opening, describeTiming(chip), describeMissing(chip, used), chip.family?.caveat ?? '']
    .join(' ')
    .replace(/ +/g, ' ')
    .trim();
}

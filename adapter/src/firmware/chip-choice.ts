/** Recognises the chip from what a project already holds. */
import { chipOfFile, findPart } from '@probe51/assembler/chips';
import { DEFAULT_CHIP, TYPICAL_CHIPS, findChip, findRegister, requireChip, type Chip } from '@probe51/emulator';
import { fileNameOf } from '../files/paths';
import type { Project } from '../project/project';
import type { ChipChoice } from './build';
import { chipOfProject, isExplainedBy } from './project-device';
import type { Variable } from './symbols';

export interface ChipClues {
  readonly headers: readonly string[];
  /** The program's own variables; those that are SFRs count. */
  readonly variables: readonly Variable[];
}

const NO_CLUE: ChipChoice = { chip: DEFAULT_CHIP, reason: 'the default: nothing names a chip', isGuess: true };

const [I8051, I8052] = ['8051', '8052'].map(requireChip);
/** Fewer SFRs than this are what a program uses, not a whole header. */
const WHOLE_HEADER = 20;
const CLOSE_FIT = 0.9;

/** Headers do not tell these apart, and the larger runs the firmware of both. */
const LARGER: Readonly<Record<string, string>> = {
  p89lpc930: 'p89lpc931',
  p89lpc933: 'p89lpc934',
  p89lpc935: 'p89lpc936',
  p89lpc9331: 'p89lpc9341',
};

function orLarger(chip: Chip): Chip {
  return (chip.name in LARGER ? findChip(LARGER[chip.name]) : undefined) ?? chip;
}

function fromHeaders(headers: readonly string[]): ChipChoice | undefined {
  const choices = headers.map(fileNameOf).flatMap((header) => {
    const [part, number] = /(?:lpc|^reg)(9\d{2,3}(?:a1)?)/i.exec(header) ?? [];
    const chip = part ? findPart(`lpc${number}`) : chipOfFile(header.replace(/^io/i, ''));
    if (chip) return [{ chip: orLarger(chip), reason: `the source includes ${header}` }];
    return [];
  });
  // A vendor's header may include the 8051's or the 8052's.
  return (
    choices.find(({ chip }) => chip !== I8051 && chip !== I8052) ??
    choices.find(({ chip }) => chip !== I8051) ??
    choices[0]
  );
}

function fromSfrs(variables: readonly Variable[]): ChipChoice | undefined {
  const declared = new Map<string, number>();
  for (const { name, location } of variables) {
    if (location.kind !== 'static' || (location.space !== 'direct' && location.space !== 'xdata')) continue;
    if (location.address >= (location.space === 'direct' ? 0x80 : 0xff00)) declared.set(name, location.address);
  }
  if (declared.size === 0) return undefined;
  const known = (chip: Chip): string[] =>
    [...declared].filter(([name, address]) => findRegister(chip, name)?.address === address).map(([name]) => name);
  const most = Math.max(...TYPICAL_CHIPS.map((chip) => known(chip).length));
  const fitting = TYPICAL_CHIPS.filter((chip) => known(chip).length === most);
  const smallest = fitting.reduce((a, b) => (b.registers.length < a.registers.length ? b : a));
  if (declared.size >= WHOLE_HEADER && most >= WHOLE_HEADER) {
    // Many parts without a description share some names with an LPC900, but they are classic at heart.
    const chip = most >= CLOSE_FIT * declared.size ? orLarger(smallest) : I8052;
    return { chip, reason: `the program's SFRs are closest to those of the ${chip.title}` };
  }
  if (fitting.includes(DEFAULT_CHIP)) return undefined;
  const chip = orLarger(fitting[0]);
  const telling = known(chip).filter((name) => !known(DEFAULT_CHIP).includes(name));
  return { chip, reason: `the program declares ${telling.slice(0, 3).join(', ')}` };
}

export function recogniseChip({ headers, variables }: ChipClues, project: Project | undefined): ChipChoice {
  const [included, ofSfrs] = [fromHeaders(headers), fromSfrs(variables)];
  // A vendor's header often includes the 8051's, and adds the 8052's registers to it.
  const isMore = included?.chip === I8051 && ofSfrs?.chip === I8052 && project?.device === undefined;
  const declared = isMore ? ofSfrs : (included ?? ofSfrs);
  const named = project && chipOfProject(project);
  if (!named || !declared) return named ?? declared ?? NO_CLUE;
  const evidence = { kind: 'declared', chip: declared.chip, ofHeader: included?.chip, ofSfrs: ofSfrs?.chip } as const;
  return isExplainedBy(named.chip, evidence) ? named : declared;
}

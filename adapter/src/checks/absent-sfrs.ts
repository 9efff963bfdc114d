/** Why a program names SFRs that its chip does not have. */
import { INSTRUCTIONS, hexDigits, type Decoded } from '@probe51/emulator';
import type { Program } from '../firmware';
import { reachableInstructions } from '../firmware/reachable';
import { namedBytes } from './code-map';

export const ANOTHER_PART = 'another part';

/** Fewer may be slips. */
const SIGNS_OF_ANOTHER_PART = 3;
const MOST_LISTED = 12;

function nameOf({ variables }: Program, address: number): string | undefined {
  return variables.find(({ location: at }) => at.kind === 'static' && at.space === 'direct' && at.address === address)
    ?.name;
}

/** Undefined unless the program names so many that it must be meant for another part. */
export function describeAnotherPart(program: Program): string | undefined {
  const { registers, title } = program.chip;
  const present = new Set(registers.filter(({ space }) => space === 'sfr').map(({ address }) => address));
  const named = new Set(reachableInstructions(program).flatMap(namedBytes));
  const absent = [...named].filter((address) => address >= 0x80 && !present.has(address)).sort((a, b) => a - b);
  if (absent.length < SIGNS_OF_ANOTHER_PART) return undefined;
  const listed = absent.slice(0, MOST_LISTED).map((address) => {
    const name = nameOf(program, address);
    return name === undefined ? `${hexDigits(address)}h` : `${name} (${hexDigits(address)}h)`;
  });
  const more = absent.length > MOST_LISTED ? ` and ${absent.length - MOST_LISTED} more` : '';
  return (
    `The program uses ${absent.length} SFRs that the ${title} does not have, so it seems to be meant for another ` +
    `part: ${listed.join(', ')}${more}. Here they read 0 and ignore writes, so what they control does not happen, ` +
    'and a wait for one of their flags may never end. Choose that part as the chip, if there is a model of it.'
  );
}

/** A sentence to add, if the instruction of an assembly program would also take its source operand as a constant. */
export function lostHashHint({ language }: Program, decoded: Decoded | undefined): string {
  if (language !== 'assembler' || decoded?.instruction.operands[1] !== 'direct') return '';
  const { instruction, values } = decoded;
  const constant = instruction.syntax.replace(',direct', ',#data');
  const isPossible = INSTRUCTIONS.some(({ syntax }) => syntax === constant);
  return isPossible ? ` If the number ${hexDigits(values[1])}h is meant, put a # before it.` : '';
}

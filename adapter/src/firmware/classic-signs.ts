/** Tells a program that names no chip, and cannot work on the default one, but would on a classic 8051. */
import { ANY_CLASSIC } from '@probe51/assembler/chips';
import {
  DEFAULT_CHIP,
  TYPICAL_CHIPS,
  byteOfBit,
  effectsOf,
  findRegister,
  hexDigits,
  type Decoded,
} from '@probe51/emulator';
import type { Program } from './program';
import { declaredSfrs, hasSfr } from './sfr-use';

const [P0, P1, P2, P3, SBUF] = [0x80, 0x90, 0xa0, 0xb0, 0x99];
/** Many classic parts select their second data pointer here too. */
const AUXR1 = 0xa2;
/** In bytes: how near start-up code has the `MOVX @Ri` for which it sets P2. */
const PAGING_REACH = 24;
const LPC900S = TYPICAL_CHIPS.filter(({ flash }) => flash);
const { title } = DEFAULT_CHIP;

export interface ClassicSign {
  /** Completes "chosen because ...". */
  readonly reason: string;
  /** A program for the default chip would show the same sign, if it lacked only this. */
  readonly isMissingPortMode?: boolean;
}

function operandsOf({ instruction, values }: Decoded, kind: 'direct' | 'bit'): number[] {
  return values.filter((_, index) => instruction.operands[index].endsWith(kind));
}

/** The byte that the instruction changes, if it names one. */
function destinationOf(decoded: Decoded): number | undefined {
  return effectsOf(decoded).writes.flatMap((place) =>
    place.kind === 'direct' && !place.isImplied ? place.address : [],
  )[0];
}

/** The addresses that are loaded into DPTR, and then used by MOVX with no jump between. */
function xdataAddresses(instructions: readonly Decoded[]): number[] {
  const byAddress = new Map(instructions.map((decoded) => [decoded.address, decoded]));
  const after = ({ address, instruction }: Decoded): Decoded | undefined => byAddress.get(address + instruction.length);
  return instructions.flatMap((load) => {
    if (!load.instruction.syntax.startsWith('MOV DPTR')) return [];
    for (let next = after(load); next; next = after(next)) {
      const { syntax } = next.instruction;
      if (/^MOVX.*DPTR/.test(syntax)) return [load.values[1]];
      const changesPointer = operandsOf(next, 'direct').some((address) => [0x82, 0x83, AUXR1].includes(address));
      if (changesPointer || /^(MOV DPTR|MOVC|.?JMP|.CALL|RET)/.test(syntax)) break;
    }
    return [];
  });
}

/** What the SFRs that the code names say: `lpc900`, a sign of another part, or nothing. */
function judgeSfrs({ variables, tool }: Program, instructions: readonly Decoded[]): 'lpc900' | ClassicSign | undefined {
  const named = instructions.flatMap((decoded) => [
    ...operandsOf(decoded, 'direct'),
    ...operandsOf(decoded, 'bit').map(byteOfBit),
  ]);
  const unusual = [...new Set(named)].filter((sfr) => sfr >= 0x80 && sfr !== AUXR1 && !hasSfr(ANY_CLASSIC, sfr));
  const declared = declaredSfrs(variables);
  const namesOf = (sfr: number): string[] => declared.filter(({ address }) => address === sfr).map(({ name }) => name);
  const placesOf = (name: string): number[] =>
    LPC900S.flatMap((chip) => findRegister(chip, name.toUpperCase())?.address ?? []);
  const renamed = unusual.filter(
    (sfr) => namesOf(sfr).length > 0 && !namesOf(sfr).some((name) => placesOf(name).includes(sfr)),
  );
  // An address that is only read, and has no name, is most often a constant that has lost its #.
  const written = new Set(instructions.map(destinationOf));
  const meant = unusual.filter((sfr) => written.has(sfr) || namesOf(sfr).length > 0);
  const own = meant.filter((sfr) => !renamed.includes(sfr) && hasSfr(DEFAULT_CHIP, sfr));
  // A name of the program's own for one of our registers is not foreign, but our name at another address is.
  const foreign = renamed.filter(
    (sfr) => !hasSfr(DEFAULT_CHIP, sfr) || namesOf(sfr).some((name) => placesOf(name).length > 0),
  );
  if (foreign.length > 0 && renamed.length >= own.length) {
    return {
      reason: `it declares ${foreign
        .slice(0, 3)
        .map((sfr) => namesOf(sfr)[0])
        .join(', ')}, unlike the ${title}`,
    };
  }
  // One stray address may be a slip.
  const absent = meant.filter((sfr) => !LPC900S.some((chip) => hasSfr(chip, sfr)));
  if (absent.length > 1) {
    return {
      reason: `it uses SFRs at ${absent
        .slice(0, 3)
        .map((sfr) => `${hexDigits(sfr)}h`)
        .join(', ')}, where no LPC900 has any`,
    };
  }
  // Whoever writes for an LPC900 uses its names, so in a source one bare address may be a slip too.
  const isMeant = own.length > 1 || own.some((sfr) => tool !== 'assembler' || namesOf(sfr).length > 0);
  return isMeant ? 'lpc900' : undefined;
}

function drivesWithoutMode(instructions: readonly Decoded[]): boolean {
  const paged = instructions.filter(({ instruction }) => /^MOVX.*@R/.test(instruction.syntax));
  const isPaging = (decoded: Decoded): boolean =>
    destinationOf(decoded) === P2 &&
    decoded.instruction.operands[0] === 'direct' &&
    paged.some(({ address }) => Math.abs(address - decoded.address) < PAGING_REACH);
  const written = new Set(instructions.filter((decoded) => !isPaging(decoded)).map(destinationOf));
  const setsMode = DEFAULT_CHIP.registers.some(({ name, address }) => /^P\dM\d$/.test(name) && written.has(address));
  return !setsMode && [P0, P1, P2, P3, SBUF].some((address) => written.has(address));
}

/** `instructions` are all that the program is known to have. */
export function classicSign(program: Program, instructions: readonly Decoded[]): ClassicSign | undefined {
  const { sizes, registers } = DEFAULT_CHIP;
  const last = program.segments.at(-1)!;
  const sfrs = judgeSfrs(program, instructions);
  const xdata = xdataAddresses(instructions);
  const isExtendedSfr = (address: number): boolean =>
    registers.some((register) => register.space === 'xdata' && register.address === address);
  if (sfrs === 'lpc900' || xdata.some(isExtendedSfr)) return undefined;
  if (sfrs) return sfrs;
  if (last.address + last.bytes.length > sizes.code) return { reason: `its code lies beyond the ${title}'s flash` };
  const pin = instructions
    .flatMap((decoded) => operandsOf(decoded, 'bit'))
    .find((bit) => bit >= P3 + 2 && bit < P3 + 8);
  if (pin !== undefined) return { reason: `it uses P3.${pin - P3}, a pin that the ${title} does not have` };
  const outside = xdata.find((address) => address >= sizes.xdata);
  if (outside !== undefined)
    return { reason: `it uses XDATA at ${hexDigits(outside, 4)}h, where the ${title} has none` };
  if (!drivesWithoutMode(instructions)) return undefined;
  return { reason: 'it drives pins and never sets a port mode', isMissingPortMode: true };
}

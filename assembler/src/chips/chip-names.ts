/** Serves the chip's names during one pass, and works out from their use which chip the source is for. */
import { DEFAULT_CHIP, TYPICAL_CHIPS, findPin, requireChip, type Chip } from '@probe51/emulator';
import type { Definition } from '../symbols';
import type { ChipChoice, Space } from '../types';
import { familyOf } from './parts';
import { predefinedNames } from './predefined';
import { ANY_CLASSIC, isStandIn } from './stand-in';

export const NO_CHOICE: ChipChoice = { chip: DEFAULT_CHIP, basis: 'default', reason: 'the source names no chip' };

export const TOO_BIG_FOR_DEFAULT: ChipChoice = {
  chip: ANY_CLASSIC,
  basis: 'implied',
  reason: `the source names no chip, and its code lies beyond the flash of the ${DEFAULT_CHIP.title}`,
};

const I8051 = requireChip('8051');

const CLASSIC_CHIPS = TYPICAL_CHIPS.filter(({ flash }) => !flash);
const isClassicName = (key: string): boolean => CLASSIC_CHIPS.some((chip) => predefinedNames(chip).has(key));

/** For each name, a test of whether a chip has it. */
type Evidence = Map<string, (chip: Chip) => boolean>;

export class ChipNames {
  /** The source asks for a chip file that is neither there nor built in. */
  lacksChipFile = false;
  private named: ChipChoice | undefined;
  private readonly used: Evidence = new Map();
  /** Weaker than `used`: the source's own definitions, and pins. */
  private readonly hints: Evidence = new Map();
  /** The weakest: bits that no classic chip has. Programs use names such as SDA and SI for pins of their own. */
  private readonly lpcBits: Evidence = new Map();

  constructor(
    private readonly fixed: ChipChoice | undefined,
    private readonly project: ChipChoice | undefined,
    /** What the pass before, which has seen the whole source, made of it. */
    private readonly before: { readonly choice: ChipChoice; readonly restsOnBits: boolean } | undefined,
  ) {}

  get chip(): Chip {
    return (this.stated ?? this.before?.choice ?? NO_CHOICE).chip;
  }

  private get stated(): ChipChoice | undefined {
    return this.fixed ?? (this.isNamedLoosely ? undefined : this.named) ?? this.project ?? this.named;
  }

  /** Sources for every other chip include the 8051's or 8052's file too, and one file serves a whole family. */
  private get isNamedLoosely(): boolean {
    const { named, project } = this;
    const family = project && familyOf(project.chip);
    const isOfFamily = named && family && (named.chip === ANY_CLASSIC || familyOf(named.chip) === family);
    return named?.chip === I8051 || isOfFamily === true;
  }

  /** Whether the source is for a part without a description, whatever chip is to run it. */
  get isForAnotherPart(): boolean {
    return this.lacksChipFile || isStandIn(this.named?.chip ?? this.chip) || isStandIn(this.chip);
  }

  name(chip: Chip, reason: string): void {
    const isCloser = this.named?.chip === I8051 || (this.named?.chip === ANY_CLASSIC && familyOf(chip));
    if (!this.named || isCloser) this.named = { chip, basis: 'named', reason };
  }

  /** A chip file that the source names gives its values even when another chip is to run the program. */
  find(key: string): Definition | undefined {
    const found = (this.named && predefinedNames(this.named.chip).get(key)) ?? predefinedNames(this.chip).get(key);
    if (found || this.stated) return found;
    return TYPICAL_CHIPS.map((chip) => predefinedNames(chip).get(key)).find(Boolean);
  }

  isUsed(key: string): boolean {
    return this.used.has(key) || this.lpcBits.has(key);
  }

  use(key: string, space: Space): void {
    if (this.isUsed(key)) return;
    const evidence = space === 'bit' && !isClassicName(key) ? this.lpcBits : this.used;
    evidence.set(key, (chip) => predefinedNames(chip).has(key));
  }

  /** Whether nothing but the names of bits speaks for an LPC900. */
  get restsOnBits(): boolean {
    const isOfLpc = (fits: (chip: Chip) => boolean): boolean => TYPICAL_CHIPS.some(fits) && !CLASSIC_CHIPS.some(fits);
    return !this.stated && this.lpcBits.size > 0 && ![...this.used.values(), ...this.hints.values()].some(isOfLpc);
  }

  get isSettled(): boolean {
    return this.before?.restsOnBits === this.restsOnBits;
  }

  mayBeForgottenDefinition(key: string): boolean {
    return this.lpcBits.has(key) && this.before?.restsOnBits === true;
  }

  usePin(pin: string): void {
    if (!this.hints.has(pin)) this.hints.set(pin, (chip) => findPin(chip, pin) !== undefined);
  }

  /** The source gave a name an SFR's address itself, and uses it. */
  useOwn(key: string, value: number): void {
    if (!this.hints.has(key)) this.hints.set(key, (chip) => predefinedNames(chip).get(key)?.value === value);
  }

  /** `codeEnd` is the address after the program's last byte. */
  choice(codeEnd: number): ChipChoice {
    if (this.stated) return this.stated;
    // With no chip file, the user's own assembler gave RXD, T0 and the like their classic places.
    const moved: Evidence = new Map();
    for (const key of this.used.keys()) {
      const classic = predefinedNames(I8051).get(key);
      if (classic) moved.set(key, (chip) => predefinedNames(chip).get(key)?.value === classic.value);
    }
    let candidates = TYPICAL_CHIPS;
    const clues = new Set<string>();
    const { used, hints, lpcBits } = this;
    const strongestFirst = this.restsOnBits ? [used, hints, moved, lpcBits] : [used, lpcBits, hints, moved];
    for (const [name, fits] of strongestFirst.flatMap((evidence) => [...evidence])) {
      const fitting = candidates.filter(fits);
      if (fitting.length === 0) continue;
      if (!fits(DEFAULT_CHIP)) clues.add(name);
      candidates = fitting;
    }
    const chip = candidates.includes(ANY_CLASSIC) ? ANY_CLASSIC : candidates[0];
    if (!candidates.includes(DEFAULT_CHIP)) {
      const reason = `the source uses ${[...clues].slice(0, 3).join(', ')} as the ${chip.title} has`;
      return { chip, basis: 'implied', reason: `${reason} ${clues.size > 1 ? 'them' : 'it'}` };
    }
    // Other parts share names such as IEN0, so the source's own definitions do not hold it to a flash that is too small.
    const fitsClassic = [...used.values(), ...lpcBits.values()].every((fits) => fits(ANY_CLASSIC));
    const beyondAll = codeEnd > Math.max(...candidates.map(({ sizes }) => sizes.code));
    const isTooBig = chip === ANY_CLASSIC ? codeEnd > DEFAULT_CHIP.sizes.code : fitsClassic && beyondAll;
    return isTooBig ? TOO_BIG_FOR_DEFAULT : NO_CHOICE;
  }
}

/** The notation in which chip descriptions are written. */
import type { Chip, Evidence, PackagePin, Register } from './chip';

interface Traits {
  readonly reset?: number;
  readonly readOnly?: number;
  readonly cold?: boolean;
  readonly evidence?: Evidence;
}

/** `bits` runs from bit 7 to bit 0, with `-` for a reserved bit and `.` for one without a name. */
export type RegisterRow = readonly [address: number, name: string, purpose: string, bits?: string, traits?: Traits];

export const BYTE = '. . . . . . . .';

function describeRegister(group: string, evidence: Evidence, row: RegisterRow): Register {
  const [address, name, purpose, layout = BYTE, traits = {}] = row;
  const fields = layout.split(' ').reverse();
  const reserved = fields.reduce((mask, field, bit) => (field === '-' ? mask | (1 << bit) : mask), 0);
  return {
    name,
    space: address > 0xff ? 'xdata' : 'sfr',
    address,
    group,
    purpose,
    bits: fields.map((field) => (field === '-' || field === '.' ? undefined : field)),
    reserved,
    writable: 0xff & ~reserved & ~(traits.readOnly ?? 0),
    reset: traits.reset ?? 0,
    resetEvidence: traits.evidence ?? evidence,
    cold: traits.cold ?? false,
  };
}

/** `evidence` is for the reset values of rows that state none of their own. */
export function describeRegisters(evidence: Evidence, groups: Record<string, readonly RegisterRow[]>): Register[] {
  return Object.entries(groups).flatMap(([group, rows]) => rows.map((row) => describeRegister(group, evidence, row)));
}

/** Each pin is written `P1.2/T0/SCL`: its name, then its other functions. */
export function describePins(pins: string): PackagePin[] {
  return pins
    .trim()
    .split(/\s+/)
    .map((pin) => {
      const [name, ...functions] = pin.split('/');
      return { name, functions };
    });
}

interface Differences extends Partial<Omit<Chip, 'registers' | 'sizes'>> {
  readonly sizes?: Partial<Chip['sizes']>;
  /** Names of registers, register groups and bits that this chip lacks. Interrupts lose the requests that used them. */
  readonly without?: readonly string[];
  /** New registers, and replacements for those of the same name. */
  readonly registers?: readonly Register[];
  readonly pinFunctions?: Readonly<Record<string, string>>;
}

function withoutBits(register: Register, names: readonly string[]): Register {
  if (!names.some((name) => register.bits.includes(name))) return register;
  const gone = register.bits.reduce((mask, bit, n) => (bit && names.includes(bit) ? mask | (1 << n) : mask), 0);
  return {
    ...register,
    bits: register.bits.map((bit, n) => (gone & (1 << n) ? undefined : bit)),
    reserved: register.reserved | gone,
    writable: register.writable & ~gone,
  };
}

/** A sibling of `base`, stated as its differences. */
export function deriveChip(base: Chip, differences: Differences): Chip {
  const { without = [], registers: added = [], pinFunctions = {}, sizes, ...overrides } = differences;
  const chip = { ...base, ...overrides };
  const kept = base.registers
    .filter(({ name, group }) => !without.includes(name) && !without.includes(group))
    .map((register) => added.find(({ name }) => name === register.name) ?? withoutBits(register, without));
  const registers = [...kept, ...added.filter((register) => !kept.includes(register))];
  const names = new Set(
    registers.map(({ name }): string | undefined => name).concat(...registers.map(({ bits }) => bits)),
  );
  return {
    ...chip,
    sizes: { ...base.sizes, ...sizes },
    registers,
    spellings: Object.fromEntries(Object.entries(chip.spellings).filter(([, name]) => names.has(name))),
    interrupts: chip.interrupts
      .map((source) => ({ ...source, requests: source.requests.filter(([flag]) => names.has(flag)) }))
      .filter((source) => source.requests.length > 0),
    pins: chip.pins.map(({ name, functions }) => ({
      name,
      functions: [...functions, ...(pinFunctions[name]?.split('/') ?? [])],
    })),
  };
}

/** The notation in which chip descriptions are written. */
import type { ChipOutline, PackagePin, Register } from '../description/chip';
import type { DefinedChip, DefinedTables, Peripheral } from './definition';

interface Traits {
  readonly reset?: number;
  readonly readOnly?: number;
  readonly cold?: boolean;
  readonly meanings?: Register['meanings'];
}

/** `bits` runs from bit 7 to bit 0, with `-` for a reserved bit and `.` for one without a name. */
export type RegisterRow = readonly [address: number, name: string, purpose: string, bits?: string, traits?: Traits];

export const BYTE = '. . . . . . . .';

function describeRegister(group: string, row: RegisterRow): Register {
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
    meanings: traits.meanings,
    reserved,
    writable: 0xff & ~reserved & ~(traits.readOnly ?? 0),
    reset: traits.reset ?? 0,
    cold: traits.cold ?? false,
  };
}

export function describeRegisters(groups: Record<string, readonly RegisterRow[]>): Register[] {
  return Object.entries(groups).flatMap(([group, rows]) => rows.map((row) => describeRegister(group, row)));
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

/** A peripheral's `names`, each written `ROLE=NAME`, or just once where the two are the same. */
export function describeNames(names: string): Record<string, string> {
  const pairs = names.trim().split(/\s+/);
  return Object.fromEntries(pairs.map((pair) => pair.split('=')).map(([role, name = role]) => [role, name]));
}

const outlines = new WeakMap<DefinedChip, ChipOutline>();

/** `build` is called when one of the tables is first asked for. */
export function defineChip(outline: ChipOutline, build: () => DefinedTables): DefinedChip {
  let built: DefinedTables | undefined;
  const tables = (): DefinedTables => (built ??= build());
  const chip: DefinedChip = {
    ...outline,
    get registers() {
      return tables().registers;
    },
    get spellings() {
      return tables().spellings;
    },
    get interrupts() {
      return tables().interrupts;
    },
    get pins() {
      return tables().pins;
    },
    get gpio() {
      return tables().gpio;
    },
    get peripherals() {
      return tables().peripherals;
    },
  };
  outlines.set(chip, outline);
  return chip;
}

interface OutlineDifferences extends Partial<Omit<ChipOutline, 'sizes'>> {
  readonly name: string;
  readonly title: string;
  readonly sizes?: Partial<ChipOutline['sizes']>;
}

/** `interrupts`, `pins` and `gpio` replace the base's as a whole, and `spellings` are added. */
export interface Differences extends Partial<DefinedTables> {
  /**
   * The register groups, registers, bits, pin functions and peripherals (by title) that this chip lacks. Peripherals go
   * with their group, ports with their latch, and interrupts lose the requests whose flags are gone.
   */
  readonly without?: readonly string[];
  /** New registers, and replacements for those of the same name. */
  readonly registers?: readonly Register[];
  /** New peripherals, and replacements for those of the same title. */
  readonly peripherals?: readonly Peripheral[];
  /** By the title of a peripheral: further `names`. */
  readonly names?: Readonly<Record<string, string>>;
  /** By pin: further functions, such as `AD03/DAC0`. */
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

/** Each of `added` takes the place of the item with its key, or else comes last. Two with one key both stay. */
function merged<Item>(items: readonly Item[], added: readonly Item[], keyOf: (item: Item) => string): Item[] {
  const replacements = new Map(added.map((item) => [keyOf(item), item]));
  const kept = items.map((item) => replacements.get(keyOf(item)) ?? item);
  return [...kept, ...added.filter((item) => !kept.includes(item))];
}

function namesIn(registers: readonly Register[]): Set<string | undefined> {
  const names = new Set<string | undefined>();
  for (const { name, bits } of registers) for (const known of [name, ...bits]) names.add(known);
  return names;
}

function deriveTables(base: DefinedChip, differences: Differences): DefinedTables {
  const { without = [], pinFunctions = {}, names: furtherNames = {} } = differences;
  const { interrupts = base.interrupts, pins = base.pins, gpio = base.gpio } = differences;
  const isKept = (name: string): boolean => !without.includes(name);
  const kept = base.registers.filter(({ name, group }) => isKept(name) && isKept(group));
  const all = merged(kept, differences.registers ?? [], ({ name }) => name);
  const registers = all.map((register) => withoutBits(register, without));
  const names = namesIn(registers);
  for (const flag of base.hiddenFlags ?? []) names.add(flag);
  const rewired = (peripheral: Peripheral): Peripheral => {
    const further = furtherNames[peripheral.title];
    const inherited = Object.entries(peripheral.names ?? {}).filter(([, name]) => isKept(name));
    return { ...peripheral, names: { ...Object.fromEntries(inherited), ...(further ? describeNames(further) : {}) } };
  };
  const peripherals = base.peripherals.filter(({ title, group = title }) => isKept(title) && isKept(group));
  return {
    registers,
    spellings: {
      ...Object.fromEntries(Object.entries(base.spellings).filter(([, name]) => names.has(name))),
      ...differences.spellings,
    },
    interrupts: interrupts
      .map((source) => ({ ...source, requests: source.requests.filter(([flag]) => names.has(flag)) }))
      .filter((source) => source.requests.length > 0),
    pins: pins.map(({ name, functions }) => ({
      name,
      functions: [...functions.filter(isKept), ...(pinFunctions[name]?.split('/') ?? [])],
    })),
    gpio: gpio.filter(({ latch }) => isKept(latch)),
    peripherals: merged(peripherals.map(rewired), differences.peripherals ?? [], ({ title }) => title),
  };
}

/** A sibling of `base`, stated as its differences. It inherits no aliases. Without `differ` the tables are shared. */
export function deriveChip(base: DefinedChip, outline: OutlineDifferences, differ?: () => Differences): DefinedChip {
  return defineChip(
    { ...outlines.get(base)!, aliases: [], ...outline, sizes: { ...base.sizes, ...outline.sizes } },
    () => (differ ? deriveTables(base, differ()) : base),
  );
}

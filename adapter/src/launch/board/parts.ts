/** Parts as they are written in a board file. All that is known of them comes from their definitions. */
import {
  BUILT_IN_NETS,
  GND,
  NOT_CONNECTED,
  formatDuration,
  formatFrequency,
  isPortPin,
  netsOf,
  typesOf,
  type Chip,
  type Part,
  type PartKind,
  type Property,
} from '@probe51/emulator';
import * as kinds from '@probe51/emulator/parts';
import * as z from 'zod';
import { suggest } from '../quantities';
import { record, valueOf } from './fields';
import { BoardError, type NetNames, type Path, type Wiring } from './wiring';

export const PART_KINDS: readonly PartKind[] = Object.values(kinds);
const TYPES = PART_KINDS.flatMap(typesOf);

/** Its nets are still names. */
export type WrittenPart = Readonly<Record<string, unknown>> & { readonly type: string; readonly name?: string };

function kindOf(type: string): PartKind {
  return PART_KINDS.find((kind) => typesOf(kind).includes(type))!;
}

/** Takes `AT24C02` and `74LS138` for the parts that they are. */
export function withPlainType(part: unknown): unknown {
  if (typeof part !== 'object' || part === null || !('type' in part) || typeof part.type !== 'string') return part;
  const spelling = part.type.trim().toLowerCase();
  const meant = [spelling, ...PART_KINDS.map((kind) => kind.typeOf?.(spelling))];
  return { ...part, type: meant.find((type) => type !== undefined && TYPES.includes(type)) ?? spelling };
}

function describeDefault({ form, default: value }: Property): string {
  if (typeof value === 'object' || value === undefined) return '';
  const formats: Partial<Record<string, (value: number) => string>> = {
    nets: (net) => BUILT_IN_NETS[net - GND],
    duration: formatDuration,
    frequency: formatFrequency,
  };
  return ` Default: ${formats[form]?.(value as number) ?? JSON.stringify(value)}.`;
}

export function partSchema(chip: Chip): z.ZodType<WrittenPart> {
  const name = z.string().max(40).optional().describe('What the panel and stimuli call it.');
  const [first, ...others] = PART_KINDS.map((kind) => {
    const properties = Object.entries(kind.properties).map(([key, property]): [string, z.ZodType] => {
      const value = valueOf(property, chip);
      return [
        key,
        (property.isRequired ? value : value.optional()).describe(property.description + describeDefault(property)),
      ];
    });
    return record({ type: z.literal(typesOf(kind)).describe(kind.summary), ...Object.fromEntries(properties), name });
  });
  const anyKind = z.discriminatedUnion('type', [first, ...others], {
    error: ({ input }) => {
      const type = (input as { type?: unknown } | null)?.type;
      if (typeof type !== 'string') return `expected a part with a "type": one of ${TYPES.join(', ')}.`;
      return `unknown part type "${type.slice(0, 60)}". ${suggest(type, TYPES)}`;
    },
  });
  return z.preprocess(withPlainType, anyKind);
}

function wirePart(written: WrittenPart, path: Path, wiring: Wiring): Part {
  const { type, name = type } = written;
  const kind = kindOf(type);
  const values = Object.entries(kind.properties).map(([key, property]): [string, unknown] => {
    const given = written[key];
    if (given === undefined || property.form !== 'nets') return [key, given ?? property.default];
    const role = kind === kinds.pullup ? 'pulls' : property.drives ? 'drives' : 'reads';
    const nets = wiring.connect(given as NetNames, property, { role, path: [...path, key] });
    return [key, property.list ? nets : nets[0]];
  });
  const part = { kind, settings: { ...Object.fromEntries(values), type, name } };
  const nets = netsOf(part).filter((net) => isPortPin(net) || net > NOT_CONNECTED);
  const twice = nets.find((net, index) => nets.indexOf(net) !== index);
  const problem =
    twice === undefined
      ? kind.problemWith?.(part.settings)
      : `${wiring.nameOf(twice)} is used twice in this part. Give each line its own pin.`;
  if (problem !== undefined) throw new BoardError(problem, path);
  return part;
}

export function wireParts(parts: readonly WrittenPart[], wiring: Wiring): Part[] {
  for (const part of parts) {
    for (const [key, property] of Object.entries(kindOf(part.type).properties))
      if (property.form === 'nets' && part[key] !== undefined) wiring.declareBus(part[key] as NetNames, property);
  }
  return parts.map((part, index) => wirePart(part, ['parts', index], wiring));
}

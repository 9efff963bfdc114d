/** Adds what no compiler for the 8051 writes down, and only the sources tell: enums, and the signs of Keil's bit-fields. */
import { parse } from 'node:path';
import { readCSources } from '../../files/c-sources';
import { isFile } from '../../files/folders';
import type { DebugInfo, Variable } from '../symbols';
import type { Member, Type } from '../types';
import { Catalogue } from './catalogue';
import type { Specifiers } from './declarations';

const BIT_FIELD = /\w\s*:\s*\d+\s*[;,]/;

function moduleOf(file: string): string {
  return parse(file).name.replace(/\W/g, '_');
}

class Refiner {
  /** Structs may point at themselves. */
  private readonly structs = new Map<Specifiers, Map<Type, Type>>();

  constructor(private readonly catalogue: Catalogue) {}

  /** `definition` is of what is left of the type without its arrays and pointers. */
  refine(type: Type, definition: Specifiers | undefined): Type {
    if (!definition?.tag) return type;
    if (type.kind === 'array') return { ...type, element: this.refine(type.element, definition) };
    if (type.kind === 'pointer') return { ...type, target: this.refine(type.target, definition) };
    if (type.kind === 'integer' && definition.enumerators)
      return { ...type, enumeration: this.catalogue.enumerationOf(definition) };
    if (type.kind !== 'struct' || !definition.members) return type;
    const known = this.structs.get(definition) ?? this.structs.set(definition, new Map()).get(definition)!;
    if (!known.has(type)) {
      const members: Member[] = [];
      known.set(type, { ...type, members });
      members.push(...type.members.map((member) => this.refineMember(member, definition.members!.get(member.name))));
    }
    return known.get(type)!;
  }

  private refineMember(member: Member, declared: Specifiers | undefined): Member {
    const definition = declared && this.catalogue.resolve(declared);
    const type = this.refine(member.type, definition);
    const sign = definition?.words.find((word) => word === 'signed' || word === 'unsigned');
    const isTold = member.isDoubtful && sign !== undefined && type.kind === 'integer';
    return isTold
      ? { ...member, type: { ...type, signed: sign === 'signed' }, isDoubtful: false }
      : { ...member, type };
  }
}

/** `inputs` are the sources and headers that the program is known to be made from. */
export async function withSourceTypes(debug: DebugInfo, inputs: readonly string[]): Promise<DebugInfo> {
  if (debug.functions.length === 0 || debug.tool === 'assembler') return debug;
  const paths = new Set([...inputs, ...debug.lines.map(({ file }) => file)]);
  const { texts } = await readCSources([...paths].filter((path) => /\.[ch]$/i.test(path) && isFile(path)));
  const hasNews = (text: string): boolean => /\benum\b/.test(text) || (debug.tool === 'keil' && BIT_FIELD.test(text));
  if (![...texts.values()].some(hasNews)) return debug;

  const catalogue = new Catalogue(texts);
  const refiner = new Refiner(catalogue);
  const files = new Map(
    [...texts.keys()].filter((file) => /\.c$/i.test(file)).map((file) => [moduleOf(file).toLowerCase(), file]),
  );
  const refined = <Kind extends Variable>(variable: Kind, key: string, module: string | undefined): Kind => {
    const definition = variable.untyped
      ? undefined
      : catalogue.definitionOf(key, files.get(module?.toLowerCase() ?? ''));
    return { ...variable, type: refiner.refine(variable.type, definition) };
  };
  const modules = new Map(debug.functions.map(({ module }) => [module?.toLowerCase(), module]));
  const taken = new Set(debug.variables.flatMap(({ name, module }) => (module === undefined ? [name] : [])));
  const constants = catalogue.constants.flatMap(({ name, file, value, enumeration }): Variable[] => {
    const size = value >= -0x8000 && value <= 0xffff ? 2 : 4;
    const type: Type = { kind: 'integer', size, signed: value < 2 ** (8 * size - 1), enumeration };
    const module = /\.c$/i.test(file) ? modules.get(moduleOf(file).toLowerCase()) : undefined;
    return taken.has(name) ? [] : [{ name, type, module, location: { kind: 'constant', value } }];
  });
  return {
    ...debug,
    variables: [...debug.variables.map((variable) => refined(variable, variable.name, variable.module)), ...constants],
    functions: debug.functions.map((symbol) => ({
      ...symbol,
      locals: symbol.locals.map((local) => refined(local, `${symbol.name} ${local.name}`, symbol.module)),
    })),
  };
}

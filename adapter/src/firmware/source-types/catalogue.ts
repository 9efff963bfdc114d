/** The declarations of all of a program's sources. A name that they give two meanings has none. */
import type { Enumeration } from '../types';
import { evaluateConstant } from './constants';
import { DeclarationReader, isName, type Enumerator, type Specifiers } from './declarations';

interface Entry<Value> {
  readonly file: string;
  readonly value: Value;
}

const DEEPEST_NAME = 16;

class Table<Value> {
  readonly entries = new Map<string, Entry<Value>[]>();

  add(key: string, file: string, value: Value): void {
    (this.entries.get(key) ?? this.entries.set(key, []).get(key)!).push({ file, value });
  }

  /** A file's own come first. Those of other modules are not in its sight, unless no header has any. */
  find(key: string, file: string | undefined): Value[] {
    const all = this.entries.get(key) ?? [];
    const choices = [all.filter((entry) => entry.file === file), all.filter((entry) => !/\.c$/i.test(entry.file)), all];
    return (choices.find(({ length }) => length > 0) ?? []).map(({ value }) => value);
  }
}

function agreed<Value>(values: readonly Value[]): Value | undefined {
  return values.every((value) => value === values[0]) ? values.at(0) : undefined;
}

export class Catalogue {
  private readonly declarations = new Table<Specifiers>();
  private readonly macros = new Table<string[]>();
  private readonly enumerators = new Table<[Specifiers, index: number]>();
  private readonly values = new Map<Enumerator, number>();
  private readonly enumerations = new Map<Specifiers, Enumeration>();

  constructor(texts: ReadonlyMap<string, string>) {
    for (const [file, text] of texts) {
      const { declarations, macros } = new DeclarationReader(file, text);
      for (const [name, body] of macros) {
        this.macros.add(name, file, body);
        // Keil programs name their types with macros as often as with typedef.
        if (body.length > 0 && body.every(isName))
          this.declarations.add(`typedef ${name}`, file, { file, words: body });
      }
      for (const { key, specifiers } of declarations) {
        this.declarations.add(key, file, specifiers);
        if (key !== specifiers.tag) continue;
        for (const [index, { name }] of specifiers.enumerators?.entries() ?? [])
          this.enumerators.add(name, file, [specifiers, index]);
      }
    }
  }

  /** Every enumerator whose value is certain. */
  get constants(): { name: string; file: string; value: number; enumeration: Enumeration }[] {
    return [...this.enumerators.entries].flatMap(([name, entries]) =>
      entries.flatMap(({ file, value: [owner] }) => {
        const value = this.valueNamed(name, file);
        return Number.isNaN(value) ? [] : [{ name, file, value, enumeration: this.enumerationOf(owner) }];
      }),
    );
  }

  /** The enum, struct or basic type behind a variable, which has a key as a `Declaration` does. */
  definitionOf(key: string, file: string | undefined): Specifiers | undefined {
    return agreed(this.declarations.find(key, file).map((specifiers) => this.resolve(specifiers)));
  }

  resolve(specifiers: Specifiers, depth = 0): Specifiers | undefined {
    const { file, words, tag, enumerators, members } = specifiers;
    if (enumerators ?? members) return specifiers;
    const keys = tag ? [tag] : words.map((word) => `typedef ${word}`);
    const meanings = keys.map((key) => this.declarations.find(key, file)).find(({ length }) => length > 0);
    if (!meanings || depth === DEEPEST_NAME || words.some((word) => word.endsWith('signed'))) return specifiers;
    const resolved = meanings.map((meaning) => this.resolve(meaning, depth + 1));
    const isBasic = (each: Specifiers | undefined): boolean =>
      each !== undefined && !each.tag && each.words.join() === resolved[0]!.words.join();
    return resolved[0] && resolved.every(isBasic) ? resolved[0] : agreed(resolved);
  }

  enumerationOf(definition: Specifiers): Enumeration {
    if (!this.enumerations.has(definition)) {
      const values = definition.enumerators!.map(({ name }, index) => ({
        name,
        value: this.valueAt(definition, index),
      }));
      this.enumerations.set(definition, {
        tag: definition.tag!,
        values: values.filter(({ value }) => !Number.isNaN(value)),
      });
    }
    return this.enumerations.get(definition)!;
  }

  private valueNamed(name: string, file: string): number {
    return agreed(this.enumerators.find(name, file).map(([owner, index]) => this.valueAt(owner, index))) ?? NaN;
  }

  private valueAt({ file, enumerators = [] }: Specifiers, index: number): number {
    if (this.values.has(enumerators[index])) return this.values.get(enumerators[index])!;
    const macro = (name: string): string[] | undefined => {
      const bodies = this.macros.find(name, file);
      return bodies.length === 0
        ? undefined
        : agreed(bodies.map((body) => body.join(' '))) === undefined
          ? ['?']
          : bodies[0];
    };
    let last = -1;
    for (const enumerator of enumerators.slice(0, index + 1)) {
      const { value, isConditional } = enumerator;
      if (!this.values.has(enumerator)) {
        // Meanwhile it has none, in case that it names itself.
        this.values.set(enumerator, NaN);
        const counted = isConditional ? NaN : last + 1;
        this.values.set(
          enumerator,
          value ? evaluateConstant(value, macro, (name) => this.valueNamed(name, file)) : counted,
        );
      }
      last = this.values.get(enumerator)!;
    }
    return last;
  }
}

import type { Line, Token } from './source/lexer';
import type { AssemblySymbol, Space } from './types';

export interface Value {
  readonly value: number;
  readonly space: Space;
  /** False while it depends on a name without a value. Nothing is reported about such a value. */
  readonly known: boolean;
  /** It depends on a name that is defined further down, or in another module. */
  readonly forward: boolean;
  /** The segment that it lies in, where that matters. */
  readonly segment?: string;
  /** It comes from another module. */
  readonly external?: boolean;
}

export const UNKNOWN: Value = { value: 0, space: 'number', known: false, forward: true };

export function constant(value: number, space: Space = 'number'): Value {
  return { value, space, known: true, forward: false };
}

export interface Definition extends Value {
  readonly kind: 'label' | 'constant' | 'variable' | 'segment' | 'predefined';
  readonly name: string;
  /** Where it is first defined; a predefined name has no place. */
  readonly token?: Token;
  readonly register?: string;
  size?: number;
  usedAs?: AssemblySymbol['usedAs'];
}

export interface Macro {
  readonly kind: 'macro' | 'define';
  readonly name: string;
  readonly token: Token;
  /** Undefined for a MAC, whose arguments are numbered, and for a #define without parentheses. */
  readonly parameters: readonly Token[] | undefined;
  readonly body: readonly Line[];
}

/** A name in the source, definitions included, and what it stands for. */
export interface Reference {
  readonly token: Token;
  readonly target: Definition | Macro;
}

/** One pass's symbols. Names not yet defined are looked up in the pass before. */
export class SymbolTable {
  readonly current = new Map<string, Definition>();
  readonly previous: ReadonlyMap<string, Definition>;

  constructor(before?: SymbolTable) {
    this.previous = before?.current ?? new Map();
  }

  find(key: string): Definition | undefined {
    return this.current.get(key) ?? this.previous.get(key);
  }

  /** A symbol that the pass before saw differently, so that forward references may have been wrong. */
  unsettled(): Definition | undefined {
    for (const [key, now] of this.current) {
      const before = this.previous.get(key);
      const same = before?.value === now.value && before.known === now.known && before.register === now.register;
      if (!same || before.space !== now.space || before.segment !== now.segment) return now;
    }
    for (const [key, before] of this.previous) if (!this.current.has(key)) return before;
    return undefined;
  }
}

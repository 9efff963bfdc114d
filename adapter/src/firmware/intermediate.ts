/** A function in the compiler's intermediate code, which tells what became of each of its variables. */
import type { Location, Type } from './types';

export interface Operand {
  /** The compiler's symbol for a variable or temporary. A literal has none. */
  readonly name?: string;
  /** As it was printed, which for a float is not exact. */
  readonly literal?: string;
  /** Undefined for a bit-field, and for what is not understood. */
  readonly type: Type | undefined;
  readonly isBoolean: boolean;
  readonly isVolatile: boolean;
  readonly isTemporary: boolean;
  /** Where the generated code keeps it. A temporary that is used at once has no place. */
  readonly location: Location;
  /** A temporary that is passed on in DPL, DPH, B and A. */
  readonly isInReturnRegisters: boolean;
  /** It is in one of b0-b7, which any function may use. */
  readonly isInBitRegister: boolean;
  /** The variable whose storage a temporary would be spilt to. */
  readonly standsFor?: string;
}

export type OperationKind =
  | 'label'
  | 'goto'
  /** To its label if the operand is zero, or if it is not: `operator` is `==` or `!=`. */
  | 'branch'
  | 'switch'
  | 'return'
  | 'call'
  | 'argument'
  | 'parameter'
  | 'copy'
  | 'cast'
  | 'address'
  | 'load'
  | 'store'
  | 'arithmetic'
  | 'assembly'
  | 'other';

export interface Operation {
  readonly kind: OperationKind;
  /** The optimiser leaves it to an operation that it keeps, even if it moves or rewrites that. */
  readonly key: number;
  readonly line: number;
  readonly operator?: string;
  readonly result?: Operand;
  readonly operands: readonly Operand[];
  /** The label that it is, or those that it leads to. */
  readonly labels: readonly string[];
  /** Where the listing has it. The peephole optimiser moves such a mark before the instructions that it rewrites. */
  readonly address?: number;
}

/** Both are in the order of the code. */
export interface IntermediateCode {
  /** Before any optimisation, with every assignment of the source. */
  readonly source: readonly Operation[];
  /** What the machine code was generated from. */
  readonly compiled: readonly Operation[];
}

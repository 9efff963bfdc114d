/** What debug information says about a program, whichever tool made it. */
import type { Space } from '@probe51/emulator';
import type { IntermediateCode } from './intermediate';

export interface Member {
  readonly name: string;
  readonly offset: number;
  readonly type: Type;
  /** For a bit-field: its place in the `type.size` bytes at `offset`, counted from the least significant bit. */
  readonly bits?: { readonly bit: number; readonly width: number };
  /** For a bit-field: the tool does not say whether it is signed, and it is read as if not. */
  readonly isDoubtful?: boolean;
}

export interface Enumeration {
  /** Such as `enum state`. */
  readonly tag: string;
  readonly values: readonly { readonly name: string; readonly value: number }[];
}

/** A struct's members may point back at it, so types can be cyclic. */
export type Type =
  | { readonly kind: 'integer'; readonly size: number; readonly signed: boolean; readonly enumeration?: Enumeration }
  | { readonly kind: 'float' | 'bit' | 'void' | 'function'; readonly size: number }
  | {
      readonly kind: 'pointer';
      readonly size: number;
      readonly space: Space | 'pdata' | 'generic';
      readonly target: Type;
    }
  | { readonly kind: 'array'; readonly size: number; readonly length: number; readonly element: Type }
  | {
      readonly kind: 'struct';
      readonly size: number;
      readonly name: string;
      readonly union: boolean;
      readonly members: readonly Member[];
    };

export const UNSIGNED_CHAR: Type = { kind: 'integer', size: 1, signed: false };
export const BIT_TYPE: Type = { kind: 'bit', size: 1 };
export const FLOAT_TYPE: Type = { kind: 'float', size: 4 };
export const VOID_TYPE: Type = { kind: 'void', size: 0 };
export const FUNCTION_TYPE: Type = { kind: 'function', size: 0 };

export function arrayOf(element: Type, length: number): Type {
  return { kind: 'array', size: element.size * length, length, element };
}

/** As the tool wrote it down. Registers, and RAM shared between functions, hold a local for part of its life only. */
export type Location =
  | { readonly kind: 'static'; readonly space: Space | 'pdata'; readonly address: number }
  /** A bit address. */
  | { readonly kind: 'bit'; readonly address: number }
  /** Numbers of R0-R7, least significant byte first. */
  | { readonly kind: 'registers'; readonly registers: readonly number[] }
  /** SFRs that are not next to each other, least significant byte first. */
  | { readonly kind: 'sfrs'; readonly addresses: readonly number[] }
  /** On the internal stack, from SDCC's frame pointer `_bp`. */
  | { readonly kind: 'stack'; readonly offset: number }
  | { readonly kind: 'constant'; readonly value: number }
  | { readonly kind: 'unknown' };

export interface Range {
  readonly start: number;
  /** The first address outside. */
  readonly end: number;
}

export interface Variable {
  readonly name: string;
  readonly type: Type;
  readonly location: Location;
  /** The module to which a file-static variable belongs. */
  readonly module?: string;
  /** The tool gave no type, so `type` is just its first byte. */
  readonly untyped?: boolean;
  /** An SFR or one of its bits that the program itself names and uses, as with `sbit LED = P1^0`. */
  readonly isOwn?: boolean;
}

export interface Local extends Variable {
  /** The code of the inner block that declares it; undefined for the whole function. Inner blocks come later. */
  readonly scope?: Range;
  /** Its name in the function's intermediate code. */
  readonly symbol?: string;
}

export interface FunctionSymbol extends Range {
  readonly name: string;
  readonly module?: string;
  readonly locals: readonly Local[];
  /** The register bank that it selects for itself; undefined where the tool does not say. */
  readonly bank?: number;
  readonly interrupt?: number;
  /** For Keil: some of its arguments come in registers. */
  readonly takesRegisters?: boolean;
  /** It keeps nothing in fixed RAM but its statics. Undefined where that is not known. */
  readonly reentrant?: boolean;
  /** For a program that SDCC has just built. Each call parses it anew. */
  readonly readIntermediateCode?: () => IntermediateCode | undefined;
}

export interface SourcePlace {
  /** An absolute path if the file was found; otherwise the name that the tool wrote down. */
  readonly file: string;
  readonly line: number;
}

/** Code that one line made. A line with no code of its own is empty, and shares its start with the next. */
export interface Line extends SourcePlace, Range {
  /** In a macro: the calls that led here, innermost first. The lines of one expansion share these objects. */
  readonly calls?: readonly (SourcePlace & { readonly macro: string })[];
  /** The compiler put it between statements, on the way on from this line. No step or breakpoint stops in it. */
  readonly isGlue?: boolean;
}

export interface Label {
  readonly name: string;
  readonly address: number;
}

/** A line of source, as a listing has it. */
export interface Quote extends SourcePlace {
  readonly text: string;
}

export interface DebugInfo {
  readonly tool?: 'sdcc' | 'keil' | 'assembler';
  /** The source is Keil's C, though another tool built it. */
  readonly isKeilC?: boolean;
  readonly lines: readonly Line[];
  readonly functions: readonly FunctionSymbol[];
  /** Globals and file-statics, with the SFRs and bits that the program declares. */
  readonly variables: readonly Variable[];
  readonly labels: readonly Label[];
  /** Addresses at which an instruction is known to start, beside those of lines and functions. */
  readonly instructions?: readonly number[];
  /** The first byte of the stack, where the linker placed it. */
  readonly stackStart?: number;
  /** A file that was left out, since it is of another build than the rest. */
  readonly staleFile?: string;
  /** Sources that were linked, but whose lines no file has. */
  readonly unlisted?: readonly string[];
  /** The headers that the build included. */
  readonly headers?: readonly string[];
  readonly quotes?: readonly Quote[];
  /** For Keil: the source of each module as the tools name it, and how they were called. */
  readonly modules?: readonly string[];
  readonly commandLines?: readonly string[];
}

export const NO_DEBUG_INFO: DebugInfo = { lines: [], functions: [], variables: [], labels: [] };

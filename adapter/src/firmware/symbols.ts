/** What debug information says about a program, whichever tool made it. */
import type { IntermediateCode } from './intermediate';
import type { Location, Type } from './types';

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

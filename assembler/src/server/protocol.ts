/** The requests that the server answers beyond the standard ones. */
import type { Range } from 'vscode-languageserver';
import type { DialectName } from '../types';

export interface SourceStatus {
  readonly chip: string;
  readonly reason: string;
  readonly dialect: DialectName;
  readonly chips: readonly { readonly name: string; readonly title: string }[];
}

export interface CycleTotal {
  readonly instructions: number;
  readonly bytes: number;
  /** Machine cycles, with each instruction counted once. */
  readonly cycles: number;
  readonly clocks: number;
}

/** The result is null for a file that is left alone. */
export interface LanguageRequests {
  'probe51/status': { params: { uri: string }; result: SourceStatus | null };
  'probe51/cycles': { params: { uri: string; ranges: Range[] }; result: CycleTotal | null };
}

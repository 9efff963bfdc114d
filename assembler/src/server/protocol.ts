/** The requests that the server answers beyond the standard ones. */
import type { Range } from 'vscode-languageserver';
import type { DialectName } from '../types';

export interface SourceStatus {
  readonly chip: string;
  readonly reason: string;
  readonly dialect: DialectName;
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
  'probe51/chips': { params: object; result: { name: string; title: string }[] };
  'probe51/status': { params: { uri: string }; result: SourceStatus | null };
  'probe51/cycles': { params: { uri: string; ranges: Range[] }; result: CycleTotal | null };
}

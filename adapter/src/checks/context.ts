import type { Machine } from '@probe51/emulator';
import type { Program } from '../firmware';
import type { SourceLines } from '../runtime/source-lines';
import type { CodeMap } from './code-map';

/** What a check works with. It is attached while the machine is built, and keeps its state there, to go back with it. */
export interface CheckContext {
  readonly machine: Machine;
  readonly program: Program;
  readonly code: CodeMap;
  readonly sources: SourceLines;
}

export type Check = (context: CheckContext) => void;

/** One more than the highest priority level, and one for main code. */
export const CONTEXTS = 5;

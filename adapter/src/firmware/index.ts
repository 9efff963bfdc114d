export { BuildError, readInput, type BuildProblem } from './errors';
export { parseIntelHex } from './intel-hex';
export { loadProgram } from './load';
export { pathKey } from './paths';
export { Program, type Segment } from './program';
export type {
  FunctionSymbol,
  Label,
  Line,
  Local,
  Location,
  Member,
  Range,
  SourcePlace,
  Type,
  Variable,
} from './symbols';
export { readText, textOf } from './text';

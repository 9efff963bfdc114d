/** Where runaway or hostile sources are stopped. docs/assembler.md lists these. */
export const LIMITS = {
  fileBytes: 8 * 1024 * 1024,
  includeDepth: 32,
  macroDepth: 64,
  expressionDepth: 100,
  /** Lines that one pass may read, counting every expansion. */
  lines: 300_000,
  /** Characters that one pass may read or substitute. Like the next, it leaves out spaces and comments. */
  characters: 4_000_000,
  lineLength: 10_000,
  segments: 1000,
  passes: 50,
  diagnostics: 500,
} as const;

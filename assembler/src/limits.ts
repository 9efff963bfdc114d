/** Where runaway or hostile sources are stopped. docs/assembler.md lists these. */
export const LIMITS = {
  fileBytes: 8 * 1024 * 1024,
  includeDepth: 32,
  macroDepth: 64,
  expressionDepth: 100,
  /** Lines that one pass may read, counting every expansion. */
  lines: 300_000,
  /** Words and signs in those lines. */
  tokens: 2_000_000,
  /** Words and signs in one line after substitution, and characters in one pasted word. */
  expandedLine: 5000,
  passes: 50,
  diagnostics: 500,
} as const;

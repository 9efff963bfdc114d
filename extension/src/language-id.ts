/** 8051 assembly, as the manifest names it. */
export const LANGUAGE = 'asm8051';

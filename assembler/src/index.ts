import type { LanguageServerOptions } from './types';

export { assembleFile } from './assemble';
export { canBeLabel } from './passes/reserved';
export { assembleWithListing } from './listing';
export { formatBinary, formatIntelHex } from './output';
export type * from './server/protocol';
export { decodeText } from './text';
export * from './types';

/** Serves on standard input and output. It is loaded only now, so that a launch does not pay for it. */
export async function startLanguageServer(options: LanguageServerOptions = {}): Promise<void> {
  (await import('./server')).serve(options);
}

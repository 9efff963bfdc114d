// Bundles the command line, which is also the debug adapter and the language server.
import { join } from 'node:path';
import { build } from 'esbuild';

export const { metafile } = await build({
  absWorkingDir: join(import.meta.dirname, '..'),
  entryPoints: { probe51: 'adapter/src/cli/main.ts' },
  outdir: 'dist',
  bundle: true,
  platform: 'node',
  target: 'node20',
  mainFields: ['module', 'main'],
  banner: { js: '#!/usr/bin/env node' },
  metafile: true,
  logLevel: 'warning',
});

// Bundles the command line, which is also the debug adapter and the language server.
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';

const root = join(import.meta.dirname, '..');
const common = { absWorkingDir: root, bundle: true, platform: 'node', target: 'node20', logLevel: 'warning' };

rmSync(join(root, 'dist'), { recursive: true, force: true });

// In chunks, so that a command loads only what it needs: reading one whole bundle takes longer than a short run.
const chunks = await build({
  ...common,
  entryPoints: { main: 'adapter/src/cli/main.ts' },
  outdir: 'dist/chunks',
  outExtension: { '.js': '.mjs' },
  format: 'esm',
  splitting: true,
  mainFields: ['module', 'main'],
  minifyWhitespace: true,
  banner: {
    js: "import { createRequire as __requireFor } from 'node:module'; const require = __requireFor(import.meta.url);",
  },
  metafile: true,
});

const command = await build({
  ...common,
  stdin: { contents: "#!/usr/bin/env node\nimport('./chunks/main.mjs');" },
  bundle: false,
  outfile: 'dist/probe51.js',
  metafile: true,
});

export const metafile = {
  inputs: chunks.metafile.inputs,
  outputs: { ...chunks.metafile.outputs, ...command.metafile.outputs },
};

// Bundles the command line, which is also the debug adapter and the language server.
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { build, transform } from 'esbuild';

const root = join(import.meta.dirname, '..');
const dist = join(root, 'dist');
const common = { platform: 'node', target: 'node20', logLevel: 'warning', sourcesContent: false };

// In chunks, so that a command loads only what it needs: reading one whole bundle takes longer than a short run.
const bundle = await build({
  ...common,
  absWorkingDir: root,
  entryPoints: { probe51: 'adapter/src/cli/main.ts' },
  bundle: true,
  outdir: dist,
  chunkNames: 'chunks/[name]-[hash]',
  format: 'esm',
  splitting: true,
  mainFields: ['module', 'main'],
  // It puts constants in place of their names, which the emulator's hot paths feel.
  minifySyntax: true,
  // The second step reads it from there.
  sourcemap: 'inline',
  metafile: true,
  write: false,
});

rmSync(join(dist, 'chunks'), { recursive: true, force: true });
mkdirSync(join(dist, 'chunks'), { recursive: true });

// esbuild splits only ES modules, and Node loads CommonJS sooner.
for (const { path, text } of bundle.outputFiles) {
  const isCommand = path === join(dist, 'probe51.js');
  const { code, map } = await transform(text, {
    ...common,
    format: 'cjs',
    sourcemap: 'external',
    // Names stay, and lines stay short, so that a report of a crash can be read.
    minifyWhitespace: true,
    lineLimit: 200,
    supported: { 'dynamic-import': false },
    banner: `${isCommand ? '#!/usr/bin/env node\n' : ''}'use strict';`,
    // Values in place of getters: the emulator's hot paths cross from chunk to chunk. No exported variable ever changes.
    footer: 'module.exports = { ...module.exports };',
  });
  writeFileSync(`${path}.map`, map);
  writeFileSync(path, `${code}//# sourceMappingURL=${basename(path)}.map\n`, { mode: isCommand ? 0o755 : 0o644 });
}

export const { metafile } = bundle;

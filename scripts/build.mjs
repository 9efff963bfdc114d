// Bundles the command line, which is also the debug adapter and the language server.
import { execFileSync } from 'node:child_process';
import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { build, transform } from 'esbuild';

const root = join(import.meta.dirname, '..');
const dist = join(root, 'dist');
const common = { platform: 'node', target: 'node20', minifyWhitespace: true, logLevel: 'warning' };

// In chunks, so that a command loads only what it needs: reading one whole bundle takes longer than a short run.
const bundle = await build({
  ...common,
  absWorkingDir: root,
  entryPoints: { main: 'adapter/src/cli/main.ts' },
  bundle: true,
  outdir: 'dist/chunks',
  format: 'esm',
  splitting: true,
  mainFields: ['module', 'main'],
  // It puts constants in place of their names, which the emulator's hot paths feel.
  minifySyntax: true,
  metafile: true,
  write: false,
});

for (const folder of ['chunks', 'bytecode']) {
  rmSync(join(dist, folder), { recursive: true, force: true });
  mkdirSync(join(dist, folder), { recursive: true });
}
writeFileSync(join(dist, 'probe51.js'), readFileSync(join(import.meta.dirname, 'command.cjs')), { mode: 0o755 });

// esbuild splits only ES modules, and V8 takes ready bytecode only for scripts.
for (const { path, text } of bundle.outputFiles) {
  const { code } = await transform(text, { ...common, format: 'cjs', supported: { 'dynamic-import': false } });
  const source = `(function (module, require) {'use strict';${code}\n})`;
  writeFileSync(join(dist, 'chunks', basename(path)), source);
}

execFileSync(process.execPath, [join(import.meta.dirname, 'save-bytecode.cjs')], { input: '', stdio: 'pipe' });

export const { metafile } = bundle;

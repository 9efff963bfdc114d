// Bundles the command line, which is also the debug adapter and the language server.
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { basename, join, relative } from 'node:path';
import { build, transform } from 'esbuild';
import { blockScoped } from './block-scoped.mjs';

const root = join(import.meta.dirname, '..');
const dist = join(root, 'dist');
const common = { platform: 'node', target: 'node20', logLevel: 'warning', sourcesContent: false };

/** These and their imports are what it takes to run an image. */
const CORE = ['cli/run/command', 'cli/run/run', 'firmware/built-image'];

/**
 * esbuild makes a chunk for each set of lazy imports that shares a file, which would cut the core into fifty, and Node
 * spends longer on finding a small file than on reading it. Once every lazy import shares the core, it stays whole.
 */
const coreInOneChunk = {
  name: 'core-in-one-chunk',
  setup(bundler) {
    bundler.onResolve({ filter: /^(\.|@probe51)/ }, async ({ path, kind, resolveDir }) => {
      if (kind !== 'dynamic-import') return undefined;
      const found = await bundler.resolve(path, { kind: 'import-statement', resolveDir });
      return found.errors.length > 0 ? found : { namespace: 'lazy', path: relative(root, found.path) };
    });
    bundler.onLoad({ filter: /./, namespace: 'lazy' }, ({ path }) => ({
      contents: [
        ...CORE.map((name) => `import './adapter/src/${name}';`),
        `export * from ${JSON.stringify(join(root, path))};`,
      ].join('\n'),
      resolveDir: root,
    }));
  },
};

/** A chunk's exports as values. esbuild would define a getter for each, which is slow to make and to call. */
function withPlainExports(chunk) {
  return chunk.replace(/^export \{([\w$\s,]*)\};$/m, (_, names) => {
    return `module.exports = {${names.replace(/([\w$]+) as ([\w$]+)/g, '$2: $1')}};`;
  });
}

// esbuild splits only at import(). This package is loaded by require(), once a file needs a code page.
const codePages = await build({
  ...common,
  absWorkingDir: root,
  entryPoints: ['iconv-lite'],
  bundle: true,
  minify: true,
  lineLimit: 200,
  metafile: true,
  write: false,
});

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
  plugins: [coreInOneChunk],
  logOverride: { 'ignored-bare-import': 'silent' },
  alias: { 'iconv-lite': '../chunks/iconv-lite.js' },
  external: ['../chunks/iconv-lite.js'],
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
writeFileSync(join(dist, 'chunks', 'iconv-lite.js'), codePages.outputFiles[0].contents);

// esbuild splits only ES modules, and Node loads CommonJS sooner.
for (const { path, text } of bundle.outputFiles) {
  const isCommand = path === join(dist, 'probe51.js');
  const { code, map } = await transform(withPlainExports(text), {
    ...common,
    format: 'cjs',
    sourcemap: 'external',
    // Names stay, and lines stay short, so that a report of a crash can be read.
    minifyWhitespace: true,
    lineLimit: 200,
    supported: { 'dynamic-import': false },
    banner: `${isCommand ? '#!/usr/bin/env node\n' : ''}'use strict';`,
  });
  writeFileSync(`${path}.map`, map);
  writeFileSync(path, `${blockScoped(code)}//# sourceMappingURL=${basename(path)}.map\n`, {
    mode: isCommand ? 0o755 : 0o644,
  });
}

export const metafile = { inputs: { ...bundle.metafile.inputs, ...codePages.metafile.inputs } };

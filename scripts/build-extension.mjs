// Builds the extension in extension/dist, from where VS Code can run it. With --debug it is made for a debugger.
import { cpSync, existsSync, readFileSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { build } from 'esbuild';
import { tsImport } from 'tsx/esm/api';
import { onlyForOurBoards } from './board-schema.mjs';
import { metafile as commandMetafile } from './build.mjs';
import { noticesFor } from './notices.mjs';

const root = join(import.meta.dirname, '..');
export const folder = join(root, 'extension', 'dist');
const isForDebugger = process.argv.includes('--debug');

rmSync(folder, { recursive: true, force: true });
const common = { absWorkingDir: root, bundle: true, minify: !isForDebugger, metafile: true, logLevel: 'warning' };
const bundles = await Promise.all([
  build({
    ...common,
    entryPoints: ['extension/src/extension.ts'],
    outfile: join(folder, 'dist', 'extension.js'),
    platform: 'node',
    target: 'node20',
    external: ['vscode'],
    sourcemap: isForDebugger,
    sourcesContent: false,
  }),
  build({
    ...common,
    entryPoints: { panel: 'extension/src/webview/main.tsx' },
    outdir: join(folder, 'dist', 'webview'),
    loader: { '.ttf': 'file' },
    // A page may load nothing but its script, style and font, so its map and sources travel within those.
    sourcemap: isForDebugger && 'inline',
  }),
]);

for (const [from, to] of Object.entries({
  'dist/probe51.js': 'dist/probe51.js',
  'dist/probe51.js.map': 'dist/probe51.js.map',
  'dist/chunks': 'dist/chunks',
  syntaxes: 'syntaxes',
  examples: 'examples',
  LICENSE: 'LICENSE',
  'extension/README.md': 'README.md',
  'extension/media/icon.png': 'media/icon.png',
})) {
  cpSync(join(root, from), join(folder, to), { recursive: true });
}

// The command's maps name their sources from dist, and the copies lie two folders deeper.
for (const name of readdirSync(join(root, 'dist'), { recursive: true })) {
  const copy = join(folder, 'dist', name);
  if (!name.endsWith('.js.map') || !existsSync(copy)) continue;
  const map = JSON.parse(readFileSync(copy, 'utf8'));
  const sources = map.sources.map((source) => source.replace(/^\.\.\//, '../../../'));
  writeFileSync(copy, JSON.stringify({ ...map, sources }));
}

// What the manifest says of attributes, chips and dialects comes from the code that takes them.
const facts = await tsImport('../adapter/src/launch/manifest-facts.ts', import.meta.url);
const { launch, board, chips, dialects } = (facts.default ?? facts).manifestFacts();
const manifest = JSON.parse(readFileSync(join(root, 'extension', 'package.json'), 'utf8'));
const { debuggers, configuration, walkthroughs } = manifest.contributes;
for (const { media } of walkthroughs.flatMap(({ steps }) => steps))
  cpSync(join(root, 'docs', 'images', basename(media.image)), join(folder, media.image));
debuggers[0].configurationAttributes = { launch: { required: launch.required, properties: launch.properties } };
configuration.properties['probe51.chip'].enum = ['auto', ...chips];
configuration.properties['probe51.dialect'].enum = ['auto', ...dialects];
for (const [name, content] of Object.entries({
  'package.json': JSON.stringify(manifest, undefined, 2),
  'board.schema.json': JSON.stringify(onlyForOurBoards(board)),
  'THIRD-PARTY-NOTICES.txt': noticesFor([commandMetafile, ...bundles.map(({ metafile }) => metafile)]),
  '.vscodeignore': '',
})) {
  writeFileSync(join(folder, name), content);
}

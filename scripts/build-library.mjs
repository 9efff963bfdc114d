// Builds the whole package: the command, the API for firmware tests with its declarations, and the notices.
import { readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { build } from 'esbuild';
import { metafile as commandMetafile } from './build.mjs';
import { noticesFor } from './notices.mjs';

const root = join(import.meta.dirname, '..');
const library = join(root, 'adapter', 'src', 'library');

const { metafile } = await build({
  entryPoints: [join(library, 'index.ts')],
  outfile: join(root, 'dist', 'library.js'),
  absWorkingDir: root,
  bundle: true,
  platform: 'node',
  target: 'node20',
  mainFields: ['module', 'main'],
  minifySyntax: true,
  metafile: true,
  logLevel: 'warning',
});

const typescript = createRequire(import.meta.url)('typescript');
const { outputText } = typescript.transpileDeclaration(readFileSync(join(library, 'api.ts'), 'utf8'), {});
writeFileSync(join(root, 'dist', 'library.d.ts'), outputText);

writeFileSync(join(root, 'dist', 'THIRD-PARTY-NOTICES.txt'), noticesFor([commandMetafile, metafile]));

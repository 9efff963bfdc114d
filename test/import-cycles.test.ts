/** ESLint holds the order of the folders. This covers the files too, which a rule for one file at a time cannot. */
import assert from 'node:assert/strict';
import { readFileSync, readdirSync } from 'node:fs';
import { join, posix } from 'node:path';
import ts from 'typescript';
import { ROOT } from './support/tools';

function sourcesOf(name) {
  const folder = join(ROOT, name, 'src');
  const files = readdirSync(folder, { recursive: true }).filter((file) => /\.tsx?$/.test(file));
  return new Map(files.map((file) => [file.replaceAll('\\', '/'), readFileSync(join(folder, file), 'utf8')]));
}

function importsOf(file, sources) {
  return ts.preProcessFile(sources.get(file)).importedFiles.flatMap(({ fileName }) => {
    const path = posix.join(posix.dirname(file), fileName);
    const candidates = fileName.startsWith('.') ? [`${path}.ts`, `${path}.tsx`, posix.join(path, 'index.ts')] : [];
    return candidates.find((candidate) => sources.has(candidate)) ?? [];
  });
}

/** An import counts between the two files or folders at which the paths part. So `a/x` to `b/y` ties `a` to `b`. */
function findCycle(sources) {
  const imported = new Map();
  for (const file of sources.keys()) {
    for (const target of importsOf(file, sources)) {
      const paths = [file.split('/'), target.split('/')];
      const depth = paths[0].findIndex((name, index) => name !== paths[1][index]);
      const [from, to] = paths.map((names) => names.slice(0, depth + 1).join('/'));
      imported.set(from, (imported.get(from) ?? new Set()).add(to));
    }
  }
  const visited = new Set();
  const search = (nodes, trail) => {
    for (const node of nodes) {
      if (trail.includes(node)) return [...trail.slice(trail.indexOf(node)), node].join(' -> ');
      if (visited.has(node)) continue;
      visited.add(node);
      const cycle = search(imported.get(node) ?? [], [...trail, node]);
      if (cycle) return cycle;
    }
  };
  return search(imported.keys(), []);
}

describe('imports', () => {
  for (const name of ['emulator', 'assembler', 'adapter', 'extension']) {
    it(`form no circle in ${name}`, () => assert.equal(findCycle(sourcesOf(name)), undefined));
  }

  const cycleIn = (files) => findCycle(new Map(Object.entries(files)));

  it('count though they are of types, dynamic or passed on', () => {
    const files = {
      'a.ts': "import type { B } from './b';",
      'b.tsx': "export const load = () => import('./c');",
      'c.ts': "export * from './a';",
    };
    assert.equal(cycleIn(files), 'a.ts -> b.tsx -> c.ts -> a.ts');
    assert.equal(cycleIn({ ...files, 'c.ts': '' }), undefined);
  });

  it('tie a folder as a whole', () => {
    const files = { 'a/index.ts': '', 'a/high.ts': "import '../b';", 'b.ts': "import './a';" };
    assert.equal(cycleIn(files), 'a -> b.ts -> a');
  });
});

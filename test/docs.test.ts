import assert from 'node:assert/strict';
import { existsSync, readFileSync, readdirSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { launchJsonSchema } from '../adapter/src/launch/attributes';
import { ROOT } from './support/tools';

const pagesIn = (folder) =>
  readdirSync(join(ROOT, folder))
    .filter((name) => name.endsWith('.md'))
    .map((name) => join(ROOT, folder, name));
const PAGES = ['.', 'docs', 'extension'].flatMap(pagesIn);
const read = (path) => readFileSync(path, 'utf8');
const proseOf = (page) => read(page).replace(/^```[^]*?^```/gm, '');

/** As GitHub makes them from headings. */
function anchorsOf(page) {
  return [...proseOf(page).matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\d _-]/gu, '')
      .replaceAll(' ', '-'),
  );
}

function linksOf(page) {
  const links = [...proseOf(page).matchAll(/\]\(([^)\s]+)\)|<img src="([^"]+)"/g)];
  return links
    .map(([, link, image]) => link ?? image)
    .filter((link) => !/^https?:/.test(link))
    .map((link) => {
      const [path, anchor] = link.split('#');
      return { link, anchor, file: path ? join(dirname(page), path) : page };
    });
}

describe('the manual', () => {
  for (const page of PAGES) {
    it(`has no dead link in ${relative(ROOT, page)}`, () => {
      const isDead = ({ file, anchor }) => !existsSync(file) || (anchor && !anchorsOf(file).includes(anchor));
      const dead = linksOf(page).filter(isDead);
      assert.deepEqual(
        dead.map(({ link }) => link),
        [],
      );
    });
  }

  it('lists every page in the README', () => {
    const listed = linksOf(join(ROOT, 'README.md')).map(({ file }) => file);
    assert.deepEqual(
      pagesIn('docs').filter((page) => !listed.includes(page)),
      [],
    );
  });

  it('names every launch attribute and setting', () => {
    const { contributes } = JSON.parse(read(join(ROOT, 'extension', 'package.json')));
    const missing = (names, text) => Object.keys(names).filter((name) => !new RegExp(`[\`"]${name}[\`"]`).test(text));
    assert.deepEqual(missing(launchJsonSchema().properties, read(join(ROOT, 'docs', 'debugging.md'))), []);
    assert.deepEqual(missing(contributes.configuration.properties, pagesIn('docs').map(read).join()), []);
  });
});

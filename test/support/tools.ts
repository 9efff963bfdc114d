import { accessSync, constants, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';

const PACKAGES = {
  sdcc: 'sdcc',
  sdas8051: 'sdcc',
  sdld: 'sdcc',
  s51: 'sdcc-ucsim',
  as31: 'as31',
  'sigrok-cli': 'sigrok-cli',
  chromium: 'chromium',
  git: 'git',
  'g++': 'g++',
  unzip: 'unzip',
  wine: 'wine',
  localedef: 'locales',
  'x86_64-w64-mingw32-gcc': 'gcc-mingw-w64-x86-64-win32',
};

export const ROOT = join(__dirname, '..', '..');
export const CLI = join(ROOT, 'dist', 'probe51.js');

export function findTool(name) {
  const fileName = process.platform === 'win32' ? `${name}.exe` : name;
  return (process.env.PATH ?? '')
    .split(delimiter)
    .map((folder) => join(folder, fileName))
    .find((path) => {
      try {
        accessSync(path, constants.X_OK);
        return true;
      } catch {
        return false;
      }
    });
}

/** A suite that needs outside tools. Without them it is skipped, and says what to install; under CI it fails. */
export function describeWith(tools: (keyof typeof PACKAGES)[], title, suite) {
  if (process.env.WITHOUT_TOOLS === 'true') return;
  const missing = [...new Set(tools.filter((tool) => !findTool(tool)).map((tool) => PACKAGES[tool]))];
  if (missing.length === 0) return describe(title, suite);
  const cure = `install ${missing.join(' and ')}`;
  return describe(title, () => {
    if (process.env.CI === 'true') {
      it('has its tools', () => {
        throw new Error(`A tool is missing: ${cure}.`);
      });
    } else {
      console.log(`Skipped "${title}": ${cure}.`);
      it.skip(cure);
    }
  });
}

let scratchRoot;

/** A new empty folder, removed when the tests end. */
export function scratchFolder() {
  if (!scratchRoot) {
    scratchRoot = mkdtempSync(join(tmpdir(), 'probe51-test-'));
    process.on('exit', () => rmSync(scratchRoot, { recursive: true, force: true, maxRetries: 3 }));
  }
  return mkdtempSync(join(scratchRoot, 'case-'));
}

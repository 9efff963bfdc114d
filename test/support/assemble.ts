import { basename, dirname, resolve } from 'node:path';
import { assembleFile, type AssembleOptions } from '@probe51/assembler';
import type { Chip } from '@probe51/emulator';

const FOLDER = resolve('/project');

/** Assembles the first of some files that exist only in memory. */
export function assembleFiles(files: Record<string, string | Uint8Array>, options: AssembleOptions = {}) {
  const contents = new Map(
    Object.entries(files).map(([name, content]) => [resolve(FOLDER, name), Buffer.from(content)]),
  );
  const paths = [...contents.keys()];
  const reader = {
    read: (path) => contents.get(path),
    list: (folder) => paths.filter((path) => dirname(path) === folder).map((path) => basename(path)),
  };
  return assembleFile(paths[0], { reader, ...options });
}

/** Assembles Intel-style text, and throws if it has errors. Symbols are keyed in upper case. */
export function assembleText(source: string, chip?: Chip) {
  const { segments, symbols, diagnostics } = assembleFiles({ 'test.asm': source }, { chip, dialect: 'intel' });
  const rows = source.split('\n');
  const errors = diagnostics.filter(({ severity }) => severity === 'error');
  if (errors.length > 0) {
    throw new Error(
      errors.map(({ line, message }) => `line ${line} (${rows[line - 1].trim()}): ${message}`).join('\n'),
    );
  }
  return { segments, symbols: new Map(symbols.map(({ name, value }) => [name.toUpperCase(), value])) };
}

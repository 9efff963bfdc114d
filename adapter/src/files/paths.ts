import { isAbsolute, relative, resolve, sep } from 'node:path';

/** The last part of a path from any system. */
export function fileNameOf(path: string): string {
  return path.replace(/^.*[/\\]/, '');
}

/** Equal for names that differ only in letter case, or in how a letter such as й is composed, as on macOS. */
export function foldedName(name: string): string {
  return name.normalize().toLowerCase();
}

/** Equal for two spellings of one file: Windows and macOS ignore letter case. */
export function pathKey(path: string): string {
  return process.platform === 'linux' ? resolve(path) : foldedName(resolve(path));
}

/** The last part of a path from any system, without its extension. */
export function stemOf(path: string): string {
  return fileNameOf(path).replace(/(?<=.)\.[^.]*$/, '');
}

/** Whether `path` is `folder` or lies below it. */
export function isWithin(folder: string, path: string): boolean {
  const down = relative(folder, path);
  return down.split(sep)[0] !== '..' && !isAbsolute(down);
}

/** Each file once, in its first spelling. */
export function distinctPaths(paths: readonly string[]): string[] {
  const seen = new Set<string>();
  return paths.filter((path) => seen.size < seen.add(pathKey(path)).size);
}

export function hasPath(paths: readonly string[], path: string): boolean {
  const key = pathKey(path);
  return paths.some((other) => pathKey(other) === key);
}

export const C_SOURCE = /\.c$/i;
export const ASSEMBLY_SOURCE = /\.(asm|a51|s|src)$/i;
export const ANY_SOURCE = new RegExp(`${C_SOURCE.source}|${ASSEMBLY_SOURCE.source}`, 'i');

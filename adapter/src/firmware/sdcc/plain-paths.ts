/**
 * SDCC for Windows opens no path with a character outside the system's code page, and writes the others into its
 * listings in that code page. Everywhere it passes paths through a shell. So it is given plain ones.
 */
export function isPlainPath(path: string): boolean {
  return /^[\w ./\\:()+,@~=[\]-]*$/.test(path);
}

import type { Label } from '../symbols';

/** The code symbols in the linker's map, which alone names the library's routines. */
export function parseMap(text: string): Label[] {
  return [...text.matchAll(/^ *C: +([0-9A-F]{4,8}) +_(\w+)(?: |$)/gm)]
    .map(([, digits, name]) => ({ name, address: parseInt(digits, 16) }))
    .filter(({ address }) => address <= 0xffff);
}

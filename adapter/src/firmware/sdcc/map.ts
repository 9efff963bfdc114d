import type { Label } from '../symbols';
import { detached } from './detached';

/** It starts at the underscore, which is rare: with `--debug` the map has a row for each instruction. */
const CODE_SYMBOL = /_(?<=^ *0?C: *([0-9A-F]{4,8}) +_)(\w+)(?: |$)/gm;

/** The code symbols in the linker's map, which alone names the library's routines. */
export function parseMap(text: string): Label[] {
  const labels = [...text.matchAll(CODE_SYMBOL)]
    .map(([, digits, name]) => ({ name: detached(name), address: parseInt(digits, 16) }))
    .filter(({ address }) => address <= 0xffff);
  // Routines in assembly are wrapped in a C function that nothing calls, such as _mulint_dummy around _mulint.
  const named = new Set(labels.map(({ name }) => name));
  return labels.filter(({ name }) => !(name.endsWith('_dummy') && named.has(name.replace(/_dummy$/, ''))));
}

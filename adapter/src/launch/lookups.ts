/** What a user asks of a program, with the refusal if it has no such thing. */
import { InputError, nearest } from '@probe51/emulator';
import type { Program } from '../firmware';
import { readInteger } from './quantities';

/** The code address of a function, label or number. `asker` is the option or method that named it. */
export function addressOfPlace(program: Program, place: string, asker: string): number {
  const address = /^(\d|C:)/i.test(place) ? readInteger(place.replace(/^C:/i, '')) : program.findLabel(place);
  if (address !== undefined && address >= 0 && address <= 0xffff) return address;
  const near = nearest(
    place,
    program.labels.map(({ name }) => name),
  );
  const otherwise =
    program.labels.length === 0 ? 'It has no debug information, so name' : 'Name a label, a function, or';
  const cure = near ? `Did you mean ${near}?` : `${otherwise} an address such as 0x0123.`;
  throw new InputError(`${asker}: the program has no "${place}". ${cure}`);
}

export function requireLines({ lines, path }: Program): void {
  if (lines.length > 0) return;
  throw new InputError('coverage needs line information. Run the source, or build with debug information.', path);
}

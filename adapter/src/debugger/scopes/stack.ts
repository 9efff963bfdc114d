/** The Stack scope: the bytes from SP down, as return addresses and pushed registers. */
import { IDATA, SP, hex, type Frame } from '@probe51/emulator';
import { formatAddress } from '../../runtime/addresses';
import { framesOf } from '../../runtime/frames';
import { describePlace, routineAt } from '../../runtime/places';
import type { Pushes } from '../../runtime/pushes';
import { routinesOf } from '../../runtime/routines';
import { SP_AFTER_RESET } from '../../runtime/stack-pointer';
import { operandNames } from '../operand-names';
import { byteValue } from '../values/chip-values';
import { WORD } from '../values/types';
import { read } from '../values/value';
import { annotated, valueRow, type Row, type View } from './row';

/** What the routine that `frame` entered has pushed, up to `address`. The outermost one starts at the reset. */
function pushesOf(view: View, frame: Frame | undefined, address: number): Pushes | undefined {
  const routines = routinesOf(view);
  return (frame ? routines.enteredBy(frame) : routines.at(0))?.pushes.get(address);
}

/** SP while the stack was empty; undefined if neither the code nor the linker tells. */
function bottomOf({ program }: View, pushes: Pushes | undefined): number | undefined {
  if (pushes?.base !== undefined) return pushes.base === 'entry' ? SP_AFTER_RESET : pushes.base;
  return program.stackStart === undefined ? undefined : program.stackStart - 1;
}

/** The bytes above `bottom`, up to `top`. They are named only if their number bears the code out. */
function pushedRows(view: View, top: number, bottom: number, pushes: Pushes | undefined, address: number): Row[] {
  const count = Math.max(0, top - bottom);
  const fits = pushes && (pushes.isComplete ? pushes.sources.length === count : pushes.sources.length <= count);
  const nameOf = operandNames(view.program, address);
  return Array.from({ length: count }, (_, depth) => {
    const place = { space: 'idata', address: top - depth } as const;
    const source = fits ? pushes.sources.at(-1 - depth) : undefined;
    const row = (name: string): Row => valueRow(view, name, byteValue(place), formatAddress(place));
    if (source === undefined) return row(hex(place.address));
    const register = source < 0x20 ? `R${source & 7} of bank ${source >> 3}` : `from ${hex(source)}`;
    return annotated(row(`${hex(place.address)} ${nameOf('data', source) ?? register}`), 'pushed');
  });
}

/** Named by the address of its low byte. It shows what the bytes hold now, which is where RET will go even if they have been overwritten. */
function returnRow(view: View, { sp, interrupt }: Frame): Row {
  const low = (sp - 1) & 0xff;
  const value = { type: WORD, cells: [IDATA + low, IDATA + sp] };
  const address = Number(read(view, value));
  const row = valueRow(view, `${hex(low)} return`, value);
  const cause = interrupt ? `, after the ${interrupt.title} interrupt` : '';
  const { program } = view;
  const place = routineAt(program, address) + (program.lineAt(address) ? `, ${describePlace(program, address)}` : '');
  return { ...row, text: `${hex(address, 4)}  to ${place}${cause}` };
}

export function stackRows(view: View): Row[] {
  const { cpu, memory } = view.machine;
  const rows: Row[] = [];
  let [top, address] = [memory.cells[SP], cpu.pc];
  for (const frame of framesOf(view)) {
    rows.push(...pushedRows(view, top, frame.sp, pushesOf(view, frame, address), address), returnRow(view, frame));
    [top, address] = [frame.sp - 2, frame.from];
  }
  const pushes = pushesOf(view, undefined, address);
  const bottom = bottomOf(view, pushes);
  // Where the number of bytes contradicts the code, SP was loaded somewhere else, such as in a subroutine.
  if (bottom === undefined || (pushes?.isComplete && pushes.sources.length !== top - bottom)) {
    return [...rows, { name: `${hex(top & 0xff)} and below`, text: 'it is not known where the stack starts' }];
  }
  rows.push(...pushedRows(view, top, bottom, pushes, address));
  return rows.length > 0 ? rows : [{ name: 'empty', text: `the first push goes to ${hex((top + 1) & 0xff)}` }];
}

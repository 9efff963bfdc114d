import { CODE, XDATA, type Device } from '../../core';
import type { Machine } from '../../machine';

/**
 * RAM that answers to PSEN as well as to RD. Both spaces keep their own cells, which are held equal, so to everything
 * that follows the code a MOVX here is like the programming of flash.
 */
export function attachCodeInXdata(machine: Machine, [first, last]: readonly [number, number]): void {
  const { bus, memory } = machine;
  const { cells, code, xdata } = memory;
  /** What the program loads into this RAM. The rest is FFh, as it is in the image of any program. */
  const loaded = code.slice(first, last + 1);
  const store = (address: number, value: number): void => {
    xdata[address] = value;
    if (code[address] !== value) bus.program(CODE + address, value);
  };
  const ram: Device = {
    peek: (cell) => cells[cell],
    read: (cell) => cells[cell],
    write: (cell, value) => store(cell - XDATA, value),
  };
  bus.map(XDATA + first, loaded.length, ram, false);
  // The debugger may write to either space.
  bus.overwritten.listen((cell) => {
    if (cell >= CODE + first && cell <= CODE + last) xdata[cell - CODE] = cells[cell];
  });
  machine.resets.listen((cause) => {
    if (cause === 'power-on') loaded.forEach((value, offset) => store(first + offset, value));
  });
}

/** The functions that each module has beside its regions: the ways in and out, and the way to the bus. */
import { Word, type Environment } from './environment';
import { CARRIED, LOCAL_COUNT, fuel, loadLocals, next, storeLocals } from './locals';
import { REGION_BITS } from './partition';
import * as w from './wasm';

/** Blocks are numbered from here, region by region. Lower numbers are addresses for the interpreter. */
export const FIRST_NUMBER = 0x10000;

enum Linked {
  Callback,
  WayIn,
  WayOut,
  BusWrite,
}

export function numberOf({ numberAt }: Environment, address: w.Value): w.Value {
  return w.load32(numberAt.byteOffset, w.shiftLeft(address, 2));
}

/** Goes to the region of the block numbered `next`, or else to the interpreter. */
export const goToNext: w.Code = [
  w.when(w.less(next.get, FIRST_NUMBER), w.tailCall(Linked.WayOut, CARRIED)),
  w.tailCallListed(w.shiftRight(w.subtract(next.get, FIRST_NUMBER), REGION_BITS), CARRIED),
];

/** Has the bus write a byte, for an instruction whose fuel has been paid. The answer is the fuel from there on. */
export function writeThroughBus(cell: number, byte: w.Value): w.Code {
  return fuel.set(w.call(Linked.BusWrite, [w.or(cell << 8, byte), ...CARRIED.slice(1)]));
}

export function carrying(code: w.Code): w.Procedure {
  return { parameters: CARRIED.length, locals: LOCAL_COUNT, code };
}

/** In the order of `Linked`. */
export function linkageFor(environment: Environment): w.Procedure[] {
  const fuelWord = environment.addressOf(Word.Fuel);
  const wayIn = [next.set(numberOf(environment, next.get)), fuel.set(w.load32(fuelWord)), loadLocals, goToNext];
  return [
    { ...carrying(wayIn), parameters: 1 },
    carrying([storeLocals, w.store32(fuelWord, 0, fuel.get), next.get]),
    carrying([storeLocals, w.call(Linked.Callback, [next.get, fuel.get])]),
  ];
}

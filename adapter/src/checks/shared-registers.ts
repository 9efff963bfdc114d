/** Tells a register through which a handler talks to the main code from one that it spoils. */
import { effectsOf, type Decoded } from '@probe51/emulator';
import type { CodeMap } from './code-map';
import { PRESERVED, registersRead, registersWritten } from './register-use';

const A = PRESERVED.findIndex(({ name }) => name === 'A');

/** Whether some way through the handler reads the register before it writes it, as a counter or a ring's index does. */
function readsBeforeWriting(code: CodeMap, vector: number, register: number): boolean {
  const flow = new Map(code.flowFrom(vector).map((decoded) => [decoded.address, decoded]));
  const pending = new Set([vector]);
  for (const address of pending) {
    const decoded = flow.get(address);
    if (!decoded) continue;
    if (registersRead([decoded]) & register) return true;
    if (registersWritten([decoded]) & register) continue;
    const { instruction, target } = decoded;
    const isSetByCallee = instruction.flow === 'call' && registersWritten(code.flowFrom(target!)) & register;
    if (target !== undefined) pending.add(target);
    if (instruction.goesOn && !isSetByCallee) pending.add(address + instruction.length);
  }
  return false;
}

function isShared(code: CodeMap, vector: number, interrupted: readonly Decoded[], n: number): boolean {
  const register = 1 << n;
  const writers = interrupted.filter((decoded) => registersWritten([decoded]) & register);
  const readers = interrupted.filter((decoded) => registersRead([decoded]) & register);
  const isReadFirst = readsBeforeWriting(code, vector, register);
  if (n === A) {
    // Nearly all code computes in A. It is shared only with code that never gives it a value, or only shows it.
    const isOnlyShown = isReadFirst && readers.every((use) => effectsOf(use).copies.length > 0);
    return writers.length === 0 && (isOnlyShown || (registersWritten(code.flowFrom(0)) & register) === 0);
  }
  // The main code may set a counter or a flag back, but what it computes in a register is its own.
  if (!writers.every(({ instruction }) => instruction.syntax.endsWith(',#data'))) return false;
  // A handler has no other reason to store what it never reads.
  const isMessage = (registersRead(code.flowFrom(vector)) & register) === 0;
  return isReadFirst || (isMessage && !readers.some(({ instruction }) => instruction.operands.includes('@Ri')));
}

/** Those of R0-R7 and A, as a set of `PRESERVED`, that the handler at `vector` changes for the code `interrupted` to see. */
export function sharedRegisters(code: CodeMap, vector: number, interrupted: readonly Decoded[]): number {
  return [0, 1, 2, 3, 4, 5, 6, 7, A].reduce(
    (set, n) => (isShared(code, vector, interrupted, n) ? set | (1 << n) : set),
    0,
  );
}

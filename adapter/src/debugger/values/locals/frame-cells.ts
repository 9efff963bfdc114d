/** Where the slots of a function are on the chip, for one of its frames. */
import { BANK, PSW, byteOfBit, type Machine } from '@probe51/emulator';
import type { Type } from '../../../firmware';
import { bitAt } from '../chip-values';
import { innerPositions, positionOf, type Position } from '../frames';
import { isScalar } from '../types';
import type { Context, Value } from '../value';
import { analysisOf } from './analysis';
import type { CodeFlow } from './code-flow';
import { BIT, STACK, isStackSlot, type Slot } from './slots';

/** A cell, or `BIT` plus a bit address. Undefined if the slot does not exist, or cannot be told. */
export type CellFinder = (slot: Slot) => number | undefined;

export function peekCell({ bus }: Machine, cell: number): number {
  return cell >= BIT ? (bus.peek(byteOfBit(cell - BIT)) >> (cell & 7)) & 1 : bus.peek(cell);
}

export function valueInCells(type: Type, cells: readonly number[]): Value {
  if (cells[0] >= BIT) return bitAt(cells[0] - BIT);
  return isScalar(type) ? { type, cells } : { type, address: { space: 'idata', address: cells[0] } };
}

/** For the function that is executing. One without `using` works in its caller's bank. */
export function cellsOfRunning(
  machine: Machine,
  flow: CodeFlow,
  { address, sp }: Pick<Position, 'address' | 'sp'>,
): CellFinder {
  const bank = machine.memory.cells[PSW] & BANK;
  const depth = flow.steps.get(address)?.depth;
  return (slot) => {
    if (flow.isRegister(slot)) return bank === (slot & BANK) || !flow.dependsOnBank ? bank + (slot & 7) : undefined;
    if (!isStackSlot(slot)) return slot;
    return flow.exists(slot, address) ? (sp - depth! + slot - STACK) & 0xff : undefined;
  };
}

/** Where a register of interrupted code is now: pushed by the handler or one of its callees, or still in place. */
function savedCell(context: Context, register: Slot): number | undefined {
  const { machine, program } = context;
  for (const position of innerPositions(context).toReversed()) {
    if (position.isAtVector) continue;
    const symbol = program.functionAt(position.address);
    if (!symbol) return undefined;
    const analysis = analysisOf(context, symbol);
    const slots = analysis.slotsOfEntryValue(register, position.address);
    const pushed = slots.find(isStackSlot);
    if (pushed !== undefined) return cellsOfRunning(machine, analysis.flow, position)(pushed);
    if (!slots.includes(register)) return undefined;
  }
  return register;
}

/** Code that has run since an outer frame stopped may have used any register. */
export function cellsOfFrame(
  context: Context,
  flow: CodeFlow,
  isBitRegister: (slot: Slot) => boolean = () => false,
): CellFinder {
  const position = positionOf(context);
  const running = cellsOfRunning(context.machine, flow, position);
  if (context.depth === 0) return running;
  const isReentered = innerPositions(context).some(({ address }) => flow.steps.has(address));
  return (slot) => {
    if (isStackSlot(slot)) return running(slot);
    if (!flow.isScratch(slot)) return isReentered || isBitRegister(slot) ? undefined : slot;
    const status = position.isInCall ? undefined : savedCell(context, PSW);
    if (status === undefined || (context.machine.bus.peek(status) & BANK) !== 8 * flow.source.bank) return undefined;
    return savedCell(context, slot);
  };
}

import { decode, isSelfJump } from '../isa';
import type { Environment } from './environment';
import { Operands } from './operands';
import type { Partition } from './partition';
import { SEMANTICS, type Effect } from './semantics';

export interface Step extends Effect {
  readonly operands: Operands;
  readonly cycles: number;
}

/** Instructions in a row that are entered only at the first, and paid for at once. Forward branches skip some, or leave. */
export interface Block {
  readonly address: number;
  readonly steps: Step[];
}

/** Entering or leaving a block part-way goes step by step, which is slower. */
const LONGEST_BLOCK = 16;

function translate(environment: Environment, address: number): Step | undefined {
  const { code } = environment.machine.memory;
  const decoded = decode(code, address);
  if (!environment.executes.isClear(address) || !decoded || isSelfJump(code, address)) return undefined;
  const operands = new Operands(environment, decoded);
  const effect = SEMANTICS[decoded.instruction.mnemonic](operands);
  return operands.needsInterpreter
    ? undefined
    : { ...effect, operands, cycles: environment.machine.cpu.cycleTable[code[address]] };
}

function endsBlock({ jump, operands }: Step): boolean {
  // The bus may leave less fuel than the rest of a block has been paid with.
  if (operands.usesBus && jump?.first === undefined) return true;
  return jump !== undefined && (jump.if === undefined || operands.decoded.target! <= operands.decoded.address);
}

/**
 * Groups the instructions at `addresses`, which rise, into blocks. Those that the interpreter must do are left out. Each
 * step but the first is also a block by itself, so that an interrupt can come and return anywhere.
 */
export function formBlocks(
  environment: Environment,
  addresses: readonly number[],
  sources: Partition['sources'],
): Block[] {
  const steps = addresses.flatMap((address) => translate(environment, address) ?? []);
  const blocks: Block[] = [];
  let open: Step[] = [];
  for (const step of steps) {
    const { address } = step.operands.decoded;
    const block = { address, steps: [step] };
    const last = open.at(-1);
    const follows = last?.operands.nextAddress === address && !endsBlock(last);
    const isInside = (source: number): boolean => source >= open[0].operands.decoded.address && source < address;
    if (follows && (sources.get(address)?.every(isInside) ?? true) && open.length < LONGEST_BLOCK) open.push(step);
    else open = block.steps;
    blocks.push(block);
  }
  return blocks;
}

export function cyclesOf(steps: readonly Step[]): number {
  return steps.reduce((sum, { cycles }) => sum + cycles, 0);
}

/** What these steps take from the fuel word. */
export function fuelOf(steps: readonly Step[]): number {
  return (cyclesOf(steps) << 16) - steps.length;
}

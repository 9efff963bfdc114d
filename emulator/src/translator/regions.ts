/** Lays blocks out as WebAssembly functions, one for each region of the program. */
import { formBlocks, fuelOf, type Block } from './blocks';
import { Word, type Environment } from './environment';
import { FIRST_NUMBER, carrying, goToNext, linkageFor, numberOf } from './linkage';
import { fuel, next } from './locals';
import { REGION_BITS, partition } from './partition';
import { skipWaiting } from './waiting';
import * as w from './wasm';

class Region {
  private readonly dispatch = {};
  private readonly leave = {};

  constructor(
    private readonly environment: Environment,
    private readonly blocks: readonly Block[],
    private readonly firstNumber: number,
  ) {}

  get code(): w.Code {
    const arms = this.blocks.map((block, index) => ({ label: block, body: this.armCode(block, index) }));
    return [
      w.block(this.leave, w.loop(this.dispatch, w.cases(w.subtract(next.get, this.firstNumber), arms, this.leave))),
      goToNext,
    ];
  }

  /** Without the fuel for the whole block, it does the first step, which leads on to the blocks of the others. */
  private armCode(block: Block, index: number): w.Code {
    const first = { address: block.address, steps: block.steps.slice(0, 1) };
    const firstCode = this.blockCode(first, index, this.interpretAt(block.address));
    if (block.steps.length === 1) return firstCode;
    const tooLong = {};
    return [w.block(tooLong, this.blockCode(block, index, w.branch(tooLong))), firstCode];
  }

  private blockCode(block: Block, index: number, outOfFuel: w.Code): w.Code {
    const { steps } = block;
    const again = {};
    const body = steps.map(({ operands, code = [], jump }, position): w.Code => {
      const isLast = position === steps.length - 1;
      const { hazards } = operands;
      const guard =
        hazards.length === 0
          ? []
          : w.when(
              hazards.reduce((a, b) => w.or(a, b)),
              this.endAfter(block, position),
              this.interpretAt(operands.decoded.address),
            );
      const done = this.endAfter(block, position + 1);
      if (!jump) return [guard, code, isLast ? done : []];
      const taken = [
        isLast ? [] : done,
        jump.first ?? [],
        jump.to === block.address ? [skipWaiting(block), w.branch(again)] : this.goTo(jump.to, index),
      ];
      return [guard, code, isLast ? done : [], jump.if === undefined ? taken : w.when(jump.if, taken)];
    });
    const { jump, operands } = steps.at(-1)!;
    const pay = [w.when(w.less(fuel.get, fuelOf(steps)), outOfFuel), fuel.set(w.subtract(fuel.get, fuelOf(steps)))];
    return [
      jump?.to === block.address ? w.loop(again, pay, body) : [pay, body],
      jump && jump.if === undefined ? [] : this.goTo(operands.nextAddress, index),
    ];
  }

  /** Notes the last of `count` steps that were done, and gives back the fuel for the rest. */
  private endAfter({ steps }: Block, count: number): w.Code {
    const lastInstruction = this.environment.addressOf(Word.LastInstruction);
    return [
      count > 0 ? w.store32(lastInstruction, 0, steps[count - 1].operands.decoded.address) : [],
      count < steps.length ? fuel.set(w.add(fuel.get, fuelOf(steps.slice(count)))) : [],
    ];
  }

  private interpretAt(address: number): w.Code {
    return [next.set(address), w.branch(this.leave)];
  }

  private goTo(target: w.Value, fromIndex: number): w.Code {
    const { numberAt } = this.environment;
    const index = typeof target === 'number' ? numberAt[target] - this.firstNumber : -1;
    const block = this.blocks[index] as Block | undefined;
    if (block)
      return index > fromIndex ? w.branch(block) : [next.set(this.firstNumber + index), w.branch(this.dispatch)];
    return [
      next.set(numberOf(this.environment, target)),
      w.branch(typeof target === 'number' ? this.leave : this.dispatch),
    ];
  }
}

/**
 * Translates the instructions at `addresses`, which rise, and numbers them in `environment.numberAt`, through which
 * earlier translations reach them. Returns a routine that runs from any address as far as it can, and returns the
 * address that it has reached.
 */
export function compileRegions(environment: Environment, imports: w.Imports, addresses: readonly number[]): w.Routine {
  const { numberAt, machine } = environment;
  const { regions, targets } = partition(machine.memory.code, addresses);
  // One region at a time, since code takes a hundred times the memory until it is encoded.
  const bodies = regions.map((region, count) => {
    const blocks = formBlocks(environment, region, targets);
    const firstNumber = FIRST_NUMBER + ((imports.table.length + count) << REGION_BITS);
    blocks.forEach(({ address }, index) => (numberAt[address] = firstNumber + index));
    return carrying(w.encode(new Region(environment, blocks, firstNumber).code));
  });
  return w.compile(imports, linkageFor(environment), bodies);
}

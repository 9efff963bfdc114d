/** Lays blocks out as WebAssembly functions, one for each region of the program. */
import { formBlocks, fuelOf, type Block, type Step } from './blocks';
import { Word, type Environment } from './environment';
import { FIRST_NUMBER, carrying, goToNext, linkageFor, numberOf } from './linkage';
import { fuel, next } from './locals';
import { REGION_BITS, partition } from './partition';
import { skipWaiting } from './waiting';
import * as w from './wasm';

/** The position of the later step of the block that a branch skips to, if it does. */
function landingOf({ steps }: Block, position: number): number | undefined {
  const { jump } = steps[position];
  if (!jump || jump.first !== undefined) return undefined;
  const landing = steps.findIndex(({ operands }) => operands.decoded.address === jump.to);
  return landing > position ? landing : undefined;
}

/** Gives back the fuel for steps that were paid for, and are not done. */
function refund(steps: readonly Step[]): w.Code {
  return steps.length === 0 ? [] : fuel.set(w.add(fuel.get, fuelOf(steps)));
}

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
    const landings = steps.map((_, position) => landingOf(block, position));
    const skipsSteps = landings.some((landing) => landing !== undefined);
    let body: w.Code = [];
    for (const [position, step] of steps.entries()) {
      const { operands, code = [], jump } = step;
      const isLanding = landings.includes(position);
      // A step that is skipped to follows either of two others, so each notes itself on the way there.
      if (isLanding) body = w.block(step, body, this.noteLast(steps[position - 1]));
      const stopShort = [
        isLanding || position === 0 ? [] : this.noteLast(steps[position - 1]),
        refund(steps.slice(position)),
        this.interpretAt(operands.decoded.address),
      ];
      const guard =
        operands.hazards.length === 0
          ? []
          : w.when(
              operands.hazards.reduce((a, b) => w.or(a, b)),
              stopShort,
            );
      const isLast = position === steps.length - 1;
      body = [body, guard, code, isLast ? this.noteLast(step) : []];
      if (!jump) continue;
      const landing = landings[position];
      const loop = (): w.Code => [skipsSteps ? [] : skipWaiting(block), w.branch(again)];
      const taken = [
        isLast ? [] : [this.noteLast(step), refund(steps.slice(position + 1, landing))],
        jump.first ?? [],
        landing !== undefined
          ? w.branch(steps[landing])
          : jump.to === block.address
            ? loop()
            : this.goTo(jump.to, index),
      ];
      body = [body, jump.if === undefined ? taken : w.when(jump.if, taken)];
    }
    const { jump, operands } = steps.at(-1)!;
    const pay = [w.when(w.less(fuel.get, fuelOf(steps)), outOfFuel), fuel.set(w.subtract(fuel.get, fuelOf(steps)))];
    return [
      jump?.to === block.address ? w.loop(again, pay, body) : [pay, body],
      jump && jump.if === undefined ? [] : this.goTo(operands.nextAddress, index),
    ];
  }

  private noteLast({ operands }: Step): w.Code {
    return w.store32(this.environment.addressOf(Word.LastInstruction), 0, operands.decoded.address);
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
  const { regions, sources } = partition(machine.memory.code, addresses, imports.table.length);
  // One region at a time, since code takes a hundred times the memory until it is encoded.
  const bodies = regions.map((region, count) => {
    const blocks = formBlocks(environment, region, sources);
    const firstNumber = FIRST_NUMBER + ((imports.table.length + count) << REGION_BITS);
    blocks.forEach(({ address }, index) => (numberAt[address] = firstNumber + index));
    return carrying(w.encode(new Region(environment, blocks, firstNumber).code));
  });
  return w.compile(imports, linkageFor(environment), bodies);
}

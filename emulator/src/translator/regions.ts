/** Lays blocks out as WebAssembly functions, one for each region of the program. */
import { fuelOf, type Block } from './blocks';
import { Word, type Environment } from './environment';
import { CARRIED, LOCAL_COUNT, fuel, loadLocals, next, storeLocals } from './locals';
import { skipWaiting } from './waiting';
import * as w from './wasm';

/** Larger regions are left less often, but the time to optimise one grows with the square of its size. */
const REGION_BITS = 7;
const MOST_BLOCKS = 1 << REGION_BITS;
const FEWEST_BLOCKS = MOST_BLOCKS / 3;
/** Lower numbers are addresses for the interpreter. */
const FIRST_NUMBER = 0x10000;
/** Function 0 is the way in. */
const SWITCHBOARD = 1;
const FIRST_REGION = 2;

class Region {
  private readonly dispatch = {};
  private readonly leave = {};

  constructor(
    private readonly environment: Environment,
    private readonly blocks: readonly Block[],
  ) {}

  get code(): w.Code {
    const arms = this.blocks.map((block, index) => ({ label: block, body: this.armCode(block, index) }));
    return [
      w.block(this.leave, w.loop(this.dispatch, w.cases(w.subtract(next.get, this.firstNumber), arms, this.leave))),
      w.tailCall(SWITCHBOARD, CARRIED),
    ];
  }

  private get firstNumber(): number {
    return this.environment.numberAt[this.blocks[0].address];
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
      const [hazard, ...more] = operands.hazards;
      const guard =
        hazard === undefined
          ? []
          : w.when(w.or(hazard, ...more), this.endAfter(block, position), this.interpretAt(operands.decoded.address));
      const done = this.endAfter(block, position + 1);
      if (!jump) return [guard, code, isLast ? done : []];
      const taken = [
        jump.first ?? [],
        isLast ? [] : done,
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
    if (typeof target !== 'number') {
      return [next.set(w.load32(numberAt.byteOffset, w.shiftLeft(target, 2))), w.branch(this.dispatch)];
    }
    const index = numberAt[target] - this.firstNumber;
    const block = this.blocks[index] as Block | undefined;
    if (block && index > fromIndex) return w.branch(block);
    return [next.set(numberAt[target]), w.branch(block ? this.dispatch : this.leave)];
  }
}

/** Cuts the blocks into regions where the fewest jumps cross. A loop counts for more, and a short one for most. */
function formRegions(blocks: readonly Block[]): Block[][] {
  const crossings = new Float32Array(0x10000);
  for (const { address, steps } of blocks) {
    const [{ jump, operands }] = steps;
    if (!jump || jump.if !== undefined) crossings[operands.nextAddress]++;
    if (typeof jump?.to !== 'number' || Math.abs(jump.to - address) > MOST_BLOCKS) continue;
    const weight = jump.to < address ? MOST_BLOCKS / (address - jump.to) : 1;
    for (let at = Math.min(address, jump.to) + 1; at <= Math.max(address, jump.to); at++) crossings[at] += weight;
  }
  const regions: Block[][] = [];
  for (let first = 0, end; first < blocks.length; first = end) {
    end = Math.min(blocks.length, first + MOST_BLOCKS);
    for (let cut = end; end < blocks.length && cut > first + FEWEST_BLOCKS; cut--) {
      if (crossings[blocks[cut].address] < crossings[blocks[end].address]) end = cut;
    }
    regions.push(blocks.slice(first, end));
  }
  return regions;
}

/** Returns the routine that runs from an address as far as it can, and returns the address that it has reached. */
export function compileBlocks(environment: Environment, blocks: readonly Block[]): w.Routine {
  const { numberAt } = environment;
  const regions = formRegions(blocks);
  for (let address = 0; address < numberAt.length; address++) numberAt[address] = address;
  regions.forEach((region, count) =>
    region.forEach(({ address }, index) => (numberAt[address] = FIRST_NUMBER + count * MOST_BLOCKS + index)),
  );
  const fuelWord = environment.addressOf(Word.Fuel);
  const wayIn = [
    next.set(w.load32(numberAt.byteOffset, w.shiftLeft(next.get, 2))),
    fuel.set(w.load32(fuelWord)),
    loadLocals,
    w.tailCall(SWITCHBOARD, CARRIED),
  ];
  const wayOut = {};
  const arms = regions.map((_, count) => ({ label: {}, body: w.tailCall(FIRST_REGION + count, CARRIED) }));
  const switchboard = [
    w.block(wayOut, w.cases(w.shiftRight(w.subtract(next.get, FIRST_NUMBER), REGION_BITS), arms, wayOut)),
    storeLocals,
    w.store32(fuelWord, 0, fuel.get),
    next.get,
  ];
  const others = [switchboard, ...regions.map((region) => new Region(environment, region).code)];
  return w.compile(wayIn, others, CARRIED.length, LOCAL_COUNT, environment.machine.memory.shared);
}

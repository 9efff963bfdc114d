/** Lays blocks out as WebAssembly functions, one for each region of the program. */
import { fuelOf, type Block } from './blocks';
import { Word, type Environment } from './environment';
import { LOCAL_COUNT, fuel, loadLocals, next, storeLocals, temporary } from './locals';
import { skipWaiting } from './waiting';
import * as w from './wasm';

/** Larger regions are left less often; smaller ones are optimised sooner. */
const REGION_BITS = 8;
const REGION_BLOCKS = 1 << REGION_BITS;
/** Block numbers fit 16 bits, and region 0 is the function that calls the others. */
const MOST_BLOCKS = 0x10000 - REGION_BLOCKS;

class Region {
  private readonly dispatch = {};
  private readonly leave = {};

  constructor(
    private readonly environment: Environment,
    private readonly blocks: readonly Block[],
    private readonly firstNumber: number,
  ) {}

  get code(): w.Code {
    const fuelWord = this.environment.addressOf(Word.Fuel);
    const arms = this.blocks.map((block, index) => ({ label: block, body: this.blockCode(block, index) }));
    return [
      fuel.set(w.load32(fuelWord)),
      loadLocals,
      w.block(this.leave, w.loop(this.dispatch, w.cases(w.subtract(next.get, this.firstNumber), arms, this.leave))),
      storeLocals,
      w.store32(fuelWord, 0, fuel.get),
      next.get,
    ];
  }

  private blockCode(block: Block, index: number): w.Code {
    const { steps } = block;
    const again = {};
    const body = steps.map(({ operands, code = [], jump }, position): w.Code => {
      const { address } = operands.decoded;
      const isLast = position === steps.length - 1;
      const hazards = operands.hazards.map((hazard) => w.when(hazard, this.interpretFrom(block, position)));
      const done = this.setWord(Word.LastInstruction, address);
      if (!jump) return [hazards, code, isLast ? done : []];
      const taken = [
        jump.first ?? [],
        isLast ? [] : [done, fuel.set(w.add(fuel.get, fuelOf(steps.slice(position + 1))))],
        jump.to === block.address ? [skipWaiting(block), w.branch(again)] : this.goTo(jump.to, index),
      ];
      return [hazards, code, isLast ? done : [], jump.if === undefined ? taken : w.when(jump.if, taken)];
    });
    const { jump, operands } = steps.at(-1)!;
    const pay = [
      fuel.set(w.subtract(fuel.get, fuelOf(steps))),
      w.when(w.less(fuel.get, 0), this.interpretFrom(block, 0)),
    ];
    return [
      jump?.to === block.address ? w.loop(again, pay, body) : [pay, body],
      jump && jump.if === undefined ? [] : this.goTo(operands.nextAddress, index),
    ];
  }

  /** Hands the block back to the interpreter just before one of its steps. */
  private interpretFrom({ steps }: Block, position: number): w.Code {
    const addressOf = (index: number): number => steps[index].operands.decoded.address;
    return [
      fuel.set(w.add(fuel.get, fuelOf(steps.slice(position)))),
      position > 0 ? this.setWord(Word.LastInstruction, addressOf(position - 1)) : [],
      this.setWord(Word.Pc, addressOf(position)),
      next.set(0),
      w.branch(this.leave),
    ];
  }

  private goTo(target: w.Value, fromIndex: number): w.Code {
    const { blockAt } = this.environment;
    if (typeof target !== 'number') {
      const number = w.load16(blockAt.byteOffset, w.shiftLeft(temporary.get, 1));
      return [temporary.set(target), this.setWord(Word.Pc, temporary.get), next.set(number), w.branch(this.dispatch)];
    }
    const number = blockAt[target];
    const index = number - this.firstNumber;
    const block = this.blocks[index] as Block | undefined;
    if (block && index > fromIndex) return w.branch(block);
    return [
      number === 0 ? this.setWord(Word.Pc, target) : [],
      next.set(number),
      w.branch(block ? this.dispatch : this.leave),
    ];
  }

  private setWord(word: Word, value: w.Value): w.Code {
    return w.store32(this.environment.addressOf(word), 0, value);
  }
}

/** Numbers the blocks in `environment.blockAt`, and returns the routine that runs from a block as far as it can. */
export function compileBlocks(environment: Environment, allBlocks: readonly Block[]): w.Routine {
  const blocks = allBlocks.slice(0, MOST_BLOCKS);
  environment.blockAt.fill(0);
  blocks.forEach(({ address }, index) => (environment.blockAt[address] = REGION_BLOCKS + index));
  const regions: w.Code[] = [];
  for (let first = 0; first < blocks.length; first += REGION_BLOCKS) {
    regions.push(new Region(environment, blocks.slice(first, first + REGION_BLOCKS), REGION_BLOCKS + first).code);
  }
  const [again, stop] = [{}, {}];
  const arms = regions.map((_, index) => ({
    label: {},
    body: [next.set(w.call(index + 1, next.get)), w.branch(again)],
  }));
  const region = w.subtract(w.shiftRight(next.get, REGION_BITS), 1);
  const driver = [w.block(stop, w.loop(again, w.cases(region, arms, stop))), next.get];
  return w.compile([driver, ...regions], LOCAL_COUNT, environment.machine.memory.shared);
}

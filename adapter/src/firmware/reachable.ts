import { byteOfBit, type Chip, type Decoded } from '@probe51/emulator';
import { walkCode } from './code-walk';
import { Image, type Segment } from './image';

/** What the walk needs of a `Program`. */
interface LoadedCode {
  readonly chip: Chip;
  readonly segments: readonly Segment[];
  readonly start: number;
  readonly instructionStarts: Iterable<number>;
  isLoaded(address: number): boolean;
}

const IE = 0xa8;

function namesInterruptEnable({ instruction, values }: Decoded): boolean {
  const [operand] = instruction.operands;
  return (operand === 'bit' ? byteOfBit(values[0]) : operand === 'direct' && values[0]) === IE;
}

/**
 * The instructions that fixed jumps and calls lead to: from the start, from wherever the debug information has code,
 * and from the vectors that are not amid other code, if any interrupt is enabled.
 */
export function reachableInstructions(program: LoadedCode): Decoded[] {
  const { code } = Image.of(program.segments);
  const found: Decoded[] = [];
  const taken = new Uint8Array(0x10000);
  const isFree = (address: number): boolean => !taken[address] && program.isLoaded(address);
  const follow = (entry: number): void => {
    if (!isFree(entry)) return;
    for (const decoded of walkCode(code, [entry], isFree)) {
      found.push(decoded);
      taken.fill(1, decoded.address, decoded.address + decoded.instruction.length);
    }
  };
  [...program.instructionStarts, program.start].forEach(follow);
  if (found.some(namesInterruptEnable)) for (const { vector } of program.chip.interrupts) follow(vector);
  return found;
}

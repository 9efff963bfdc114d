/**
 * Code that ends a test, a calculation or a loop, and that SDCC numbers as a later line which is not executing. It is
 * told by a line whose text cannot account for its first instructions.
 */
import { OPCODES, decode } from '@probe51/emulator';
import type { Line, Range } from '../../symbols';

/** They test what an earlier instruction has left. */
const ON_A_RESULT: readonly string[] = ['JC', 'JNC', 'JZ', 'JNZ'];
const MAY_LOOP = /\b(while|for|goto|continue)\b|asm|^\s*"/;
const MAY_SKIP = /\b(if|while|for|switch)\b|[?!<]|(?<!-)>|==|&&|\|\||asm|^\s*"/;
/** The end of a handler pops registers in its own right, and so may assembly. */
const MAY_POP = /^\s*[}"]|asm|pop/i;
/** A call that ends a function becomes a jump too. */
const MAY_JUMP = /\b(while|for|goto|continue|break|return|else)\b|\w\s*\(|\}|asm/;
const ASSIGNS = /=|\+\+|--/;
const REGISTER_BANKS_END = 0x20;

/** When the peephole optimiser drops an instruction, the next line may come to start on the branch of the test above. */
function afterStrayBranch({ start, end }: Range, code: Uint8Array, text: string): number {
  if (!ON_A_RESULT.includes(OPCODES[code[start]]?.mnemonic ?? '')) return start;
  const { instruction, target = start } = decode(code, start)!;
  const isStray = target < start ? !MAY_LOOP.test(text) : target >= end && !MAY_SKIP.test(text);
  return isStray && start + instruction.length < end ? start + instruction.length : start;
}

/** Of the registers that a calculation has borrowed. */
function onlyRestores({ start, end }: Range, code: Uint8Array): boolean {
  let address = start;
  while (address < end && OPCODES[code[address]]?.mnemonic === 'POP' && code[address + 1] < REGISTER_BANKS_END)
    address += 2;
  return address === end;
}

function onlyJumpsBack({ start, end }: Range, code: Uint8Array): boolean {
  const instruction = OPCODES[code[start]];
  const isOneJump = instruction?.flow === 'jump' && start + instruction.length === end;
  return isOneJump && (decode(code, start)!.target ?? end) < start;
}

/** Where the code that `text` accounts for starts; the line's end if there is none. */
function ownStart(line: Line, code: Uint8Array, text: string): number {
  const rest = { start: afterStrayBranch(line, code, text), end: line.end };
  const isAllStray = onlyRestores(rest, code)
    ? !MAY_POP.test(text)
    : onlyJumpsBack(rest, code) && ASSIGNS.test(text) && !MAY_JUMP.test(text);
  return isAllStray ? rest.end : rest.start;
}

/** Gives such code to the line before. `sources` are the rows of each file. */
export function withoutStrayCode(
  lines: readonly Line[],
  code: Uint8Array,
  sources: ReadonlyMap<string, readonly string[]>,
): Line[] {
  const mended: Line[] = [];
  for (const line of lines) {
    const text = sources.get(line.file)?.[line.line - 1];
    const start = text === undefined || line.start === line.end ? line.start : ownStart(line, code, text);
    // Lines with no code of their own share the start of the next.
    const before = start === line.start ? -1 : mended.findLastIndex((other) => other.start < line.start);
    if (before < 0 || mended[before].end !== line.start) {
      mended.push(line);
      continue;
    }
    for (let at = before; at < mended.length; at++)
      mended[at] = { ...mended[at], start: at === before ? mended[at].start : start, end: start };
    if (start < line.end) mended.push({ ...line, start });
  }
  return mended;
}

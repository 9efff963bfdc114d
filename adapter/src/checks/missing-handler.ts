import { hexDigits, type Decoded } from '@probe51/emulator';
import type { Program } from '../firmware';
import type { CodeMap } from './code-map';
import type { CheckContext } from './context';

/** From 4.5 on, SDCC puts its routines for atomic variables straight after the last vector in use. They start so. */
const ATOMIC_ROUTINES = { start: [0x00, 0x00, 0xe2, 0xfb, 0xea, 0xf2], length: 0x40 };
const FILLER = 'holds only the RETI that SDCC puts in unused vectors, so nothing is done';
const OTHER_CODE = 'lies in code that is no handler, which so runs by accident and never returns from the interrupt';

/** Where they start; -1 if the flash has none among the vectors. */
function findAtomicRoutines(flash: Uint8Array): number {
  return Buffer.from(flash.subarray(0, 0x100)).indexOf(Uint8Array.from(ATOMIC_ROUTINES.start));
}

/** What stands at a vector in place of a handler, if anything else does. */
function describeVector(
  code: CodeMap,
  { tool, functions }: Program,
  vector: number,
  vectors: readonly number[],
): string | undefined {
  if (!code.isProgrammed(vector)) return 'holds no code, so silicon runs through erased flash into whatever comes next';
  const first = code.flowFrom(vector).at(0)?.instruction;
  if (tool === 'sdcc' && first?.mnemonic === 'RETI') return FILLER;
  const returns = code.flowFrom(vector).some(({ instruction }) => instruction.mnemonic === 'RETI');
  // Nothing can run into a vector that has a gap before it, which spares a large program the search.
  if (returns && !code.isProgrammed(vector - 1)) return undefined;
  const main = code.flowFrom(0);
  const covers = ({ address, instruction }: Decoded): boolean =>
    address < vector && vector < address + instruction.length;
  if (main.some((decoded) => (decoded.address === vector && !returns) || covers(decoded))) {
    return 'lies in the main code, which so runs again and never returns from the interrupt';
  }
  // A compiler puts a jump at the vector of each handler, and other code where there is none.
  const isCompiled = functions.length > 0;
  if (isCompiled && !returns && first?.syntax !== 'LJMP addr16' && first?.syntax !== 'AJMP addr11') return OTHER_CODE;
  const below = vectors.filter((other) => other < vector && code.isProgrammed(other));
  const isSplit = below.some((other) => code.follow(other, () => false).some(covers));
  return isSplit ? 'lies in the middle of an instruction of another handler, whose operands so run as code' : undefined;
}

/** Reports an interrupt whose vector has no handler, at the instruction that enabled it. */
export function checkMissingHandlers({ machine, program, code }: CheckContext): void {
  const { chip, cpu, registers } = machine;
  const vectors = chip.interrupts.map(({ vector }) => vector);
  const enabledAt = machine.state.keep('interrupt enablers', new Uint16Array(vectors.length));
  chip.interrupts.forEach(({ enable }, index) =>
    registers.bit(enable).onToggle((isSet) => {
      if (isSet) enabledAt[index] = cpu.instructionAddress;
    }),
  );

  const faultAt = code.memoized((vector: number) => {
    const atomics = findAtomicRoutines(machine.memory.code);
    const isAtomic = atomics >= 0 && vector >= atomics && vector < atomics + ATOMIC_ROUTINES.length;
    const problem = isAtomic ? OTHER_CODE : describeVector(code, program, vector, vectors);
    if (problem === undefined) return undefined;
    const { title, enable } = chip.interrupts[vectors.indexOf(vector)];
    const number = (vector - 3) / 8;
    const cure = {
      sdcc: `Write a function with __interrupt(${number}), and declare it in the file that has main`,
      keil: `Write a function with "interrupt ${number}"`,
      assembler: `Put a jump to a handler at ORG ${hexDigits(vector, 4)}h`,
    }[program.language ?? (atomics >= 0 ? 'sdcc' : 'assembler')];
    const message =
      `The ${title} interrupt is enabled here and has been taken, but its vector at ${hexDigits(vector, 4)}h ` +
      `${problem}. ${cure}, or leave ${enable} clear.`;
    return { message, causality: { losesControl: problem !== FILLER } };
  });
  // A vector that is in order is not looked at again, at each interrupt, until the flash may have changed.
  const unwatched = new Set(chip.interrupts);
  const watchAll = (): void => {
    for (const source of unwatched) {
      const stopListening = machine.interrupts.handlerOf(source).entered.listen(() => {
        const fault = faultAt(source.vector);
        if (fault)
          return machine.report(
            'missing-handler',
            fault.message,
            enabledAt[chip.interrupts.indexOf(source)],
            fault.causality,
          );
        stopListening();
        unwatched.add(source);
      });
    }
    unwatched.clear();
  };
  watchAll();
  machine.bus.overwritten.listen(watchAll);
  machine.state.restored.listen(watchAll);
}

/** Reports a loop that waits for a register of a stand-in's missing peripheral, which nothing will ever change. */
import { isStandIn } from '@probe51/assembler/chips';
import { effectsOf, type Decoded, type Place, type Register } from '@probe51/emulator';
import { reachableInstructions } from '../firmware/reachable';
import type { CheckContext } from './context';

/** None of these can count down a time-out. */
const TESTS_AND_MOVES = /^(MOVX?|ANL|ORL|XRL|CLR|SETB|CPL|R[LR]C?|SWAP|NOP|JN?[BCZ]|JBC|CJNE|[SAL]JMP)$/;
/** DPL, DPH, PSW, ACC and B. */
const CPU_SFRS = [0x82, 0x83, 0xd0, 0xe0, 0xf0];
const BANKS_END = 0x20;
const LONGEST_LOOP = 32;
const ITERATIONS = 100;
/** A handler of the program's own may yet write the register. */
const ITERATIONS_WITH_INTERRUPTS = 100_000;

type Code = ReadonlyMap<number, Decoded>;

function successorsOf({ address, instruction, target }: Decoded): number[] {
  return [...(instruction.goesOn ? [address + instruction.length] : []), ...(target === undefined ? [] : [target])];
}

function isExternal(place: Place): boolean {
  return place.kind === 'indirect' && place.space === 'xdata';
}

/** The addresses to which the loop around `head` can leave; none unless its instructions are all in `code`. */
function exitsOfLoop(head: Decoded, code: Code): number[] {
  const ahead = new Set([head]);
  for (const decoded of ahead) {
    for (const next of successorsOf(decoded).map((address) => code.get(address))) {
      if (next && ahead.size < LONGEST_LOOP) ahead.add(next);
    }
  }
  const loop = new Set([head.address]);
  for (const member of loop) {
    for (const decoded of ahead) if (successorsOf(decoded).includes(member)) loop.add(decoded.address);
  }
  if (!successorsOf(head).some((address) => loop.has(address))) return [];
  return [...loop].flatMap((address) => successorsOf(code.get(address)!)).filter((address) => !loop.has(address));
}

export function checkEndlessWaits({ machine, program }: CheckContext): void {
  const { chip } = program;
  if (!isStandIn(chip)) return;
  const inertAt = (address: number, space: Register['space']): Register | undefined =>
    chip.inert.find((register) => register.address === address && register.space === space);
  const inertIn = (places: readonly Place[]): Register | undefined =>
    places.map((place) => (place.kind === 'direct' ? inertAt(place.address, 'sfr') : undefined)).find(Boolean);
  const isFixed = (place: Place): boolean =>
    place.kind === 'register' ||
    (place.kind === 'direct' &&
      (place.address < BANKS_END || CPU_SFRS.includes(place.address) || inertIn([place]) !== undefined));
  const hasInertXdata = chip.inert.some(({ space }) => space === 'xdata');
  const readsInert = (decoded: Decoded): boolean => {
    const { reads, writes } = effectsOf(decoded);
    if (decoded.instruction.syntax === 'MOVX A,@DPTR') return hasInertXdata;
    return inertIn(reads) !== undefined && (inertIn(writes) === undefined || decoded.instruction.mnemonic === 'JBC');
  };

  const passive = reachableInstructions(program).filter(
    (decoded) =>
      TESTS_AND_MOVES.test(decoded.instruction.mnemonic) &&
      (readsInert(decoded) || effectsOf(decoded).reads.every(isFixed)),
  );
  const code = new Map(passive.map((decoded) => [decoded.address, decoded]));
  const waits = passive
    .filter(readsInert)
    .map((head) => ({ head, exits: exitsOfLoop(head, code), reads: effectsOf(head).reads }))
    .filter(({ exits }) => exits.length > 0);
  if (waits.length === 0) return;

  const iterations = machine.state.keep('iterations of waits', new Uint32Array(waits.length));
  const interruptsOn = machine.registers.bit('EA');
  const trap = machine.traps.execute.create((address) => {
    for (const [index, { head, exits, reads }] of waits.entries()) {
      if (exits.includes(address)) iterations[index] = 0;
      if (
        address !== head.address ||
        ++iterations[index] !== (interruptsOn.isSet ? ITERATIONS_WITH_INTERRUPTS : ITERATIONS)
      )
        continue;
      const register = reads.some(isExternal) ? inertAt(machine.cpu.dptr, 'xdata') : inertIn(reads);
      if (!register) continue;
      machine.report(
        'missing-peripheral',
        `This loop waits for ever: it tests ${register.name} (${register.purpose}), which is not emulated, and so ` +
          'keeps what was last written. To go on, change the register in the debugger, or leave the wait out.',
        address,
      );
    }
  });
  for (const { head, exits } of waits) for (const address of [head.address, ...exits]) trap.arm(address);
}

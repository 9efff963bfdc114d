/** Which bits of a port an instruction is really about, from the instruction and the few that follow it. */
import { decode, effectsOf, type Decoded, type Place } from '@probe51/emulator';
import { Image } from '../firmware/image';
import { Program } from '../firmware/program';
import { reachableInstructions } from '../firmware/reachable';
import { NO_DEBUG_INFO } from '../firmware/symbols';
import { linesOf } from './lines';
import { portAddresses, type PinLines } from './pin-lines';

const ACC = 0xe0;
const PSW = 0xd0;
const LOOKAHEAD = 24;

/** R0-R7 are taken to be in bank 0, where compilers also address them directly. */
function addressOf(place: Place): number | undefined {
  return place.kind === 'direct' ? place.address : place.kind === 'register' ? place.number : undefined;
}

function maskAt(places: readonly Place[], address: number): number {
  return places.reduce((mask, place) => (addressOf(place) === address ? mask | place.mask : mask), 0);
}

/** The bits that an ANL or ORL with a constant lets through. */
function keptBy({ instruction, values }: Decoded): number | undefined {
  if (instruction.operands[1] !== '#data') return undefined;
  return { ANL: values[1], ORL: ~values[1] & 0xff }[instruction.mnemonic as string];
}

export function writtenBits(code: Uint8Array, pc: number, port: number): number {
  const decoded = decode(code, pc);
  return decoded ? maskAt(effectsOf(decoded).writes, port) & ~(keptBy(decoded) ?? 0) : 0;
}

/** Without the debug information, which would also lead into the routines of a library that nothing calls. */
export function linesWrittenBy(
  { provenance, segments, config, path, start, chip }: Program,
  pinLines: PinLines,
): number {
  const bare = new Program({ ...provenance, segments, config, path, start, warnings: [], debug: NO_DEBUG_INFO });
  const ports = portAddresses(chip);
  let lines = 0;
  for (const decoded of reachableInstructions(bare)) {
    const { writes } = effectsOf(decoded);
    for (const { port, address } of ports) lines |= pinLines.ofPort(port, maskAt(writes, address));
  }
  return lines;
}

function namesMemory({ instruction }: Decoded): boolean {
  return instruction.operands.some((operand) => /direct|bit/.test(operand));
}

/** Many programs begin by writing FFh to every port, which is what a reset has left there. */
function onlyReleasesPort({ instruction, values }: Decoded): boolean {
  return instruction.syntax === 'MOV direct,#data' && values[1] === 0xff;
}

/** The pins that any instruction writes or makes use of, in rising order. */
export function pinsUsedBy(program: Program): number[] {
  const { code } = Image.of(program.segments);
  const instructions = reachableInstructions(program).filter(
    (decoded) => namesMemory(decoded) && !onlyReleasesPort(decoded),
  );
  return portAddresses(program.chip).flatMap(({ port, address }) => {
    const bits = instructions.reduce(
      (mask, { address: pc }) => mask | writtenBits(code, pc, address) | usedBits(code, pc, address),
      0,
    );
    return linesOf(bits).map((bit) => 8 * port + bit);
  });
}

/** Whether the accumulator holds the mask, as in `ANL A,P1`. */
export function isMaskedByAccumulator(code: Uint8Array, pc: number): boolean {
  return decode(code, pc)?.instruction.syntax === 'ANL A,direct';
}

/** Follows the value up to the first branch. What is masked away does not count, nor what only goes back to the port. */
export function usedBits(code: Uint8Array, pc: number, port: number): number {
  const first = decode(code, pc);
  if (!first) return 0;
  const { reads, writes } = effectsOf(first);
  const whole = maskAt(reads, port);
  if (whole === 0 || maskAt(writes, port) !== 0) return 0;
  if (first.target !== undefined) return whole;
  const holders = new Set(writes.map(addressOf));
  let mask = whole;
  let isInPlace = whole === 0xff;
  let address = pc + first.instruction.length;
  for (let left = LOOKAHEAD; left > 0; left--) {
    const next = decode(code, address & 0xffff);
    if (!next) break;
    const { instruction } = next;
    const effects = effectsOf(next);
    const used = effects.reads.filter((place) => holders.has(addressOf(place)));
    if (next.target !== undefined || !instruction.goesOn)
      return isInPlace && instruction.operands[0] === 'bit' && used.length > 0 ? mask & used[0].mask : mask;
    if (used.length > 0) {
      if (maskAt(effects.writes, port) & whole) return 0;
      if (isInPlace) mask &= keptBy(next) ?? maskAt(used, ACC) | maskAt(used, addressOf(used[0])!);
      isInPlace &&= ['MOV', 'ANL', 'ORL', 'XRL', 'CPL'].includes(instruction.mnemonic);
      if (whole === 0xff && instruction.operands[0] === 'C') break;
      // The same bits may be masked otherwise elsewhere, but a second mask here is for another copy.
      isInPlace &&= keptBy(next) === undefined;
    }
    for (const place of effects.writes) {
      if (used.length > 0) holders.add(addressOf(place));
      else if (place.mask === 0xff || addressOf(place) === PSW) holders.delete(addressOf(place));
    }
    holders.delete(undefined);
    address += instruction.length;
  }
  return mask;
}

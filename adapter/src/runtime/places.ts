/** Code addresses in the user's terms. */
import { basename } from 'node:path';
import { chipNames, decode, disassemble, hex, type Machine, type NameOf } from '@probe51/emulator';
import type { Program, SourcePlace } from '../firmware';
import { reachableInstructions } from '../firmware/reachable';
import { FlashedProgram, flashedProgram } from './flashed-program';

export function isSameLine(a: SourcePlace, b: SourcePlace): boolean {
  return a.line === b.line && a.file === b.file;
}

/** The line to show for an address. A macro that has not begun yet is shown as its call. */
export function placeAt(program: Program, address: number): SourcePlace | undefined {
  const line = program.lineAt(address);
  const call = line?.calls?.at(-1);
  return call && program.lineAt(address - 1)?.calls?.at(-1) !== call ? call : line;
}

const vectorsInUse = new WeakMap<Program, ReadonlyMap<number, string>>();

/** A program that does not use an interrupt may run straight over its vector. Of code flashed since, nothing is known. */
function vectorAt(program: Program, address: number): string | undefined {
  if (address === 0) return 'reset';
  if (!program.chip.interrupts.some(({ vector }) => vector === address)) return undefined;
  if (program instanceof FlashedProgram)
    return program.isRewritten(address) ? undefined : vectorAt(program.built, address);
  if (!vectorsInUse.has(program)) {
    const instructions = reachableInstructions(program);
    const isPassed = (vector: number): boolean =>
      instructions.some(
        ({ address: start, instruction: { length, goesOn } }) =>
          start < vector && vector < start + length + Number(goesOn),
      );
    const free = program.chip.interrupts.filter(({ vector }) => !isPassed(vector));
    vectorsInUse.set(program, new Map(free.map(({ vector, id }) => [vector, id])));
  }
  return vectorsInUse.get(program)!.get(address);
}

/** The name of exactly this address: a label, else a vector. */
export function labelAt(program: Program, address: number): string | undefined {
  const routine = program.functionAt(address);
  if (routine?.start === address) return routine.name;
  const label = program.labelBefore(address);
  if (label?.address === address) return label.name;
  const vector = vectorAt(program, address);
  return vector && `${vector}_vector`;
}

/** The function or label that an address belongs to, else the address. */
export function routineAt(program: Program, address: number): string {
  const name = program.functionAt(address)?.name ?? labelAt(program, address);
  if (name !== undefined) return name;
  const label = program.isLoaded(address) ? program.labelBefore(address) : undefined;
  // A function's name does not reach beyond its end.
  if (!label || program.functionAt(label.address)) return hex(address, 4);
  return program.lineAt(address) ? label.name : `${label.name}+${hex(address - label.address, 1)}`;
}

/** Such as `main.c:12`, or else the address. */
export function describePlace(program: Program, address: number): string {
  const place = placeAt(program, address);
  return place ? `${basename(place.file)}:${place.line}` : hex(address, 4);
}

/** Such as `INC count at main.c:12 (0x0062)`. */
export function describeInstruction({ memory }: Machine, program: Program, address: number, names: NameOf): string {
  const line = program.lineAt(address);
  const where = line ? `${basename(line.file)}:${line.line} (${hex(address, 4)})` : hex(address, 4);
  return `${disassemble(memory.code, address, names).text} at ${where}`;
}

/** Why the last run ended with `fault`, and which jump or return went astray. */
export function describeFault(subject: { machine: Machine; program: Program }): string {
  const { machine } = subject;
  const { cpu, chip, memory } = machine;
  const last = decode(memory.code, cpu.instructionAddress);
  const hasJumped = last && cpu.pc >= chip.sizes.code && cpu.pc !== last.address + last.instruction.length;
  if (!hasJumped || cpu.instructions === 0) return cpu.fault;
  const culprit = describeInstruction(machine, flashedProgram(subject), last.address, chipNames(chip));
  const cure = last.instruction.flow === 'return' ? ' Look for a PUSH without its POP before this return.' : '';
  return `${cpu.fault} It came there by ${culprit}.${cure}`;
}

import { basename, join } from 'node:path';
import { createMachine } from '@probe51/emulator';
import { scopesOf } from '../../../adapter/src/debugger/scopes';
import { loadProgram } from '../../../adapter/src/firmware';
import { project } from '../cli/project';

/** Loads the first of these files. */
export function load(files, options = {}) {
  return loadProgram(join(project(files).cwd, Object.keys(files)[0]), options);
}

export function placeAt(program, address) {
  const line = program.lineAt(address);
  return line && `${basename(line.file)}:${line.line}`;
}

export const variable = (program, name) => program.variables.find((candidate) => candidate.name === name);

/** Shows the variables as the debugger would, in each function and a few levels deep. */
export function inspect(program) {
  const machine = createMachine({ chip: program.chip, segments: program.segments });
  const view = { machine, program, depth: 0, radix: 'decimal', lastStop: { cycles: 0, nanos: 0 } } as const;
  const open = (rows, depth) => depth > 0 && rows.forEach((row) => open(row.children?.(0, 3) ?? [], depth - 1));
  for (const { end } of [{ end: 1 }, ...program.functions.slice(0, 5)]) {
    machine.cpu.pc = end - 1;
    for (const { name, rows } of scopesOf(view)) if (name === (end === 1 ? 'Globals' : 'Locals')) open(rows(), 3);
  }
}

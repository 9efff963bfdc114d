import assert from 'node:assert/strict';
import { basename, join } from 'node:path';
import { InputError } from '@probe51/emulator';
import { loadProgram } from '../../../adapter/src/firmware';
import { randomSource } from '../../support/random-program';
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

/** Damages `sample` at random, again and again. Reading it may fail, but only with a message for the user. */
export async function fuzz(sample, read, rounds = 150) {
  const random = randomSource(sample.length);
  for (let round = 0; round < rounds; round++) {
    const bytes = [...Buffer.from(sample)];
    for (let edits = 1 + random.below(6); edits > 0; edits--) {
      const from = random.below(bytes.length);
      const inserted = random.pick([[random.byte()], bytes.slice(from, from + random.below(40)), []]);
      bytes.splice(random.below(bytes.length), random.below(3), ...inserted);
    }
    await read(Buffer.from(bytes)).catch((error) =>
      assert.ok(error instanceof InputError, `round ${round}: ${error.stack}`),
    );
  }
}

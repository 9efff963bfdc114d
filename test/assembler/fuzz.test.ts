import assert from 'node:assert/strict';
import { DIALECT_NAMES } from '@probe51/assembler';
import { assembleFiles } from '../support/assemble';
import { sweep } from '../support/sweep';
import { seeded } from './helpers';
import { randomSource } from './random-source';

describe('the assembler under fuzzing', () => {
  const rounds = sweep(750);

  it('never throws on random statements, and keeps every range inside its line', () => {
    const random = seeded(51);
    for (let round = 0; round < rounds; round++) {
      const source = randomSource(random);
      const rows = source.split('\n');
      const dialect = DIALECT_NAMES[round % DIALECT_NAMES.length];
      let assembly;
      assert.doesNotThrow(() => (assembly = assembleFiles({ 'main.asm': source }, { dialect })), source);
      for (const { line, start, end, message } of assembly.diagnostics) {
        assert.ok(start <= end && end <= rows[line - 1].length, `${message}\n${source}`);
        assert.doesNotMatch(message, /undefined|NaN|\[object/, source);
      }
    }
  });

  it('never throws on random bytes', () => {
    const random = seeded(52);
    for (let round = 0; round < rounds / 5; round++) {
      const bytes = Uint8Array.from({ length: random(400) }, () => random(round % 2 ? 256 : 128));
      assert.doesNotThrow(() => assembleFiles({ 'main.asm': bytes }), Buffer.from(bytes).toString('hex'));
    }
  });
});

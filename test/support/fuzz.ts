import assert from 'node:assert/strict';
import { InputError } from '@probe51/emulator';
import { randomSource } from './random-program';
import { sweep } from './sweep';

const WORDS = ['0', '-1', '65535', '65536', '4294967296', '9'.repeat(30), 'constructor', '__proto__', 'null', ''];

/** Each takes the text, a place in it, and another piece of it. */
const EDITS = [
  (text, at, _, random) => text.slice(0, at) + String.fromCharCode(random.byte()) + text.slice(at + random.below(2)),
  (text, at, piece, random) => text.slice(0, at) + piece + text.slice(at + random.below(3)),
  (text, at, piece) => text.slice(0, at) + text.slice(at + piece.length),
  (text, at, _, random) => text.slice(0, at) + text.slice(at).replace(/\d+/, random.pick(WORDS)),
  (text, at, _, random) => text.slice(0, at) + text.slice(at).replace(/\b\w+/, random.pick(WORDS)),
  (text, at, piece) => text.slice(0, at) + text.slice(at).replace(/\b\w+/, /\w+/.exec(piece)?.[0] ?? ''),
];
const DRASTIC_EDITS = [
  (text, at) => text.slice(0, at),
  (text, at) => text.slice(0, at) + text.slice(at, at + 1).repeat(50_000) + text.slice(at),
  (text, at, piece) => text.slice(0, at) + piece.repeat(1000) + text.slice(at),
];

/** Damages `sample` at random, again and again. Reading it may fail, but only with a message for the user. */
export async function fuzz(sample, read, rounds = 150) {
  const original = Buffer.from(sample).toString('latin1');
  const random = randomSource(original.length);
  for (let round = 0; round < sweep(rounds); round++) {
    const edits = Array.from({ length: 1 + random.below(5) }, () => random.pick(EDITS));
    if (round % 4 === 3) edits.push(random.pick(DRASTIC_EDITS));
    const damaged = edits.reduce((text, edit) => {
      const [at, from] = [random.below(text.length || 1), random.below(text.length || 1)];
      return edit(text, at, text.slice(from, from + random.below(40)), random);
    }, original);
    try {
      await read(Buffer.from(damaged, 'latin1'));
    } catch (error) {
      assert.ok(error instanceof InputError, `round ${round}: ${error.stack}`);
    }
  }
}

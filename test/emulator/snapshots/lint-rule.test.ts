import assert from 'node:assert/strict';
import { Linter } from 'eslint';
import rule from './lint-rule.mjs';

const config = { plugins: { own: { rules: { state: rule } } }, rules: { 'own/state': 'error' } };
const problemsIn = (code) => new Linter().verify(code, config).map(({ messageId }) => messageId);

describe('the lint rule against state outside snapshots', () => {
  for (const [code, problems] of [
    ['function attach(on) { let count = 0; on(() => count++); }', ['variable']],
    ['function attach(on, last) { on((level) => (last = level)); }', ['variable']],
    ['let count = 0; export function edge() { count += 1; }', ['variable']],
    ['function sum(list) { let total = 0; for (const item of list) total += item; return total; }', []],
    ['class Part { count = 0; edge() { this.count++; } }', ['field']],
    ['class Part { constructor(on) { on(() => ([this.last] = [1])); } }', ['field']],
    ['class Part { constructor(state) { this.state = state; } edge() { this.state.count++; } }', []],
    ['class ClockCounter { restore() { this.rate = 1; } }', []],
  ]) {
    it(`${problems.length > 0 ? 'refuses' : 'allows'} ${code}`, () => assert.deepEqual(problemsIn(code), problems));
  }
});

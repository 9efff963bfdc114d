import assert from 'node:assert/strict';
import { afterClick } from '../../extension/src/webview/board-editor/written-part';

describe("a click on a pin, for a part's list of up to three", () => {
  const form = { form: 'nets', drives: false, list: { least: 1, most: 3 } } as const;

  for (const [what, before, clicked, value, isFull] of [
    ['starts the list', undefined, 'P1.0', 'P1.0', false],
    ['fills it', ['P1.0', 'P1.1'], 'P1.2', ['P1.0', 'P1.1', 'P1.2'], true],
    ['starts a full one anew', ['P1.0', 'P1.1', 'P1.2'], 'P2.0', 'P2.0', false],
    ['takes out a pin that it has, however that is spelt', ['p1^0', 'P1.1'], 'P1.0', 'P1.1', false],
    ['replaces a whole port', 'P2', 'P1.0', 'P1.0', false],
  ]) {
    it(what, () => assert.deepEqual(afterClick(before, form, clicked, false), { value, isFull }));
  }
});

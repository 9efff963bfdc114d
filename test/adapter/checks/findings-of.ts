import assert from 'node:assert/strict';
import { join } from 'node:path';
import { openTarget } from '../../../adapter/src/launch';
import { project } from '../cli/project';

/** Runs a source for a few milliseconds, and returns its findings. Lines may be separated by `|` in assembly. */
export async function findingsOf(source, { file = 'main.asm', millis = 20, ...options } = {}) {
  const text = file.endsWith('.asm') ? source.replaceAll('|', '\n') : source;
  const program = join(project({ [file]: text }).cwd, file);
  const { machine, findings } = await openTarget({ program, checks: 'all', ...options });
  machine.run(millis * 1e6);
  return findings.all.map((finding) => ({ ...finding, text: text.split('\n')[finding.line - 1]?.trim() }));
}

/** A test that there is just this one finding, at the line that matches `at`. */
export function fires(title, id, at, message, source, options?) {
  it(`reports ${title}`, async () => {
    const findings = await findingsOf(source, options);
    assert.deepEqual(
      findings.map((finding) => finding.id),
      [id],
    );
    assert.match(findings[0].text, at);
    assert.match(findings[0].message, message);
  });
}

export function accepts(title, source, options?) {
  it(`accepts ${title}`, async () => assert.deepEqual(await findingsOf(source, options), []));
}

/** Timer 0 interrupts `main` every 251 cycles. */
export function interrupted(main, handler, before = '') {
  return `ORG 0 | ljmp start | ORG 0Bh | ljmp handler | ORG 100h | start: mov SP,#60h | ${before}
    mov TMOD,#2 | mov TH0,#5 | setb TR0 | setb ET0 | setb EA | ${main}
    handler: ${handler}`;
}

import assert from 'node:assert/strict';

/** A test that a mistake is reported and its near miss is not. `run(wrong)` returns the bench after the run. */
export function itReports(title, id, message, run) {
  it(`reports ${title}`, () => {
    const wrong = run(true);
    assert.deepEqual(wrong.findingIds, [id]);
    assert.ok(
      wrong.findings.some((finding) => message.test(finding.message)),
      wrong.findings[0].message,
    );
    assert.deepEqual(run(false).findings, []);
  });
}

/** A whole run of the smallest program, against Node doing nothing, so that the computer's speed cancels out. */
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { project } from '../adapter/cli/project';
import { CLI } from '../support/tools';
import { secondsOf } from './workload';

const ROUNDS = 31;
/** 150 ms where Node alone takes 42. */
const LIMIT = 3.57;
/** Node reads the certificates that this names before it runs anything, which would flatter the ratio. */
const ENVIRONMENT = { ...process.env, NODE_EXTRA_CA_CERTS: undefined };

function millisOf(...args) {
  return 1000 * secondsOf(() => execFileSync(process.execPath, args, { stdio: 'ignore', env: ENVIRONMENT }));
}

const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

export default function () {
  const { cwd } = project({ 'small.hex': ':0200000080FE80\n:00000001FF\n', 'empty.js': '' });
  // They take turns, so that a busy spell of the computer slows them alike.
  const rounds = Array.from({ length: ROUNDS }, () => ({
    ours: millisOf(CLI, 'run', join(cwd, 'small.hex')),
    bare: millisOf(join(cwd, 'empty.js')),
  }));
  const [ours, bare] = ['ours', 'bare'].map((which) => median(rounds.map((round) => round[which])));
  return [
    {
      figure: 'Running a small HEX file, start to end, against Node alone',
      measured: `${(ours / bare).toFixed(2)} times as long (${ours.toFixed(0)} and ${bare.toFixed(0)} ms)`,
      target: `at most ${LIMIT} times`,
      met: ours / bare <= LIMIT,
    },
  ];
}

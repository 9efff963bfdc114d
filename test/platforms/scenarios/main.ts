/** Runs the scenarios on this Node, and writes their outcomes to the file that is named. */
import { writeFileSync } from 'node:fs';
import { inspect } from 'node:util';
import { closeClients } from '../../support/dap';
import { scenariosFor } from '.';

const TIME_LIMIT_MILLIS = 180_000;

// The product must do without the checkout's packages.
delete process.env.NODE_PATH;

function withinTime(work) {
  return new Promise((resolve, reject) => {
    setTimeout(reject, TIME_LIMIT_MILLIS, new Error('The scenario did not end.')).unref();
    work.then(resolve, reject);
  });
}

async function main() {
  const outcomes = {};
  for (const [title, scenario] of Object.entries(scenariosFor(process.platform))) {
    const environment = { ...process.env };
    const play = async () => scenario();
    outcomes[title] = await withinTime(play().finally(closeClients)).then(() => 'passed', inspect);
    Object.assign(process.env, environment);
    for (const name of Object.keys(process.env)) if (!(name in environment)) delete process.env[name];
  }
  const { platform, versions } = process;
  writeFileSync(process.argv[2], JSON.stringify({ platform, version: versions.node, outcomes }));
  process.exit();
}

void main();

import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { launch, sourceFile, type DapClient } from '../../../support/dap';
import { ROOT } from '../../../support/tools';

/** A machine cycle is 1 µs, so expected times can be counted from the instruction set's table. */
export const CLASSIC = { chip: '8052', clock: '12MHz' };

export const example = (path) => join(ROOT, 'examples', path);

export function program(source, board?) {
  const path = sourceFile('main.asm', source);
  if (board) writeFileSync(join(dirname(path), 'board.json'), JSON.stringify(board));
  return path;
}

/** A client that the adapter takes for VS Code. */
export function launchPanel(path, attributes = {}) {
  return launch(path, attributes, { clientID: 'vscode' });
}

export async function stopAt(path, mark, attributes = {}) {
  const client = await launchPanel(path, attributes);
  await client.breakAt(mark);
  await client.run('configurationDone');
  return client;
}

/** Repeats a request to a running chip, as the panel does, until the answer is accepted. */
export async function poll(client: DapClient, command, args, accepts) {
  for (let tries = 0; tries < 5000; tries++) {
    const answer = await client.request(command, args);
    if (accepts(answer)) return answer;
    await new Promise((resolve) => setTimeout(resolve, 5));
  }
  assert.fail(`${command} never gave ${accepts}`);
}

/** A pin that changes every 3 µs, for a little over 3 s. */
export function millionEdges() {
  const stimuli = [{ at: '3100ms', pin: 'P2.0', level: 0 }];
  return stopAt(program('again: cpl P1.0\njb P2.0,again\nsjmp $ ; @end', { stimuli }), 'end', CLASSIC);
}

/** Pauses some time after `nanos`. At real time, a busy computer cannot make that long enough to fill the recording. */
export async function runUntil(path, nanos, attributes = {}) {
  const client = await launchPanel(path, { speed: 1, ...attributes });
  await client.request('configurationDone');
  await poll(client, 'probe51/status', {}, (status) => status.nanos >= nanos);
  await client.run('pause');
  return client;
}

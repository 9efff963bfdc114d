import { basename, join } from 'node:path';
import { createMachine, directCell, requireChip } from '@probe51/emulator';
import { buildC } from '../../../../adapter/src/firmware/c-build';
import { projectOfSources } from '../../../../adapter/src/project/project';
import { project } from '../../cli/project';

const [P1, SBUF] = [0x90, 0x99].map(directCell);

/** Builds all of these files that are no headers. A string is `main.c`, after `#include <reg52.h>` on its first line. */
export async function build(files, { chip = '8052', ...settings } = {}) {
  const named = typeof files === 'string' ? { 'main.c': `#include <reg52.h>\n${files}` } : files;
  const { cwd } = project(named);
  const sources = Object.keys(named).flatMap((name) => (/\.h$/i.test(name) ? [] : [join(cwd, name)]));
  const chooseChip = () => ({ chip: requireChip(chip), reason: '' });
  const built = await buildC({ ...projectOfSources(sources), ...settings }, { chooseChip });
  const said = built.problems.map(({ file, line, message }) => `${basename(file)}:${line}: ${message}`).join('\n');
  return { ...built, cwd, said };
}

/** Also runs it, and gives what it wrote to P1, the cycle of each such write, and what it sent. */
export async function run(files, { seconds = 0.2, ...settings } = {}) {
  const built = await build(files, settings);
  const machine = createMachine({ chip: built.choice.chip, segments: built.segments });
  const result = { written: [], cycles: [], sent: '' };
  const trap = machine.traps.write.create((cell, value) => {
    if (cell === SBUF) result.sent += String.fromCharCode(value);
    if (cell !== P1) return;
    result.written.push(value);
    result.cycles.push(machine.scheduler.cycles);
  });
  for (const cell of [P1, SBUF]) trap.arm(cell);
  machine.run(seconds * 1e9);
  return { ...built, ...result };
}

export const failure = (files, settings = {}) =>
  build(files, settings).then(
    () => 'it was built',
    (error) => error.message.replace(/^\S*[/\\](?=\w+\.\w+:)/gm, ''),
  );

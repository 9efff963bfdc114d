import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { imageOf, readHex } from '../../assembler/helpers';
import { CLI, scratchFolder } from '../../support/tools';

/** A folder with these files, in which the command can be run. */
export function project(files: Record<string, string | Buffer>) {
  // Two levels down, since a search for sources starts two above: it must not see other tests' files.
  const cwd = join(scratchFolder(), 'home', 'project');
  mkdirSync(cwd, { recursive: true });
  const write = (name, content) => {
    mkdirSync(dirname(join(cwd, name)), { recursive: true });
    writeFileSync(join(cwd, name), content);
  };
  for (const [name, content] of Object.entries(files)) write(name, content);
  const read = (name) => readFileSync(join(cwd, name), 'latin1');
  const typing = (input, ...args) =>
    spawnSync(process.execPath, [CLI, ...args], { cwd, input, encoding: 'utf8', timeout: 100_000 });
  return {
    cwd,
    write,
    read,
    typing,
    image: (name) => imageOf(readHex(read(name))),
    probe51: (...args) => typing('', ...args),
    /** Starts the command, and resolves with the match once it has said this on standard error. */
    async start(said, ...args) {
      const child = spawn(process.execPath, [CLI, ...args], { cwd });
      const exited = once(child, 'exit');
      let text = '';
      const match = await new Promise((resolve, reject) => {
        child.stderr.on('data', (data) => said.test((text += data)) && resolve(said.exec(text)));
        child.on('close', () => reject(new Error(text)));
      });
      return { child, exited, match };
    },
  };
}

import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { scratchFolder } from './tools';

function intelHex(bytes) {
  const lines = [];
  for (let address = 0; address < bytes.length; address += 32) {
    const data = [...bytes.slice(address, address + 32)];
    const record = [data.length, address >> 8, address & 0xff, 0, ...data];
    lines.push(`:${Buffer.from([...record, -record.reduce((sum, byte) => sum + byte)]).toString('hex')}`);
  }
  return `${lines.join('\n')}\n:00000001FF\n`.toUpperCase();
}

/** Runs code on ucsim's 8052 up to `stopAddress`, and returns its memories and machine cycles. */
export function runOnUcsim(code, stopAddress, xdataSize = 0x10000) {
  const folder = scratchFolder();
  const sizes = { iram: [0, 0x100], sfr: [0x80, 0x100], xram: [0, xdataSize] };
  const dumps = Object.entries(sizes).map(([name, [start, end]]) => `dump /h ${name} ${start} ${end - 1} 16`);
  const commands = [
    'file "program.hex"',
    'set error stack off',
    'fill iram 0 0xff 0',
    'fill xram 0 0xffff 0',
    `break ${stopAddress}`,
    'run',
    'state',
    ...dumps,
    'quit',
  ];
  writeFileSync(join(folder, 'program.hex'), intelHex(code));
  writeFileSync(join(folder, 'commands'), `${commands.join('\n')}\n`);
  const output = execFileSync('s51', ['-t', '8052', '-b', '-C', 'commands'], {
    cwd: folder,
    encoding: 'latin1',
    input: '',
  });
  const rows = [...output.matchAll(/^0x[0-9a-f]+ +((?:[0-9a-f]{2} ){16})/gm)];
  const bytes = Buffer.from(rows.map((row) => row[1].replaceAll(' ', '')).join(''), 'hex');
  return {
    cycles: Number(/Total time since last reset.*\((\d+) clks\)/.exec(output)[1]) / 12,
    idata: bytes.subarray(0, 0x100),
    sfr: bytes.subarray(0x100, 0x180),
    xdata: bytes.subarray(0x180),
  };
}

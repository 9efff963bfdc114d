// Runs the built command on a tiny program, and keeps the bytecode that V8 compiled for it, so that later runs need not.
const { writeFileSync } = require('node:fs');
const { join } = require('node:path');

const dist = join(__dirname, '..', 'dist');
const program = join(dist, 'bytecode', 'halt.hex');

writeFileSync(program, ':0200000080FE80\n:00000001FF\n');
process.argv.push('run', program);
const chunks = require(join(dist, 'probe51.js'));
process.on('exit', () => {
  for (const { script, bytecodeFile } of chunks.values()) writeFileSync(bytecodeFile, script.createCachedData());
});

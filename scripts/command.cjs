#!/usr/bin/env node
// Becomes dist/probe51.js. It loads the chunks itself, because Node's own loaders take longer than a short run does.
const { existsSync, readFileSync } = require('node:fs');
const { join } = require('node:path');
const { Script } = require('node:vm');

const chunks = new Map();

function load(name) {
  if (!name.startsWith('./')) return require(name);
  if (!chunks.has(name)) {
    const filename = join(__dirname, 'chunks', name);
    // V8 ignores bytecode that another version of it has written, but a package may also move to another processor.
    const bytecodeFile = join(__dirname, 'bytecode', `${name}.${process.platform}-${process.arch}.bin`);
    const cachedData = existsSync(bytecodeFile) ? readFileSync(bytecodeFile) : undefined;
    const script = new Script(readFileSync(filename, 'utf8'), { filename, cachedData });
    const chunk = { exports: {} };
    script.runInThisContext()(chunk, load);
    // As values, not getters: the emulator's hot paths cross from chunk to chunk. No exported variable ever changes.
    chunks.set(name, { script, bytecodeFile, exports: { ...chunk.exports } });
  }
  return chunks.get(name).exports;
}

load('./main.js');
module.exports = chunks;

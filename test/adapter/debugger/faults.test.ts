import assert from 'node:assert/strict';
import { createMachine } from '@probe51/emulator';
import { describeFault } from '../../../adapter/src/runtime/places';
import { load } from '../firmware/helpers';

async function faultOf(...lines) {
  const program = await load({ 'a.asm': ['$MOD9321', ...lines].join('\n') });
  const machine = createMachine({ chip: program.chip, segments: program.segments });
  assert.equal(machine.run(1e9), 'fault');
  return describeFault({ machine, program });
}

describe('a run beyond the end of the flash', () => {
  it('names the return that took a pushed byte for its address', async () => {
    const text = await faultOf('acall f', 'sjmp $', 'f: mov a,#6Ch', 'push ACC', 'ret');
    assert.match(text, /reached 6C00h.* by RET at a\.asm:6 \(0x0008\)\. Look for a PUSH without its POP/);
  });

  it('names the jump', async () => {
    assert.match(await faultOf('ljmp 8000h'), / by LJMP 8000h at a\.asm:2 \(0x0000\)\.$/);
  });

  it('blames no instruction that merely comes last', async () => {
    assert.match(await faultOf('nop'), /reached 2000h.*unbalanced stack\.$/);
  });
});

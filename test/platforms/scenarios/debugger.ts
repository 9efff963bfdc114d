import assert from 'node:assert/strict';
import { readFileSync, readdirSync } from 'node:fs';
import { relative } from 'node:path';
import { launch, launchTo } from '../../support/dap';
import { BUTTON_AND_LED, COUNT_STARTS, SEND, encoded, probe51, spellingsOf, workspace } from './workspace';

/** Sets a breakpoint on a marked line of a file, which the client may spell in another way. */
export async function breakIn(client, path, mark, spelling = path) {
  const line = client.line(mark, path);
  const args = { source: { path: spelling }, breakpoints: [{ line }] };
  const [breakpoint] = (await client.request('setBreakpoints', args)).breakpoints;
  assert.deepEqual([breakpoint.verified, breakpoint.line], [true, line], breakpoint.message);
}

export function assertAt(client, { frames: [{ source, line }] }, path, mark) {
  assert.deepEqual([relative(path, source.path), line], ['', client.line(mark, path)]);
}

const MAIN = `        mov a,#'A'      ; 开始
again:  acall send      ; @calls
        inc a           ; @counts
        sjmp again
$INCLUDE (lib\\uart.inc)
`;

export const DEBUGGER = {
  async 'the debugger breaks, steps and goes back, when launch and editor spell a path differently'() {
    const at = workspace({ '流水灯.asm': encoded(MAIN, 'gbk'), 'Lib/UART.inc': encoded(SEND, 'cp1251') });
    const [main, include] = [at('流水灯.asm'), at('Lib/UART.inc')];
    for (const [index, program] of spellingsOf(main).entries()) {
      const client = await launch(program, { chip: '8052' });
      await breakIn(client, include, 'sends', spellingsOf(include).at(index - 1));
      assertAt(client, await client.run('configurationDone'), include, 'sends');
      assertAt(client, await client.run('stepOut'), main, 'counts');
      await client.run('next');
      assert.equal(await client.number('A,d'), 66);
      assertAt(client, await client.run('stepBack'), main, 'counts');
      assert.equal(await client.number('A,d'), 65);
      await client.run('continue');
      assert.equal(await client.number('A,d'), 66);
      assertAt(client, await client.run('reverseContinue'), include, 'sends');
      assert.equal(await client.number('A,d'), 65);
      await client.close();
    }
  },

  async 'the debugger saves the EEPROM file, and no other run gets it meanwhile'() {
    const at = workspace({ 'счёт.asm': COUNT_STARTS, '存储 1.bin': Buffer.alloc(512, 7) });
    const [mine, theirs] = spellingsOf(at('存储 1.bin'));
    const client = await launchTo(at('счёт.asm'), 'written', { eeprom: mine });
    assert.match(probe51(['run', at('счёт.asm'), '--eeprom', theirs], { status: 2 }).stderr, /another run/i);
    await client.request('disconnect', {});
    await client.close();
    assert.equal(readFileSync(at('存储 1.bin'))[0x10], 8);
    assert.equal(readdirSync(at()).length, 2);
  },

  async 'a debugger that is killed leaves the EEPROM file whole, and free for the next run'() {
    const at = workspace({ 'счёт.asm': COUNT_STARTS, '存储 1.bin': Buffer.alloc(512, 7) });
    const client = await launchTo(at('счёт.asm'), 'written', { eeprom: at('存储 1.bin') });
    client.process.kill('SIGKILL');
    await client.exited;
    probe51(['run', at('счёт.asm'), '--eeprom', at('存储 1.bin')]);
    assert.deepEqual(readFileSync(at('存储 1.bin')), Buffer.alloc(512, 7).fill(9, 0x10, 0x11));
  },

  async 'the debugger wires a board'() {
    const at = workspace(BUTTON_AND_LED);
    const client = await launchTo(at('кнопка.asm'), 'lit', { chip: '8052', board: spellingsOf(at('电路 板.json'))[1] });
    assert.equal(await client.number('P1,d'), 0xfe);
  },
};

/** Going back must not be felt outside the chip. */
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { connect } from 'node:net';
import { closeClients, launch, launchTo, sourceFile } from '../../support/dap';
import { CLASSIC } from './programs';

/** Writes 1, 2 and 3 to the first byte of the EEPROM. */
const COUNTING = `again: inc R7
        mov DEECON,#0
        mov DEEDAT,R7
        mov DEEADR,#0
wait:   mov A,DEECON
        jnb ACC.7,wait
        cjne R7,#3,again    ; @written
        sjmp $              ; @end`;

const WAITING = `mov TMOD,#20h
        mov TH1,#0FDh
        mov SCON,#50h
        setb TR1
wait:   inc DPTR            ; @wait
        jnb RI,wait
        sjmp $              ; @received`;

describe('while the debugger is in the past', () => {
  afterEach(closeClients);

  for (const [which, ending, isNamed] of [
    ['that the launch names', '.bin', true],
    ['beside the program', '.kept-eeprom.bin', false],
  ] as const) {
    it(`the EEPROM file ${which} keeps the newest contents`, async () => {
      const program = sourceFile('count.asm', COUNTING);
      const eeprom = program.replace(/\.asm$/, ending);
      writeFileSync(eeprom, Buffer.alloc(512));
      const client = await launchTo(program, 'end', isNamed ? { eeprom } : {});
      await client.run('reverseContinue');
      await client.breakAt('written');
      await client.run('continue');
      assert.deepEqual([await client.number('E:0'), readFileSync(eeprom)[0]], [1, 3]);
    });
  }

  it('a byte from the TCP port waits for the present', async () => {
    const client = await launch(sourceFile('wait.asm', WAITING), { ...CLASSIC, serialPort: 0 });
    await client.breakAt({ at: 'wait', condition: 'DPTR == 5000' });
    await client.run('configurationDone');
    await client.breakAt('received');
    await client.run('reverseContinue');

    const socket = connect(Number(/127\.0\.0\.1:(\d+)/.exec(client.output('console'))[1]), '127.0.0.1');
    await once(socket.end('K'), 'finish');
    // Each answer takes the adapter through its event loop, which accepts the connection and then reads from it.
    for (let turn = 0; turn < 5; turn++) await client.request('threads');
    await client.run('continue');
    socket.destroy();
    assert.equal(await client.number('SBUF'), 0x4b);
    assert.ok((await client.number('$cycles')) > 4 * 5000, 'the byte has replaced what had been run');
  });
});

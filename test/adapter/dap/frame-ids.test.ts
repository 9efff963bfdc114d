import assert from 'node:assert/strict';
import { closeClients, launch } from '../../support/dap';
import { TICKING } from './programs';

describe("the row that names an interrupt in VS Code's call stack", () => {
  afterEach(closeClients);

  it('serves as a frame, for a data breakpoint too', async () => {
    const client = await launch(TICKING, {}, { clientID: 'vscode' });
    await client.breakAt('tick');
    const { frames } = await client.run('configurationDone');
    const { id: frameId } = frames.find(({ presentationHint }) => presentationHint === 'label');
    assert.equal((await client.request('evaluate', { expression: '1 + 1', frameId })).result[0], '2');
    assert.match((await client.request('dataBreakpointInfo', { name: 'count', frameId })).dataId, /:0x30\+1 count$/);
    assert.match(await client.refusal('scopes', { frameId: frameId + 50 }), /has ended/);
  });
});

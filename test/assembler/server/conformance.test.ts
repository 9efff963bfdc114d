/** The rules and numbers are those of the Language Server Protocol 3.17. */
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { Editor } from './editor';

const EVERYTHING = { start: { line: 0, character: 0 }, end: { line: 99, character: 0 } };

describe('the language server, by the specification', () => {
  it('refuses requests before initialize and after shutdown', async () => {
    const editor = new Editor().listen();
    const { connection } = editor;
    await assert.rejects(connection.sendRequest('probe51/chips', {}), { code: -32002 });
    await editor.initialize({});
    await assert.rejects(editor.initialize({}), { code: -32600 });
    assert.ok((await connection.sendRequest('probe51/chips', {})).length > 0);
    await connection.sendRequest('shutdown');
    await assert.rejects(connection.sendRequest('probe51/chips', {}), { code: -32600 });
    assert.equal(await editor.exit(), 0);
  });

  it('ends when its client has gone', async () => {
    const editor = new Editor();
    await editor.start();
    editor.child.stdin.end();
    assert.deepEqual(await once(editor.child, 'exit'), [1, null]);
  });

  it('registers for files and settings, and keeps its initialization options under empty settings', async () => {
    const editor = new Editor();
    const dynamic = { dynamicRegistration: true };
    const workspace = { configuration: true, didChangeConfiguration: dynamic, didChangeWatchedFiles: dynamic };
    await editor.start({ workspace }, { chip: '8051' });
    await editor.project({ 'a.asm': 'nop' });
    assert.equal((await editor.request('probe51/status', 'a.asm')).chip, '8051');
    await editor.configure({ chip: '8052' });
    assert.equal((await editor.request('probe51/status', 'a.asm')).chip, '8052');
    assert.deepEqual(editor.registrations.map(({ method }) => method).sort(), [
      'workspace/didChangeConfiguration',
      'workspace/didChangeWatchedFiles',
    ]);
    await editor.stop();
  });

  it('gives no more folding ranges than the client takes', async () => {
    const editor = new Editor();
    await editor.start({ textDocument: { foldingRange: { rangeLimit: 2 } } });
    await editor.project({ 'a.asm': 'if 1\nnop\nnop\nendif\n'.repeat(3) });
    assert.equal((await editor.request('foldingRange', 'a.asm')).length, 2);
    await editor.stop();
  });

  describe('for a client that declares nothing', () => {
    let editor: Editor;
    before(async () => {
      await (editor = new Editor()).start({});
      await editor.project({ 'a.asm': 'N equ 1 ; a*b\nx: mov TMOD,#N\nx: mov a,#FFh\n', 'closed.asm': 'y: sjmp y' });
    });
    after(() => editor.stop());

    it('registers nothing, and offers neither prepareRename nor literal code actions', async () => {
      assert.deepEqual([editor.registrations, editor.capabilities.renameProvider], [[], true]);
      const params = { range: EVERYTHING, context: { diagnostics: [] } };
      assert.deepEqual(await editor.request('codeAction', 'a.asm', params), []);
    });

    it('hovers in plain text', async () => {
      const { contents } = await editor.requestAt('hover', 'a.asm', '#|N');
      assert.equal(contents.kind, 'plaintext');
      assert.match(contents.value, /^N: 1 = 01h\n\na\*b\n\nTMOD = 01h\n\nBit\tName\tValue\tMeaning\n7\tT1GATE\t0\t/);
    });

    it('gives flat symbols, no snippets, old kinds, and no related information', async () => {
      const [symbol] = await editor.request('documentSymbol', 'a.asm');
      assert.deepEqual(Object.keys(symbol).sort(), ['kind', 'location', 'name']);
      const offered = async (line, character) =>
        editor.request('completion', 'a.asm', { position: { line, character } });
      const items = [...(await offered(3, 0)), ...(await offered(1, 13))];
      assert.ok(items.some(({ label }) => label === 'N'));
      assert.deepEqual(
        items.filter(({ kind, insertTextFormat }) => kind > 18 || insertTextFormat === 2),
        [],
      );
      const [twice] = await editor.diagnostics('a.asm');
      assert.deepEqual([/already defined/.test(twice.message), twice.relatedInformation], [true, undefined]);
    });

    it('takes a column beyond the line as its end', async () => {
      const position = { line: 1, character: 500 };
      assert.equal((await editor.request('definition', 'a.asm', { position })).range.start.line, 0);
      const [{ textEdit }] = await editor.request('completion', 'a.asm', { position });
      assert.deepEqual([textEdit.range.start.character, textEdit.range.end.character], [13, 14]);
    });

    it('answers for a document that is not open', async () => {
      assert.equal((await editor.requestAt('definition', 'closed.asm', 'sjmp |y')).uri, editor.uri('closed.asm'));
    });

    it('counts a byte order mark that the client sends', async () => {
      await editor.open('marked.asm', '\uFEFFgo: sjmp go');
      const edit = await editor.requestAt('rename', 'marked.asm', 'g|o', { newName: 'again' });
      assert.deepEqual(editor.applied(edit), { 'marked.asm': '\uFEFFagain: sjmp again' });
    });
  });
});

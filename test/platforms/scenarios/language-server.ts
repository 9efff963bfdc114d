import assert from 'node:assert/strict';
import { relative } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { URI } from 'vscode-uri';
import { Editor } from '../../assembler/server/editor';
import { encoded, workspace } from './workspace';

const MAIN = '$INCLUDE (общие\\пауза.inc)\r\nacall pause\r\nmov q,#1\r\n';
const INCLUDE = '; Ждёт одну секунду\npause: ret\n';

export const LANGUAGE_SERVER = {
  async 'the language server checks, explains and renames across files, for either form of URI'() {
    const at = workspace({ '主 程序.asm': Buffer.from(MAIN), 'Общие/пауза.inc': encoded(INCLUDE, 'cp1251') });
    const nameOf = (uri) => relative(at(), fileURLToPath(uri)).replace('\\', '/');
    // VS Code writes file:///c%3A/, and other editors file:///C:/.
    for (const uriOf of [(path) => URI.file(path).toString(), (path) => pathToFileURL(path).href]) {
      const editor = new Editor();
      try {
        editor.uri = (name) => uriOf(at(name));
        await editor.start();
        await editor.open('主 程序.asm', MAIN);
        const lines = async () => (await editor.diagnostics('主 程序.asm')).map(({ range }) => range.start.line);
        assert.deepEqual(await lines(), [2]);
        const ask = (method, params?) => editor.requestAt(method, '主 程序.asm', 'pau|se', params);
        const [definition] = [await ask('definition')].flat();
        assert.deepEqual([nameOf(definition.uri), definition.range.start.line], ['Общие/пауза.inc', 1]);
        assert.match((await ask('hover')).contents.value, /Ждёт одну секунду/);
        const { changes } = await ask('rename', { newName: 'wait' });
        assert.deepEqual(Object.keys(changes).map(nameOf).sort(), ['Общие/пауза.inc', '主 程序.asm']);
        assert.ok(editor.uri('主 程序.asm') in changes);
        await editor.type('主 程序.asm', MAIN.replace('q,', 'a,'));
        assert.deepEqual(await lines(), []);
        assert.equal(await editor.stop(), 0);
      } finally {
        editor.child.kill();
      }
    }
  },
};

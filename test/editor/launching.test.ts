import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { LAPTOP, describeInEditor, eventually } from './rig';

const LAUNCH_JSON = `{
  "configurations": [
    {
      "type": "probe51",
      "request": "launch",
      "name": "Blink",
      "stopOnEntry": true,
      "program": "\${workspaceFolder}/blink/blink.asm",
      
    }
  ]
}
`;

describeInEditor('launching in real VS Code', [], (editor) => {
  before(() => editor.start({ '.vscode/launch.json': LAUNCH_JSON, 'data.json': '{}' }, { viewport: LAPTOP }));
  afterEach(() => editor.tidy());

  // VS Code binds F5 to its Run view until the extension host is up. The manifest's keybindings bridge that time.
  it('takes an F5 that comes before the extensions have started', async () => {
    const { page } = editor;
    let release;
    const released = new Promise((resolve) => (release = resolve));
    // The workbench's second connection is to the extension host, which starts nothing until it is told what to run.
    await page.routeWebSocket(/./, (socket) => {
      const server = socket.connectToServer();
      let isToHost = false;
      socket.onMessage((message) => {
        if (isToHost) void released.then(() => server.send(message));
        else server.send(message);
        isToHost ||= String(message).includes('"desiredConnectionType":2');
      });
    });
    try {
      await page.reload();
      // The manifests have been read once a file gets its language.
      await (await editor.see('.explorer-folders-view .monaco-list-row', 'data.json')).click();
      await editor.hasLanguage('JSON');
      await page.keyboard.press('F5');
    } finally {
      release();
    }
    await editor.see('.action-label.codicon-debug-continue');
  });

  it('completes "trace" in launch.json, and logs the traffic to the file that it names', async () => {
    const { keyboard } = editor.page;
    await editor.open('launch.json', 9);
    await keyboard.press('End');
    await keyboard.press('Shift+Home');
    await keyboard.type('tra');
    await eventually(async () => {
      await keyboard.press('Escape');
      await keyboard.press('Control+Space');
      await editor.page.locator('.suggest-widget .focused', { hasText: 'trace' }).waitFor({ timeout: 5000 });
    });
    await keyboard.press('Control+Space');
    await editor.see('.suggest-details', 'Logs the messages');
    await editor.screenshot('trace is completed');
    await keyboard.press('Enter');
    await editor.see('.monaco-editor .view-line', /trace\.log/);
    await keyboard.press('F5');
    await editor.see('figcaption', 'LED', editor.panel);
    await editor.showTab('Debug Console');
    await editor.see('.repl .monaco-list-row', /Trace:\s.*trace\.log/);
    await editor.open('trace.log');
    await editor.screenshot('trace is used');
    const trace = readFileSync(join(editor.folder, 'trace.log'), 'utf8');
    assert.match(trace, /^.*\n.* -> .*"initialize".*"clientID":"vscode"[^]* <- .*"probe51\/status"/);
  });
});

import assert from 'node:assert/strict';
import { existsSync, readFileSync, readdirSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from '../support/tools';
import { describeInEditor, eventually } from './rig';

/** The tests follow one newcomer, who trusts the workspace halfway. */
describeInEditor('the first run in real VS Code', [], (editor) => {
  async function openWalkthrough() {
    await editor.command('Welcome: Open Walkthrough');
    await (await editor.see('.quick-input-list .monaco-list-row', 'Get Started with Probe51')).click();
  }
  function hostLog() {
    const logs = join(editor.state, 'user', 'logs');
    const files = readdirSync(logs, { recursive: true, encoding: 'utf8' }).filter((name) =>
      name.endsWith('exthost.log'),
    );
    return files.map((name) => readFileSync(join(logs, name), 'utf8')).join('');
  }

  before(() =>
    editor.start(
      { 'desktop.c': 'int main(void) {}\n', 'data.json': '{}', 'typo.asm': 'mov a,#FFh\n' },
      { trusted: false },
    ),
  );

  it('installs from under 3 MB, with an icon, a page, the licence and the notices', () => {
    assert.ok(statSync(join(ROOT, 'probe51.vsix')).size < 3e6);
    const extensions = join(editor.state, 'extensions');
    const folder = join(
      extensions,
      readdirSync(extensions).find((name) => name.startsWith('probe51.')),
    );
    const text = (name) => readFileSync(join(folder, name), 'utf8');
    const { icon, contributes } = JSON.parse(text('package.json'));
    const pictures = contributes.walkthroughs[0].steps.map(({ media }) => media.image);
    for (const picture of [icon, ...pictures]) assert.ok(existsSync(join(folder, picture)), picture);
    assert.match(text('readme.md'), /press F5/);
    assert.match(text('LICENSE.txt'), /MIT License/);
    for (const bundled of ['preact', 'zod', 'vscode-languageclient', '@vscode/codicons'])
      assert.match(text('THIRD-PARTY-NOTICES.txt'), new RegExp(`^${bundled} \\d.*\\n\\n.`, 'm'));
    const attributes = Object.entries<{ description?: string }>(
      contributes.debuggers[0].configurationAttributes.launch.properties,
    );
    assert.ok(attributes.length > 10);
    assert.deepEqual(
      attributes.filter(([, { description }]) => !description),
      [],
    );
  });

  it('is not activated by other work', async () => {
    await editor.open('desktop.c');
    await editor.open('data.json');
    await eventually(() => assert.match(hostLog(), /_doActivateExtension vscode\.json-language-features/));
    assert.doesNotMatch(hostLog(), /_doActivateExtension probe51/);
  });

  it('edits in an untrusted workspace, but runs nothing', async () => {
    await editor.see('.statusbar-item', 'Restricted Mode');
    await editor.open('typo.asm');
    await editor.see('.monaco-editor .squiggly-error');
    await eventually(() => assert.match(hostLog(), /_doActivateExtension probe51/));
    await editor.open('blink.asm');
    await editor.page.getByRole('button', { name: 'Debug This File' }).click();
    await editor.see('.monaco-dialog-box', /trust/i);
    await (await editor.see('.monaco-dialog-box .monaco-button', 'Cancel')).click();
    await editor.command('Probe51: Show the Chip');
    await editor.see('.welcome', 'press F5', editor.panel);
    assert.equal(await editor.page.locator('.codicon-debug-stop').filter({ visible: true }).count(), 0);
    await editor.command('View: Close All Editors');
  });

  it('leads from the walkthrough to a new project that runs', async () => {
    await openWalkthrough();
    await editor.see('.getting-started-media img');
    await editor.screenshot('walkthrough');
    // The page is drawn anew as its steps are ticked off, and a click that meets that is lost.
    await eventually(async () => {
      const example = editor.page.locator('.quick-input-list .monaco-list-row', { hasText: 'Blinks an LED' });
      if (!(await example.isVisible()))
        await (await editor.see('.getting-started-step .monaco-button', 'New Project')).click();
      await example.waitFor({ timeout: 10_000 });
    });
    await editor.screenshot('examples');
    await (await editor.see('.quick-input-list .monaco-list-row', 'Blinks an LED')).click();
    writeFileSync(join(editor.folder, 'blink', 'blink.asm'), 'mine');
    await editor.chooseFile(`${editor.folder}/`);
    await editor.see('.breadcrumbs-control', /blink-2.*blink\.asm/);
    assert.equal(readFileSync(join(editor.folder, 'blink', 'blink.asm'), 'utf8'), 'mine');
    await eventually(() => {
      const { configurations } = JSON.parse(readFileSync(join(editor.folder, '.vscode', 'launch.json'), 'utf8'));
      assert.equal(configurations[0].program, '${workspaceFolder}/blink-2/blink.asm');
    });
    await openWalkthrough();
    await (await editor.see('.getting-started-step', 'Stop in a handler')).click();
    await (await editor.see('.getting-started-step .monaco-button', 'Debug This File')).click();
    await (await editor.see('.monaco-dialog-box .monaco-button', /^Trust/)).click();
    await editor.see('figcaption', 'LED', editor.panel);
    await editor.terminalShows(/LED\son/);
  });
});

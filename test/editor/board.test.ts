import assert from 'node:assert/strict';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { LAPTOP, describeInEditor, eventually } from './rig';

const GREETING = `$MOD51
 mov a,#38h
 acall command
 mov a,#0Ch
 acall command
 mov dptr,#text
next: clr a
 movc a,@a+dptr
 jz $
 setb P3.5
 acall pulse
 inc dptr
 sjmp next
command: clr P3.5
pulse: mov P2,a
 clr P3.6
 setb P3.7
 clr P3.7
 mov r7,#50
 djnz r7,$
 ret
text: db 'No JSON needed',0`;

const COMMENTED = `{
  // The lamp of lab 2
  "parts": [
    { "type": "led", "pin": "P1.0" } // red
  ]
}
`;

describeInEditor('the board in real VS Code', [], (editor) => {
  const chip = () => editor.view('chip');
  const see = (selector, text?) => editor.see(selector, text, chip());
  const click = (name) => chip().getByRole('button', { name, exact: true }).click();
  const fileOf = (name) => join(editor.folder, name, 'board.json');
  const holds = (name, pattern) => eventually(() => assert.match(readFileSync(fileOf(name), 'utf8'), pattern));
  const lights = (label) => chip().getByRole('img', { name: label }).waitFor();
  async function add(type) {
    await chip().getByLabel('Add a part').selectOption(type);
    await see('.pin-picker .row');
  }
  async function runLamps() {
    writeFileSync(fileOf('lamps'), COMMENTED);
    await editor.run('lamps.asm');
    await lights('led: off');
    await click('Edit the Board');
  }

  before(() =>
    editor.start(
      { 'greeting/greeting.asm': GREETING, 'lamps/lamps.asm': '$MOD51\nclr P1.3\nsjmp $' },
      { viewport: LAPTOP },
    ),
  );
  afterEach(() => editor.tidy());

  it('is offered, written with one click, and taken back', async () => {
    await editor.run('greeting.asm');
    await see('.offer li', 'hd44780');
    await editor.screenshot('board offer');
    assert.ok(!existsSync(fileOf('greeting')));
    await click('Use This Board');
    await see('.lcd', 'No JSON needed');
    await holds('greeting', /"rs": "P3.5"/);
    await click('Undo the Change to the Board');
    await see('.offer');
    assert.ok(!existsSync(fileOf('greeting')));
  });

  it('is rewired, added to and taken from by clicking, with its comments kept', async () => {
    await runLamps();
    await chip().getByTitle('Rewire led').click();
    await click('P1.0');
    await click('P1.3');
    await editor.screenshot('board editor');
    await click('Done');
    await lights('led: on');
    await holds('lamps', /lab 2[^]*"pin": "P1.3" } \/\/ red/);

    await click('Edit the Board');
    await add('seven-segment');
    await click('P2');
    await click('Done');
    await see('.digits');
    await click('Edit the Board');
    await click('Remove led');
    await holds('lamps', /\[\s+\/\/ red\s+{ "type": "seven-segment", "segments": "P2" }\s+]/);
    await eventually(async () => assert.equal(await chip().locator('.part').count(), 1));
    await click('Undo the Change to the Board');
    await lights('led: on');
  });

  it('has room for the name and the value of every property of every part', async () => {
    await runLamps();
    await add('led');
    const types = await chip().getByLabel('Add a part').locator('option:not([hidden])').allTextContents();
    assert.ok(types.length > 30);
    const cramped = [];
    for (const type of types) {
      await chip().getByLabel('Add a part').selectOption(type);
      const summary = await chip()
        .locator('option', { hasText: new RegExp(`^${type}$`) })
        .first()
        .getAttribute('title');
      await see('.properties > .note', summary);
      const found = await chip()
        .locator('.properties label')
        .evaluateAll((labels) =>
          labels.flatMap(({ children: [name, value] }) => {
            const text = document.createRange();
            text.selectNodeContents(name);
            const { left, width } = value.getBoundingClientRect();
            return text.getBoundingClientRect().right > left || width < 50 ? name.textContent : [];
          }),
        );
      cramped.push(...found.map((name) => `${type} ${name}`));
      if (await chip().getByLabel('statusAddress').isVisible()) await editor.screenshot('board editor, long names');
    }
    assert.deepEqual(cramped, []);
  });

  it('holds back a change that leaves a loose end, until the other part is there', async () => {
    await runLamps();
    await add('led');
    await chip().getByLabel('pin', { exact: true }).pressSequentially('far\n');
    await see('.problem', 'no port pin "far"');
    await editor.screenshot('board with a loose end');
    assert.equal(readFileSync(fileOf('lamps'), 'utf8'), COMMENTED);
    await add('wire');
    await click('P1.3');
    await click('far');
    await click('Done');
    await lights('led: on');
    await holds('lamps', /"pin": "far"[^]*"pins": \["P1.3", "far"\]/);
  });
});

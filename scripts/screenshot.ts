// Makes the pictures in docs/images: `npx tsx scripts/screenshot.ts`. It needs what the tests in test/editor need.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Locator } from 'playwright-core';
import { Editor, LAPTOP } from '../test/editor/rig';
import { ROOT } from '../test/support/tools';

const editor = new Editor();
const press = (key: string): Promise<void> => editor.page.keyboard.press(key);
const inPanel = (selector: string, text?: string | RegExp): Promise<Locator> =>
  editor.see(selector, text, editor.panel);
const bottomPanel = (): Locator => editor.page.locator('.part.panel');

async function save(name: string, part: Pick<Locator, 'screenshot'>): Promise<void> {
  await editor.page.mouse.move(0, 0);
  await editor.page.waitForTimeout(2000);
  await part.screenshot({ path: join(ROOT, 'docs', 'images', `${name}.png`) });
}

/** In the timer's handler, one tick after it has lit the LED. */
async function debugging(): Promise<void> {
  const source = readFileSync(join(editor.folder, 'blink', 'blink.asm'), 'utf8').split('\n');
  const [toggle, tick] = ['cpl     LED', 'djnz    ticks'].map(
    (text) => source.findIndex((line) => line.includes(text)) + 1,
  );
  await editor.breakAt('blink.asm', toggle);
  for (const time of [/^0\.0/, /^0\.5/, /^1\.0/]) {
    await press('F5');
    await inPanel('.time', time);
    await inPanel('header', 'Paused');
    await editor.page.waitForTimeout(1000);
  }
  await editor.command('Remove All Breakpoints');
  await editor.breakAt('blink.asm', tick);
  await press('F5');
  await editor.stoppedAt(tick);
  await press('F10');
  await inPanel('.byte.changed');
  await inPanel('.uart', /LED off\s*LED on/);
  await (await editor.see('.tab', 'blink.asm')).click();
  await save('debugging', editor.page);
}

async function board(): Promise<void> {
  await editor.run('lcd.asm');
  await editor.showSection('Show the Chip');
  await (await inPanel('.key')).click();
  await inPanel('.lcd', '01');
  await save('board', bottomPanel());
  await editor.panel.getByRole('button', { name: 'Edit the Board' }).click();
  await (await inPanel('.part-list li button')).click();
  await inPanel('.pin-picker .row');
  await save('board-editor', bottomPanel());
}

async function pins(): Promise<void> {
  await editor.run('pwm.asm');
  await editor.showSection('Show the Pins');
  await (await inPanel('.pin', 'P0.4')).click();
  await save('pins', bottomPanel());
}

/** The first transfer to an I2C memory. */
async function logic(): Promise<void> {
  await editor.run('i2c-eeprom/main.asm');
  await editor.showSection('Show the Logic Analyser');
  await inPanel('.channel', 'TXD');
  await editor.command('Debug: Pause');
  await editor.variable('PC');
  await editor.page.waitForTimeout(1000);
  await (await inPanel('.channel .name', 'P1.2')).click();
  await press('Home');
  const plot = (await (await inPanel('.plot')).boundingBox())!;
  await editor.page.mouse.move(plot.x, plot.y + 5);
  await editor.page.keyboard.down('Control');
  while (!/^[4-9]\d\d µs/.test(await (await inPanel('.toolbar .span')).innerText()))
    await editor.page.mouse.wheel(0, -100);
  await editor.page.keyboard.up('Control');
  await save('logic', bottomPanel());
}

/** Steps 1 to 4 of docs/tutorial.md. */
async function tutorial(): Promise<void> {
  const reverse = async (): Promise<void> =>
    (await editor.see('.debug-toolbar .codicon-debug-reverse-continue')).click();
  // The launch configuration that "New Project from an Example" writes.
  const [program, eeprom] = ['tutorial.asm', 'eeprom.bin'].map((name) => join(editor.folder, 'tutorial', name));
  const configurations = [{ type: 'probe51', request: 'launch', name: 'Debug tutorial.asm', program, eeprom }];
  writeFileSync(join(editor.folder, '.vscode', 'launch.json'), JSON.stringify({ configurations }));
  await editor.see('.statusbar-item', 'Debug tutorial.asm');
  await editor.breakAt('tutorial.asm', 31);
  await press('F5');
  await editor.stoppedAt(31);
  await editor.showSection('Show the Chip');
  await editor.panel.getByText('EEPROM', { exact: true }).click();
  await (await inPanel('#hex-3', '01')).click();
  await save('tutorial-eeprom', editor.page);
  await press('F9');
  await editor.see('.debug-breakpoints .monaco-list-row', 'E:0x0003');
  await reverse();
  await editor.stoppedAt(26);
  await (await editor.variable('A', '0x01')).click({ button: 'right' });
  await (await editor.see('.monaco-menu .action-label', 'Break on Value Change')).hover();
  await press('Enter');
  await editor.see('.debug-breakpoints .monaco-list-row', 'Write');
  await reverse();
  await editor.stoppedAt(43);
  await save('tutorial-handler', editor.page);
}

async function main(): Promise<void> {
  try {
    await editor.start({}, { viewport: LAPTOP });
    for (const picture of [debugging, board, pins, logic, tutorial]) {
      await picture();
      await editor.tidy();
    }
  } finally {
    await editor.stop();
  }
}

void main();

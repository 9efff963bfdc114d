// Makes the pictures in docs/images: `npx tsx scripts/screenshot.ts`. It needs what the tests in test/editor need.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Locator } from 'playwright-core';
import { Editor } from '../test/editor/rig';
import { ROOT } from '../test/support/tools';

const SETTINGS = {
  'workbench.statusBar.visible': false,
  'breadcrumbs.enabled': false,
  'editor.fontSize': 13,
  'editor.occurrencesHighlight': 'off',
  'editor.stickyScroll.enabled': false,
  'workbench.activityBar.location': 'hidden',
  'editor.guides.indentation': false,
  'editor.scrollBeyondLastLine': false,
};

const editor = new Editor();
const press = (key: string): Promise<void> => editor.page.keyboard.press(key);
const inPanel = (selector: string, text?: string | RegExp): Promise<Locator> =>
  editor.see(selector, text, editor.panel);

async function save(name: string, part: Pick<Locator, 'screenshot'>): Promise<void> {
  await editor.page.mouse.move(0, 0);
  await editor.page.waitForTimeout(2000);
  await part.screenshot({ path: join(ROOT, 'docs', 'images', `${name}.png`) });
}

/** Moves the line between two parts of the workbench. */
async function drag(from: [number, number], to: [number, number]): Promise<void> {
  const { mouse } = editor.page;
  await mouse.move(...from);
  await mouse.down();
  await mouse.move(...to, { steps: 4 });
  await mouse.up();
}

async function zoomInTo(nanos: number): Promise<void> {
  for (;;) {
    const shown = await (await inPanel('.toolbar .span')).innerText();
    if (parseFloat(shown) * { s: 1e9, ms: 1e6, µs: 1e3, ns: 1 }[shown.split(' ')[1]]! <= nanos) return;
    await editor.panel.getByRole('button', { name: 'Zoom In' }).click();
    await editor.panel.locator('.toolbar .span', { hasNotText: shown }).waitFor();
  }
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
  await editor.terminalShows(/LED\soff\s*LED\son/);
  await (await editor.see('.pane-header', 'Watch')).click();
  const sideBar = (await editor.page.locator('.part.sidebar').boundingBox())!;
  await drag([sideBar.x + sideBar.width, 300], [370, 300]);
  const watch = (await (await editor.see('.pane-header', 'Watch')).boundingBox())!;
  await drag([150, watch.y], [150, watch.y + 225]);
  const terminal = (await editor.page.locator('.part.panel').boundingBox())!;
  await drag([600, terminal.y], [600, terminal.y + terminal.height - 125]);
  await zoomInTo(20e6);
  await (await inPanel('.channel .name', 'Timer 0')).click();
  await editor.panel.getByRole('button', { name: 'Cursors' }).click();
  await inPanel('.readout', 'Frequency');
  await (await editor.see('.tab', 'blink.asm')).click();
  for (let line = 0; line < 10; line++) await press('Control+ArrowUp');
  await save('debugging', editor.page);
}

async function board(): Promise<void> {
  await editor.run('lcd.asm');
  await editor.showSection('Show the Chip');
  await (await inPanel('.key')).click();
  await inPanel('.lcd', '01');
  await save('board', await inPanel('section.board'));
}

/** The first transfer to an I2C memory. */
async function logic(): Promise<void> {
  await editor.run('i2c-eeprom/main.asm');
  await editor.showSection('Show the Logic Analyser');
  await inPanel('.channel', 'TXD');
  await editor.command('Debug: Pause');
  await inPanel('header', 'Paused');
  await editor.page.waitForTimeout(1000);
  await (await inPanel('.channel .name', 'P1.2')).click();
  await press('Home');
  const plot = (await (await inPanel('.plot')).boundingBox())!;
  await editor.page.mouse.move(plot.x, plot.y + 5);
  await editor.page.keyboard.down('Control');
  while (!/^[1-4]\d\d µs/.test(await (await inPanel('.toolbar .span')).innerText()))
    await editor.page.mouse.wheel(0, -100);
  await editor.page.keyboard.up('Control');
  await save('logic', await inPanel('section.logic'));
}

async function main(): Promise<void> {
  try {
    await editor.start({ '.vscode/settings.json': JSON.stringify(SETTINGS) }, { scale: 1.5 });
    await editor.page.setViewportSize({ width: 1520, height: 830 });
    for (const picture of [debugging, board, logic]) {
      await picture();
      await editor.tidy();
    }
  } finally {
    await editor.stop();
  }
}

void main();

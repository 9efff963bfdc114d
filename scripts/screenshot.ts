// Makes the README's picture: `npx tsx scripts/screenshot.ts`. It needs what the tests in test/editor need.
import { join } from 'node:path';
import { Editor } from '../test/editor/rig';
import { ROOT } from '../test/support/tools';

async function main(): Promise<void> {
  const editor = new Editor();
  try {
    await editor.start();
    await editor.page.setViewportSize({ width: 1600, height: 960 });
    await editor.breakAt('blink.asm', 56);
    await editor.page.keyboard.press('F5');
    await editor.stoppedAt(56);
    for (const text of [/LED\son/, /LED\soff/]) {
      await editor.page.keyboard.press('F5');
      await editor.see('.xterm-rows', text);
      await editor.see('header', 'Paused', editor.panel);
    }
    await (await editor.see('.pane-header', 'Watch')).click();
    const sash = (await editor.page.locator('.part.panel').boundingBox())!;
    await editor.page.mouse.move(sash.x + 300, sash.y);
    await editor.page.mouse.down();
    await editor.page.mouse.move(sash.x + 300, sash.y + 170);
    await editor.page.mouse.up();
    await editor.page.waitForTimeout(2000);
    await editor.page.screenshot({ path: join(ROOT, 'docs', 'images', 'debugging.png') });
  } finally {
    await editor.stop();
  }
}

void main();

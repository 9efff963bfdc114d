import assert from 'node:assert/strict';
import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT, describeWith } from '../support/tools';
import { Editor, INSTALL_RIG, hasRig } from './rig';

const lineOf = (path, text) =>
  readFileSync(join(ROOT, 'examples', path), 'utf8')
    .split('\n')
    .findIndex((line) => line.includes(text)) + 1;

const TICKER = `#include <p89lpc9321.h>
volatile unsigned int ticks = 40;
void on_timer(void) __interrupt(1) {
  ticks += 2;
  P2_0 = 1;
}
void main(void) {
  TR0 = ET0 = EA = 1;
  for (;;) {
  }
}
`;

/** Lights the LED while the button is down, answers each key with the next letter, and '?' with EEPROM byte 0. */
const DESK = `anl P1M1,#0FEh
mov P2M1,#0
mov BRGR0,#30h
mov BRGCON,#3
mov SCON,#50h
mov SBUF,#'>'
again: mov c,P2.1
mov P2.0,c
jnb RI,again
mov a,SBUF
clr RI
inc a
cjne a,#'?'+1,answer
mov DEECON,#0
mov DEEADR,#0
djnz r7,$
mov a,DEEDAT
answer: mov SBUF,a
sjmp again`;
const DESK_BOARD =
  '{ "parts": [{ "type": "led", "pin": "P2.0" }, { "type": "button", "pin": "P2.1", "name": "<b>go</b>" }] }';

/** 1 kHz, high for a quarter of the time. Line 5 makes the falling edge. */
const PULSES = `$MOD51
again: setb P1.0
mov r7,#124
djnz r7,$
clr P1.0
mov r7,#248
low_time: nop
djnz r7,low_time
nop
nop
sjmp again`;

describeWith(['chromium', 'sdcc'], 'real VS Code, with only the .vsix installed', function () {
  if (!hasRig) return void it.skip(`run ${INSTALL_RIG}`);
  this.timeout(600_000);
  const editor = new Editor();
  const press = (key) => editor.page.keyboard.press(key);
  before(() =>
    editor.start({
      'desk/desk.asm': DESK,
      'desk/board.json': DESK_BOARD,
      'pulses.asm': PULSES,
      'ticker.c': TICKER,
      'broken.c': 'void main(void) {\n  missing = 1;\n}\n',
      'typo.asm': 'mov a,#FFh\n',
    }),
  );
  after(() => editor.stop());
  afterEach(async function () {
    await editor.screenshot(this.currentTest.title);
    await editor.tidy();
  });

  it('is under 2 MB', () => assert.ok(statSync(join(ROOT, 'probe51.vsix')).size < 2e6));

  it('marks a mistake as it stands in the source, and names the chip', async () => {
    await editor.open('typo.asm');
    await editor.see('.monaco-editor .squiggly-error');
    await press('End');
    await editor.command('Show or Focus Hover');
    await editor.see('.monaco-hover', '0FFh');
    await editor.see('.statusbar-item', 'P89LPC9321');
  });

  it('stops on F5 in a timer handler, above the code that it interrupted', async () => {
    const line = lineOf('blink/blink.asm', 'cpl     LED');
    await editor.breakAt('blink.asm', line);
    await press('F5');
    await editor.stoppedAt(line);
    await editor.see('.debug-call-stack .monaco-list-row[data-index="0"]', /Timer 0.*000B/);
    await editor.see('.debug-call-stack .monaco-list-row[data-index="1"]', /wait/);
    await editor.variable('PC', /^\d+ \(0x00[A-F]\w\)\s+timer0_isr\+12/);
    await editor.variable('SP', /^50 \(0x32\)/);
    await editor.see('.terminal-wrapper.active .xterm-rows', /Hello\sfrom\sthe\sP89LPC9321/);
    await press('F10');
    await editor.stoppedAt(line + 1);
    await editor.variable('Cycles since last stop', /^1$/);
    await editor.toggleScope('Registers');
    await editor.toggleScope('EEPROM');
    await editor.variable('0x000', /^00 00 00/);
    await editor.toggleScope('SFRs');
    await editor.variable('UART', /9600 baud, 8N1/);
    await editor.toggleScope('SFRs');
    await editor.toggleScope('EEPROM');
    await editor.toggleScope('Registers');
    await press('Shift+F11');
    await editor.stoppedAt(lineOf('blink/blink.asm', 'wait:'));
  });

  it('does the same in C, with a data breakpoint and the Disassembly view', async () => {
    await editor.breakAt('ticker.c', 5);
    await press('F5');
    await editor.stoppedAt(5);
    await editor.see('.debug-call-stack .monaco-list-row[data-index="1"]', /main/);
    await editor.toggleScope('Globals');
    await (await editor.variable('ticks', /^42 /)).click({ button: 'right' });
    await (await editor.see('.action-menu-item', 'Break on Value Change')).hover();
    await press('Enter');
    await editor.see('.debug-breakpoints .monaco-list-row', 'ticks');
    await press('F5');
    await editor.see('.call-stack-state-message', /ticks written by/i);
    await editor.variable('ticks', /^44 /);
    await editor.command('Open Disassembly View');
    await editor.see('.disassembly-view .monaco-list-row', /RETI/i);
  });

  it('shows a compiler error at its line', async () => {
    await editor.open('broken.c');
    await press('F5');
    await editor.see('.monaco-dialog-box', /broken\.c:2: .*missing/);
    await press('Escape');
    await editor.see('.monaco-editor .squiggly-error');
  });

  it('works the board, the terminal and the EEPROM while the firmware runs', async () => {
    const { panel, page } = editor;
    const typeAtTerminal = async (text, answer) => {
      await (await editor.see('.terminal-wrapper.active .xterm-screen')).click();
      await page.keyboard.type(text);
      await editor.see('.terminal-wrapper.active .xterm-rows', answer);
    };
    await editor.open('desk.asm');
    await press('F5');
    await editor.see('.terminal-wrapper.active .xterm-rows', '>');
    await typeAtTerminal('HAL', '>IBM');

    await editor.command('Probe51: Show the Chip');
    await editor.see('figure.part', '<b>go</b>', panel);
    await panel.getByRole('img', { name: /off/ }).waitFor();
    await panel.locator('button.key').hover();
    await page.mouse.down();
    await panel.getByRole('img', { name: /: on/ }).waitFor();
    await page.mouse.up();

    await editor.command('Probe51: Show Memory');
    await (await editor.see('.choice', 'EEPROM', panel)).click();
    await (await editor.see('.bytes .byte', '00', panel)).click();
    await page.keyboard.type('5A');
    await editor.see('.bytes .byte', '5A', panel);
    await typeAtTerminal('?', '>IBMZ');
    await editor.command('Probe51: Show Live Values');
    await editor.see('section.values', /115200 baud/, panel);
  });

  it('measures a period with the cursors, and goes back to the line that made an edge', async () => {
    const { panel, page } = editor;
    await editor.open('pulses.asm');
    await press('F5');
    await editor.see('.action-label.codicon-debug-pause');
    await editor.command('Probe51: Show the Logic Analyser');
    await editor.see('.channel', 'P1.0', panel);
    await editor.command('Debug: Pause');
    await editor.see('header', 'Paused', panel);
    await panel.getByRole('button', { name: 'Cursors (C)' }).click();
    // 1000 cycles of 12 clocks at 11.0592 MHz.
    await editor.see('.readout', /921\.6 Hz[^]*25(\.0)? %/, panel);
    await editor.screenshot('cursors');

    const plot = panel.locator('.plot');
    const { x, y } = await plot.boundingBox();
    const lane = await panel.locator('.channel').first().boundingBox();
    for (let offset = 40; !(await panel.locator('.edge-hint', { hasText: 'pulses.asm:5' }).isVisible()); offset += 3) {
      assert.ok(offset < 400 && y < lane.y, 'no falling edge was found');
      await page.mouse.move(x + offset, lane.y + lane.height / 2);
      if (await panel.locator('.edge-hint').isVisible()) await panel.locator('.edge-hint strong').waitFor();
    }
    await page.mouse.down();
    await page.mouse.up();
    await editor.stoppedAt(5);
  });
});

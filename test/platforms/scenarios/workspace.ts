/** Projects as people keep them on Windows. */
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import iconv from 'iconv-lite';
import { CLI, scratchFolder } from '../../support/tools';

export const IS_WINDOWS = process.platform === 'win32';

/** A file's bytes, with CR LF. */
export const encoded = (text, encoding = 'utf8') => iconv.encode(text.replaceAll('\n', '\r\n'), encoding);

/** Gives the path of a file in a new folder, whose own name has a space and two scripts unless another is given. */
export function workspace(files, name = '实验 1/курс (2)') {
  const folder = join(scratchFolder(), 'home', name);
  for (const [file, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, file)), { recursive: true });
    writeFileSync(join(folder, file), typeof content === 'string' ? encoded(content) : content);
  }
  return (file = '') => join(folder, file);
}

/** As VS Code writes a path, with a small drive letter; as scripts do, with forward slashes; and in capitals. */
export function spellingsOf(path) {
  if (!IS_WINDOWS) return [path, path.replaceAll('/', '//'), path.replaceAll('/', '/./')];
  return [path.replace(/^C/, 'c'), path.replaceAll('\\', '/'), path.toUpperCase()];
}

export function probe51(args, { status = 0, cwd = undefined, nodeArgs = [] } = {}) {
  const result = spawnSync(process.execPath, [...nodeArgs, CLI, ...args], { cwd, input: '', encoding: 'utf8' });
  assert.equal(result.status, status, result.stderr);
  return result;
}

/** For a classic 8052. It sends A. */
export const SEND = `send:   mov SCON,#50h
        mov TMOD,#20h
        mov TH1,#0FDh
        setb TR1
        mov SBUF,a      ; отправка байта @sends
        jnb TI,$
        clr TI
        ret
`;

/** For a P89LPC9321. It adds 1 to byte 10h of the EEPROM. */
export const COUNT_STARTS = `        mov DEECON,#0
        mov DEEADR,#10h
        acall wait
        mov a,DEEDAT
        inc a
        mov DEECON,#0
        mov DEEDAT,a
        mov DEEADR,#10h
        acall wait
        nop             ; @written
        sjmp $
wait:   mov a,DEECON
        jnb ACC.7,wait
        ret
`;

/** It waits for the button, and lights the LED. */
export const BUTTON_AND_LED = {
  'кнопка.asm': 'jb P3.2,$\nclr P1.0\nlit: nop ; @lit\nsjmp $\n',
  '电路 板.json': JSON.stringify(
    {
      parts: [
        { type: 'button', pin: 'P3.2', name: 'Пуск' },
        { type: 'led', pin: 'P1.0' },
      ],
      stimuli: [{ at: '20ms', press: 'Пуск' }],
    },
    undefined,
    2,
  ),
};

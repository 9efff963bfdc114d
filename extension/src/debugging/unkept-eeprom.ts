/** Offers to keep an EEPROM that is in no file, once in a debug session. */
import { writeFile } from 'node:fs/promises';
import { basename } from 'node:path';
import * as vscode from 'vscode';
import type { Probe51Session, Sessions } from './sessions';

export function registerUnkeptEeprom(sessions: Sessions): vscode.Disposable {
  /** The offer may be taken after the session has ended, so its last contents are held here. */
  const contents = new WeakMap<Probe51Session, string>();

  async function offer(session: Probe51Session, path: string): Promise<void> {
    const message = 'The EEPROM has been written. Restart keeps it, but the next launch starts afresh.';
    if (!(await vscode.window.showInformationMessage(message, 'Keep It in a File'))) return;
    if (sessions.has(session)) await session.customRequest('probe51/keepEeprom', {});
    else await writeFile(path, Buffer.from(contents.get(session)!, 'base64'), { flag: 'wx' });
    void vscode.window.showInformationMessage(`The EEPROM is kept in ${basename(path)}. Delete that to start afresh.`);
  }

  return sessions.onEvent('probe51/unkeptEeprom', ({ path, data }, session) => {
    const isFirst = !contents.has(session);
    contents.set(session, data);
    if (!isFirst) return;
    offer(session, path).catch((error: NodeJS.ErrnoException) => {
      const problem = error.code === 'EEXIST' ? `${path} is there already, and is left as it is.` : error.message;
      void vscode.window.showErrorMessage(`The EEPROM was not kept: ${problem}`);
    });
  });
}

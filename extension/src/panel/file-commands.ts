/** Moving the EEPROM and the waveforms to and from files. The adapter reads and writes them. */
import { basename } from 'node:path';
import * as vscode from 'vscode';
import type { Probe51Session, Sessions } from '../debugging/sessions';

const EEPROM_FILES = { 'Raw image': ['bin', 'eep'], 'Intel HEX': ['hex', 'ihx'] };

/** A file named after the program, beside it. */
export function besideProgram(session: Probe51Session, ending: string): vscode.Uri {
  return vscode.Uri.file(String(session.configuration.program).replace(/(\.\w+)?$/, ending));
}

async function save(
  session: Probe51Session,
  command: 'probe51/exportWaveform' | 'probe51/exportEeprom',
  options: vscode.SaveDialogOptions,
): Promise<void> {
  const file = await vscode.window.showSaveDialog(options);
  if (!file) return;
  await session.customRequest(command, { path: file.fsPath });
  vscode.window.setStatusBarMessage(`Saved ${basename(file.fsPath)}`, 5000);
}

export function registerFileCommands(sessions: Sessions): vscode.Disposable[] {
  return [
    sessions.command('probe51.exportWaveform', (session) =>
      save(session, 'probe51/exportWaveform', {
        title: 'Export Waveforms',
        defaultUri: besideProgram(session, '.vcd'),
        filters: { 'Value change dump': ['vcd'] },
      }),
    ),
    sessions.command('probe51.exportEeprom', (session) =>
      save(session, 'probe51/exportEeprom', {
        title: 'Export EEPROM',
        defaultUri: besideProgram(session, '-eeprom.bin'),
        filters: EEPROM_FILES,
      }),
    ),
    sessions.command('probe51.importEeprom', async (session) => {
      const files = await vscode.window.showOpenDialog({
        title: 'Import EEPROM',
        defaultUri: vscode.Uri.joinPath(besideProgram(session, ''), '..'),
        filters: { 'EEPROM image': Object.values(EEPROM_FILES).flat(), 'All files': ['*'] },
      });
      if (files) await session.customRequest('probe51/importEeprom', { path: files[0].fsPath });
    }),
    sessions.command('probe51.eraseEeprom', async (session) => {
      const detail = session.configuration.eeprom ? 'Its file is changed too.' : undefined;
      const sure = await vscode.window.showWarningMessage('Erase the whole EEPROM?', { modal: true, detail }, 'Erase');
      if (sure) await session.customRequest('probe51/eraseEeprom', {});
    }),
  ];
}

/** Writes the board file for the panel, and takes that back. It goes through VS Code, which may have the file open. */
import { existsSync } from 'node:fs';
import { basename } from 'node:path';
import * as vscode from 'vscode';
import type { Probe51Session, Sessions } from '../debugging/sessions';

/** A text that is missing stands for no file. */
interface Change {
  readonly path: string;
  readonly from?: string;
  readonly to?: string;
}

function isSameText(a: string | undefined, b: string | undefined): boolean {
  const plain = (text?: string): string | undefined => text?.replace(/\r\n?/g, '\n');
  return plain(a) === plain(b);
}

/** Returns what the file then holds, which formatting on save may have changed. */
async function apply({ path, from, to }: Change): Promise<string | undefined> {
  const uri = vscode.Uri.file(path);
  const document = existsSync(path) ? await vscode.workspace.openTextDocument(uri) : undefined;
  if (document?.isDirty) throw new Error(`${basename(path)} has unsaved changes. Save or revert it first.`);
  if (!isSameText(document?.getText(), from))
    throw new Error(
      `${basename(path)} is not as the panel last saw it, so it is left alone. Edit it by hand, or try again.`,
    );
  if (to === undefined) {
    await vscode.workspace.fs.delete(uri);
  } else if (document === undefined) {
    await vscode.workspace.fs.writeFile(uri, Buffer.from(to));
  } else {
    const edit = new vscode.WorkspaceEdit();
    edit.replace(uri, document.validateRange(new vscode.Range(0, 0, document.lineCount, 0)), to);
    if (!(await vscode.workspace.applyEdit(edit)) || !(await document.save()))
      throw new Error(`${basename(path)} could not be saved.`);
    return document.getText();
  }
  return to;
}

export class BoardFile {
  /** By debug session, which outlasts its restarts: the changes that undo what the panel has done. */
  private readonly undoStack = new WeakMap<Probe51Session, Change[]>();

  constructor(private readonly sessions: Sessions) {}

  get canUndo(): boolean {
    const { current } = this.sessions;
    return current !== undefined && (this.undoStack.get(current)?.length ?? 0) > 0;
  }

  /** `saved` is the text that the new one was made from. */
  async save(text: string, saved: string | undefined): Promise<void> {
    const session = this.session;
    const { path } = await session.customRequest('probe51/draftBoard', { text });
    const written = await apply({ path, from: saved, to: text });
    this.undoStack.set(session, [...(this.undoStack.get(session) ?? []), { path, from: written, to: saved }]);
    await this.restart();
  }

  async undo(): Promise<void> {
    const undoStack = this.undoStack.get(this.session) ?? [];
    if (undoStack.length === 0) return;
    await apply(undoStack.at(-1)!);
    undoStack.pop();
    await this.restart();
  }

  async open(): Promise<void> {
    const { path } = await this.session.customRequest('probe51/draftBoard', { text: '{}' });
    await vscode.window.showTextDocument(vscode.Uri.file(path), { preview: false });
  }

  private get session(): Probe51Session {
    const { current } = this.sessions;
    if (!current) throw new Error('The debug session has ended. Press F5 to change the board.');
    return current;
  }

  private async restart(): Promise<void> {
    await vscode.commands.executeCommand('workbench.action.debug.restart');
  }
}

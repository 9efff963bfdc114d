import * as vscode from 'vscode';
import type { Sessions } from './debugging/sessions';
import { LANGUAGE } from './language-id';

/**
 * Whether this window has 8051 work. The extension is also activated to look at files that may be anybody's, so it
 * shows nothing and starts no process until then. The manifest knows it as `probe51.active`.
 */
export class WorkDetector implements vscode.Disposable {
  private resolve: () => void = () => undefined;
  readonly begun = new Promise<void>((resolve) => (this.resolve = resolve)).then(async () => {
    await vscode.commands.executeCommand('setContext', 'probe51.active', true);
  });
  private readonly subscriptions: vscode.Disposable;

  constructor(sessions: Sessions) {
    const notice = ({ languageId }: vscode.TextDocument): unknown => languageId === LANGUAGE && this.begin();
    vscode.workspace.textDocuments.forEach(notice);
    this.subscriptions = vscode.Disposable.from(
      vscode.workspace.onDidOpenTextDocument(notice),
      sessions.onWillLaunch(() => this.begin()),
    );
  }

  begin(): Promise<void> {
    this.resolve();
    return this.begun;
  }

  dispose(): void {
    this.subscriptions.dispose();
  }
}

/** One view of the chip. It only carries messages between its page and the debug adapter. */
import { setTimeout } from 'node:timers/promises';
import type { ArgumentsOf, RequestName } from '@probe51/adapter';
import * as vscode from 'vscode';
import type { Sessions } from '../debugging/sessions';
import { sendKeys } from '../terminal/serial-terminal';
import {
  PAGE_COMMANDS,
  type Preferences,
  type SectionName,
  type ToExtension,
  type ToPage,
  type ViewName,
} from '../webview/messages';
import type { BoardFile } from './board-file';
import { breakOnWrite } from './break-on-write';

const PREFERENCES_KEY = 'panel';
const LOADING_MILLIS = 5000;
const POLL_MILLIS = 50;

function pageHtml(webview: vscode.Webview, folder: vscode.Uri, name: ViewName, preferences: Preferences): string {
  const link = (file: string): string => webview.asWebviewUri(vscode.Uri.joinPath(folder, file)).toString();
  const policy = [
    "default-src 'none'",
    ...['script', 'style', 'font'].map((kind) => `${kind}-src ${webview.cspSource}`),
  ];
  return `<!DOCTYPE html>
<html lang="en">
  <head>
    <meta charset="utf-8">
    <meta http-equiv="Content-Security-Policy" content="${policy.join('; ')}">
    <link rel="stylesheet" href="${link('panel.css')}">
  </head>
  <body data-view="${name}" data-preferences="${encodeURIComponent(JSON.stringify(preferences))}">
    <script src="${link('panel.js')}"></script>
  </body>
</html>`;
}

export class ViewHost implements vscode.WebviewViewProvider, vscode.Disposable {
  /** There is none until the view is first shown, and while the user has it switched off. */
  private view: vscode.WebviewView | undefined;
  private isListening = false;
  private wanted: SectionName | undefined;
  private readonly changed = new vscode.EventEmitter<void>();
  /** The page has come into sight and listens, or has gone out of sight. */
  readonly onDidChangeVisibility = this.changed.event;
  private readonly registration: vscode.Disposable;

  constructor(
    readonly name: ViewName,
    private readonly context: vscode.ExtensionContext,
    private readonly sessions: Sessions,
    private readonly boardFile: BoardFile,
  ) {
    // A kept page comes back at once, with its zoom and its place.
    this.registration = vscode.window.registerWebviewViewProvider(`probe51.${name}`, this, {
      webviewOptions: { retainContextWhenHidden: true },
    });
  }

  get isVisible(): boolean {
    return this.view?.visible ?? false;
  }

  private get preferences(): Preferences {
    return this.context.workspaceState.get(PREFERENCES_KEY, {});
  }

  dispose(): void {
    this.registration.dispose();
  }

  resolveWebviewView(view: vscode.WebviewView): void {
    const folder = vscode.Uri.joinPath(this.context.extensionUri, 'dist', 'webview');
    this.view = view;
    this.isListening = false;
    view.webview.options = { enableScripts: true, enableForms: false, localResourceRoots: [folder] };
    view.webview.onDidReceiveMessage((message: ToExtension) =>
      this.receive(message).catch((error: Error) => vscode.window.showErrorMessage(error.message)),
    );
    view.onDidChangeVisibility(() => this.updatePage());
    view.onDidDispose(() => {
      if (this.view === view) this.view = undefined;
      this.changed.fire();
    });
    view.webview.html = pageHtml(view.webview, folder, this.name, this.preferences);
  }

  /** Shows it wherever the user has put it, and waits a while for its page. */
  async show({ preserveFocus }: { preserveFocus: boolean }): Promise<void> {
    await vscode.commands.executeCommand(`probe51.${this.name}.focus`, { preserveFocus });
    for (let waited = 0; !this.isListening && waited < LOADING_MILLIS; waited += POLL_MILLIS)
      await setTimeout(POLL_MILLIS);
  }

  /** Gives the focus to the view, or to a section of it. */
  async focus(section?: SectionName): Promise<void> {
    await this.show({ preserveFocus: false });
    this.wanted = section;
    this.updatePage();
  }

  /** Puts a number on the view's tab. Zero takes it off, which no badge at all does not. */
  showUnseen(value: number): void {
    if (this.view && (this.view.badge?.value ?? 0) !== value) this.view.badge = { value, tooltip: 'New output' };
  }

  postState(): void {
    this.post({
      type: 'state',
      run: this.sessions.currentRun,
      visible: this.isVisible,
      canUndoBoard: this.boardFile.canUndo,
    });
  }

  post(message: ToPage): void {
    void this.view?.webview.postMessage(message);
  }

  private updatePage(): void {
    if (!this.isListening) return;
    this.postState();
    if (this.wanted) this.post({ type: 'reveal', section: this.wanted });
    this.wanted = undefined;
    this.changed.fire();
  }

  private async receive(message: ToExtension): Promise<void> {
    switch (message.type) {
      case 'ready':
        this.isListening = true;
        return this.updatePage();
      case 'remember':
        return this.context.workspaceState.update(PREFERENCES_KEY, {
          ...this.preferences,
          [message.key]: message.value,
        });
      case 'takeFocus':
        // Without that setting it was the user who took the focus away.
        if (!this.isVisible || !vscode.workspace.getConfiguration('debug').get('focusEditorOnBreak')) return;
        await this.show({ preserveFocus: false });
        return this.post({ type: 'focus' });
      case 'keys':
        return this.sessions.current && sendKeys(this.sessions.current, message.typed);
      case 'breakOnWrite':
        return breakOnWrite(message.address, message.on);
      case 'saveBoard':
        return this.boardFile.save(message.text, message.saved);
      case 'undoBoard':
        return this.boardFile.undo();
      case 'openBoard':
        return this.boardFile.open();
      case 'command':
        if (PAGE_COMMANDS.includes(message.command)) await vscode.commands.executeCommand(message.command);
        return;
      case 'request':
        return this.post({ type: 'response', id: message.id, ...(await this.forward(message.command, message.args)) });
    }
  }

  private async forward(
    command: RequestName,
    args: ArgumentsOf<RequestName>,
  ): Promise<{ body?: unknown; error?: string }> {
    const session = this.sessions.current;
    if (!session) return { error: 'The debug session has ended.' };
    try {
      return { body: await session.customRequest(command, args) };
    } catch (error) {
      return { error: (error as Error).message };
    }
  }
}

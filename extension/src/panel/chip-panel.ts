/** The editor tab that shows the chip. It only carries messages between its page and the debug adapter. */
import * as vscode from 'vscode';
import type { Sessions } from '../debugging/sessions';
import { PAGE_COMMANDS, type Preferences, type SectionId, type ToExtension, type ToPage } from '../webview/messages';
import { FocusKeeper } from './focus-keeper';

const VIEW_TYPE = 'probe51.panel';
const PREFERENCES_KEY = 'panel';

function pageHtml(webview: vscode.Webview, folder: vscode.Uri, preferences: Preferences): string {
  const link = (name: string): string => webview.asWebviewUri(vscode.Uri.joinPath(folder, name)).toString();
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
  <body data-preferences="${encodeURIComponent(JSON.stringify(preferences))}">
    <script src="${link('panel.js')}"></script>
  </body>
</html>`;
}

export class ChipPanel implements vscode.Disposable {
  private panel: vscode.WebviewPanel | undefined;
  private readonly subscriptions: vscode.Disposable;
  /** Whether it has been opened for a launch already: once closed, it stays closed until it is asked for. */
  private offered = false;
  private focus: FocusKeeper | undefined;

  constructor(
    private readonly context: vscode.ExtensionContext,
    private readonly sessions: Sessions,
  ) {
    const sections: Record<string, SectionId> = {
      showPanel: 'board',
      showLogicAnalyser: 'logic',
      showLiveValues: 'values',
      showMemory: 'memory',
    };
    this.subscriptions = vscode.Disposable.from(
      ...Object.entries(sections).map(([name, section]) =>
        vscode.commands.registerCommand(`probe51.${name}`, () => this.reveal(section)),
      ),
      sessions.onDidChange(() => this.postState()),
      sessions.onDidLaunch(() => this.offer()),
    );
  }

  dispose(): void {
    this.subscriptions.dispose();
    this.panel?.dispose();
  }

  private offer(): void {
    if (this.offered || !vscode.workspace.getConfiguration('probe51').get('panel.openOnLaunch')) return;
    this.offered = true;
    if (!this.panel) this.create();
  }

  private reveal(section: SectionId): void {
    if (!this.panel) return this.create(section);
    this.panel.reveal();
    this.post({ type: 'reveal', section });
  }

  /** Without a section to show, the focus stays where it is. */
  private create(section?: SectionId): void {
    const { extensionUri } = this.context;
    const folder = vscode.Uri.joinPath(extensionUri, 'dist', 'webview');
    const panel = vscode.window.createWebviewPanel(
      VIEW_TYPE,
      'Chip',
      { viewColumn: vscode.ViewColumn.Beside, preserveFocus: section === undefined },
      { enableScripts: true, enableForms: false, localResourceRoots: [folder], retainContextWhenHidden: true },
    );
    this.panel = panel;
    panel.iconPath = vscode.Uri.joinPath(extensionUri, 'media', 'icon.png');
    panel.webview.html = pageHtml(panel.webview, folder, this.context.workspaceState.get(PREFERENCES_KEY, {}));
    panel.webview.onDidReceiveMessage((message: ToExtension) => {
      void this.receive(message);
      if (message.type === 'ready' && section) this.post({ type: 'reveal', section });
    });
    panel.onDidChangeViewState(() => this.postState());
    this.focus = new FocusKeeper(panel, () => this.post({ type: 'focus' }));
    panel.onDidDispose(() => (this.panel = undefined));
  }

  private async receive(message: ToExtension): Promise<void> {
    switch (message.type) {
      case 'ready':
        return this.postState();
      case 'remember':
        return this.context.workspaceState.update(PREFERENCES_KEY, message.preferences);
      case 'command':
        if (PAGE_COMMANDS.includes(message.command)) await vscode.commands.executeCommand(message.command);
        return;
      case 'request':
        return this.post({ type: 'response', id: message.id, ...(await this.forward(message.command, message.args)) });
    }
  }

  private async forward(command: string, args: unknown): Promise<{ body?: unknown; error?: string }> {
    const session = this.sessions.current;
    if (!session) return { error: 'The debug session has ended.' };
    try {
      if (command === 'probe51/goToEdge') this.focus?.expectStop();
      return { body: await session.customRequest(command, args) };
    } catch (error) {
      this.focus?.cancel();
      return { error: (error as Error).message };
    }
  }

  private postState(): void {
    this.post({ type: 'state', run: this.sessions.currentRun, visible: this.panel?.visible ?? false });
  }

  private post(message: ToPage): void {
    void this.panel?.webview.postMessage(message);
  }
}

import * as vscode from 'vscode';
import type { Probe51Session, Sessions } from '../debugging/sessions';
import { SerialTerminal } from './serial-terminal';

/** The views with which a terminal shares the bottom panel. */
interface OtherViews {
  readonly isInFront: boolean;
  preferTerminal(): void;
}

/** Gives each session its terminal when it first needs one. */
export class SerialTerminals implements vscode.Disposable {
  private terminals: SerialTerminal[] = [];
  /** The sessions whose terminal has come up since their launch. If the user closes it, it stays closed. */
  private readonly introduced = new WeakSet<Probe51Session>();
  private readonly subscriptions: vscode.Disposable;

  constructor(
    sessions: Sessions,
    private readonly views: OtherViews,
  ) {
    this.subscriptions = vscode.Disposable.from(
      sessions.onWillLaunch((session) => this.find(session)?.attach(session)),
      sessions.onEvent('probe51/uart', ({ data, notice }, session) => {
        if (!this.introduced.has(session)) this.introduce(session);
        this.find(session)?.receive(Buffer.from(data, 'base64'));
        if (notice !== undefined) this.find(session)?.notify(notice);
      }),
      sessions.command('probe51.showTerminal', (session) => {
        views.preferTerminal();
        this.open(session).terminal.show();
      }),
      vscode.commands.registerCommand('probe51.toggleTerminalHex', () => {
        const active = this.terminals.find(({ terminal }) => terminal === vscode.window.activeTerminal);
        (active ?? (sessions.current ? this.open(sessions.current) : this.terminals.at(-1)))?.toggleHex();
      }),
      vscode.debug.onDidTerminateDebugSession((session) => this.find(session)?.detach()),
      vscode.window.onDidChangeActiveTerminal((active) => {
        const isOurs = this.terminals.some(({ terminal }) => terminal === active);
        void vscode.commands.executeCommand('setContext', 'probe51.terminalActive', isOurs);
      }),
      vscode.window.onDidCloseTerminal((closed) => {
        this.terminals = this.terminals.filter(({ terminal }) => terminal !== closed);
      }),
    );
  }

  dispose(): void {
    this.subscriptions.dispose();
    for (const { terminal } of this.terminals) terminal.dispose();
  }

  private find(session: Probe51Session | undefined): SerialTerminal | undefined {
    return this.terminals.find((terminal) => terminal.session === session);
  }

  /** It stays behind the views of the chip, which show the same text. */
  private introduce(session: Probe51Session): void {
    const { terminal } = this.open(session);
    if (!this.views.isInFront) terminal.show(true);
  }

  private open(session: Probe51Session): SerialTerminal {
    this.introduced.add(session);
    const terminal =
      this.find(session) ?? this.find(undefined) ?? new SerialTerminal(() => this.views.preferTerminal());
    if (!this.terminals.includes(terminal)) this.terminals.push(terminal);
    if (terminal.session !== session) terminal.attach(session);
    return terminal;
  }
}

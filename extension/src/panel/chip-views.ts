/** The views of the chip, and when they come into sight. VS Code itself keeps their places and sizes. */
import { dirname, isAbsolute } from 'node:path';
import * as vscode from 'vscode';
import { DEBUG_TYPE, type Probe51Session, type Sessions } from '../debugging/sessions';
import type { WorkDetector } from '../work-detector';
import { VIEW_NAMES, type SectionName, type ViewName } from '../webview/messages';
import { BoardFile } from './board-file';
import { OutputLog } from './output-log';
import { ViewHost } from './view-host';

const IN_SIGHT_KEY = 'viewsInSight';

const SHOWN_BY_COMMAND: Readonly<Record<string, readonly [ViewName, SectionName?]>> = {
  showPanel: ['chip', 'registers'],
  showMemory: ['chip', 'memory'],
  showLogicAnalyser: ['logic'],
  showPins: ['pins'],
  showLiveValues: ['values'],
};

function folderOf({ configuration: { program } }: Probe51Session): string | undefined {
  return typeof program === 'string' && isAbsolute(program) ? dirname(program) : undefined;
}

export class ChipViews implements vscode.Disposable {
  private readonly hosts: Readonly<Record<ViewName, ViewHost>>;
  private readonly logs = new WeakMap<Probe51Session, OutputLog>();
  /** It outlasts its session, as the picture of the chip does. */
  private shownLog = new OutputLog();
  private readonly shownOnLaunch = new WeakSet<Probe51Session>();
  private refreshing: NodeJS.Immediate | undefined;
  private isTerminalPreferred = false;
  private showing: Promise<unknown> = Promise.resolve();
  private readonly subscriptions: vscode.Disposable;

  constructor(
    private readonly context: vscode.ExtensionContext,
    private readonly sessions: Sessions,
    private readonly work: WorkDetector,
  ) {
    const boardFile = new BoardFile(sessions);
    const hosts = VIEW_NAMES.map((name) => new ViewHost(name, context, sessions, boardFile));
    this.hosts = Object.fromEntries(hosts.map((host) => [host.name, host])) as Record<ViewName, ViewHost>;
    const align = (command: string, alignment: string): vscode.Disposable =>
      vscode.commands.registerCommand(command, () =>
        vscode.commands.executeCommand(`workbench.action.alignPanel${alignment}`),
      );
    this.subscriptions = vscode.Disposable.from(
      ...hosts,
      ...hosts.map((host) => host.onDidChangeVisibility(() => this.noteVisibility(host))),
      ...Object.entries(SHOWN_BY_COMMAND).map(([command, place]) =>
        vscode.commands.registerCommand(`probe51.${command}`, () => this.focus(...place)),
      ),
      align('probe51.widenPanel', 'Justify'),
      align('probe51.narrowPanel', 'Center'),
      vscode.debug.registerDebugConfigurationProvider(DEBUG_TYPE, {
        // The Debug Console would cover the views, which show what it says.
        resolveDebugConfigurationWithSubstitutedVariables: (_, given) =>
          this.isInFront ? { internalConsoleOptions: 'neverOpen', ...given } : given,
      }),
      sessions.onWillLaunch((session) => this.logs.set(session, new OutputLog(folderOf(session)))),
      sessions.onDidLaunch((session) => this.showOnLaunch(session)),
      sessions.onDidChange(() => this.refresh()),
      sessions.onEvent('output', ({ category, output }, session) => {
        this.logs.get(session)?.add(category, output);
        this.postOutput();
      }),
    );
    void work.begun.then(() => this.restore());
  }

  /** Whether a view is in sight, or a launch brings one up. Nothing else should then take the bottom panel. */
  get isInFront(): boolean {
    return this.isAnyVisible || this.opensOnLaunch;
  }

  private get isAnyVisible(): boolean {
    return Object.values(this.hosts).some(({ isVisible }) => isVisible);
  }

  private get opensOnLaunch(): boolean {
    return !this.isTerminalPreferred && vscode.workspace.getConfiguration('probe51').get('panel.openOnLaunch', true);
  }

  /** Someone who works in the serial terminal is left there by launches, until they look at a view again. */
  preferTerminal(): void {
    this.isTerminalPreferred = true;
  }

  dispose(): void {
    clearImmediate(this.refreshing);
    this.subscriptions.dispose();
  }

  /** One after the other: in a browser, of two pages that start together one may never load. */
  private inTurn(show: () => unknown): Promise<unknown> {
    return (this.showing = this.showing.then(show, show));
  }

  /** The views do not exist yet when VS Code restores a window, so it cannot bring them to the front itself. */
  private restore(): void {
    for (const name of this.context.workspaceState.get<ViewName[]>(IN_SIGHT_KEY, []))
      void this.inTurn(() => this.hosts[name].show({ preserveFocus: true }));
  }

  private async focus(name: ViewName, section?: SectionName): Promise<void> {
    await this.work.begin();
    await this.inTurn(() => this.hosts[name].focus(section));
  }

  /** A restart leaves the layout as it is, and so does a configuration that asks for the Debug Console. */
  private async showOnLaunch(session: Probe51Session): Promise<void> {
    if (this.shownOnLaunch.has(session) || session.configuration.internalConsoleOptions !== 'neverOpen') return;
    this.shownOnLaunch.add(session);
    await this.work.begin();
    await this.inTurn(() => !this.isAnyVisible && this.opensOnLaunch && this.hosts.chip.show({ preserveFocus: true }));
  }

  private noteVisibility({ isVisible }: ViewHost): void {
    if (isVisible) this.isTerminalPreferred = false;
    const inSight = VIEW_NAMES.filter((name) => this.hosts[name].isVisible);
    void this.context.workspaceState.update(IN_SIGHT_KEY, inSight);
    this.postOutput();
  }

  /** A step is reported by its response and by its stop, which come together. */
  private refresh(): void {
    this.refreshing ??= setImmediate(() => {
      this.refreshing = undefined;
      for (const host of Object.values(this.hosts)) host.postState();
      if (this.currentLog !== this.shownLog) this.postOutput();
    });
  }

  private get currentLog(): OutputLog {
    const { current } = this.sessions;
    return (current && this.logs.get(current)) ?? this.shownLog;
  }

  private postOutput(): void {
    const { chip } = this.hosts;
    const log = (this.shownLog = this.currentLog);
    if (chip.isVisible) {
      log.unseen = 0;
      chip.post({ type: 'output', entries: log.entries, warnings: log.warnings });
    }
    chip.showUnseen(log.unseen);
  }
}

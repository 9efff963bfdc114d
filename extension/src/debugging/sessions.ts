import type { ArgumentsOf, EventName, EventOf, RequestName, ResponseOf } from '@probe51/adapter';
import type { DebugProtocol } from '@vscode/debugprotocol';
import * as vscode from 'vscode';

export const DEBUG_TYPE = 'probe51';

const CHANGING_EVENTS: ReadonlySet<string> = new Set<EventName>(['stopped', 'continued', 'invalidated', 'memory']);
// prettier-ignore
const CHANGING_REQUESTS: ReadonlySet<string> = new Set<RequestName>([
  'configurationDone', 'continue', 'reverseContinue', 'restartFrame', 'next', 'stepIn', 'stepOut', 'stepBack',
  'setVariable', 'setExpression', 'writeMemory', 'setFunctionBreakpoints', 'setDataBreakpoints',
  'probe51/reset', 'probe51/raiseInterrupt', 'probe51/runToInterrupt',
]);

/** A debug session of ours. VS Code's own type would take any request, and answer with anything. */
export interface Probe51Session extends vscode.DebugSession {
  customRequest<Name extends RequestName>(command: Name, args: ArgumentsOf<Name>): Thenable<ResponseOf<Name>>;
}

/** Our debug sessions, and what their adapters say. */
export class Sessions implements vscode.Disposable {
  private readonly launching = new vscode.EventEmitter<Probe51Session>();
  private readonly launched = new vscode.EventEmitter<Probe51Session>();
  private readonly changed = new vscode.EventEmitter<void>();
  private readonly events = new vscode.EventEmitter<[Probe51Session, DebugProtocol.Event]>();
  /** The sessions that have a chip, each with the name of its launch. */
  private readonly runs = new Map<Probe51Session, string>();
  private launches = 0;

  /** A launch or restart begins. */
  readonly onWillLaunch = this.launching.event;
  readonly onDidLaunch = this.launched.event;
  /** The current session is another, or its chip was started, stopped or written to. */
  readonly onDidChange = this.changed.event;

  private readonly subscriptions = vscode.Disposable.from(
    vscode.debug.registerDebugAdapterTrackerFactory(DEBUG_TYPE, {
      createDebugAdapterTracker: (session) => ({
        onWillReceiveMessage: ({ command }: DebugProtocol.Request) => {
          if (command === 'launch' || command === 'restart') this.launching.fire(session);
        },
        onDidSendMessage: (message: DebugProtocol.Event | DebugProtocol.Response) => this.receive(session, message),
      }),
    }),
    vscode.debug.onDidChangeActiveDebugSession(() => this.changed.fire()),
    vscode.debug.onDidTerminateDebugSession((session) => this.runs.delete(session) && this.changed.fire()),
  );

  get current(): Probe51Session | undefined {
    const active = vscode.debug.activeDebugSession;
    return active && this.runs.has(active) ? active : [...this.runs.keys()].at(-1);
  }

  /** Differs for each launch and restart. */
  get currentRun(): string | undefined {
    return this.current && this.runs.get(this.current);
  }

  has(session: Probe51Session): boolean {
    return this.runs.has(session);
  }

  onEvent<Name extends EventName>(
    name: Name,
    listener: (body: EventOf<Name>, session: Probe51Session) => void,
  ): vscode.Disposable {
    return this.events.event(
      ([session, { event, body }]) => event === name && listener(body as EventOf<Name>, session),
    );
  }

  /** Registers a command that acts on the current session. A refusal is shown as it is worded. */
  command<Args extends unknown[]>(
    id: string,
    run: (session: Probe51Session, ...args: Args) => unknown,
  ): vscode.Disposable {
    return vscode.commands.registerCommand(id, async (...args: Args) => {
      try {
        if (!this.current) throw new Error('No chip is running. Open an 8051 program and press F5.');
        await run(this.current, ...args);
      } catch (error) {
        void vscode.window.showErrorMessage((error as Error).message);
      }
      this.changed.fire();
    });
  }

  dispose(): void {
    this.subscriptions.dispose();
  }

  private receive(session: Probe51Session, message: DebugProtocol.Event | DebugProtocol.Response): void {
    if ('event' in message) {
      if (message.event === 'probe51/restartFailed' && this.runs.delete(session)) this.changed.fire();
      this.events.fire([session, message]);
      if (CHANGING_EVENTS.has(message.event)) this.changed.fire();
    } else if (
      message.success &&
      (message.command === 'launch' || (message.command === 'restart' && this.has(session)))
    ) {
      this.runs.set(session, String(++this.launches));
      this.launched.fire(session);
      this.changed.fire();
    } else if (CHANGING_REQUESTS.has(message.command)) {
      this.changed.fire();
    }
  }
}

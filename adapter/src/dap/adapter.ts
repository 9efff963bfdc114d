import { existsSync } from 'node:fs';
import { InputError } from '@probe51/emulator';
import type { DebugProtocol } from '@vscode/debugprotocol';
import { BuiltSources } from '../debugger/built-sources';
import { Session } from '../debugger/session';
import { openTarget, parseLaunchAttributes } from '../launch';
import { BreakpointRequests } from './breakpoints/requests';
import { CAPABILITIES } from './capabilities';
import { Connection } from './connection';
import { Coordinates } from './coordinates';
import { Debuggee, type Client, type LifeCycleRequest } from './debuggee';
import { THREAD_ID } from './frame-ids';
import type { Handler, Handlers } from './handlers';
import { LastingEeprom } from './lasting-eeprom';
import { LastingParts } from './lasting-parts';
import { Output } from './output';
import type { RequestName } from './protocol';
import { checkArguments, isRequestName } from './protocol/arguments';
import { remarkOnChangedSources, remarkOnRewrittenCode, remarkOnRomCalls } from './remarks';
import { describeFailedRestart, isVsCode } from './vs-code';

/** The life of a debug session: which requests may be made when, and the launches and restarts within it. */
export class Adapter {
  readonly connection = new Connection((command, args, requestId) => this.serve(command, args, requestId));
  private client: Client | undefined;
  private debuggee: Debuggee | undefined;
  private sources: BuiltSources | undefined;
  private readonly parts = new LastingParts();
  private readonly eeprom = new LastingEeprom((...message) => {
    this.debuggee?.output.flush();
    this.connection.send(...message);
  });
  private launchArguments: unknown;
  private isConfigured = false;
  private isClosing = false;

  private readonly handlers: Handlers<LifeCycleRequest> = {
    initialize: (args) => this.initialize(args),
    launch: async (args) => {
      if (this.launchArguments) throw new InputError('A program has been launched already.');
      await this.launch(args, false);
      this.connection.send('initialized');
    },
    attach: () => {
      throw new InputError('Probe51 emulates its chip, so there is nothing to attach to. Use "request": "launch".');
    },
    configurationDone: () => {
      if (this.isConfigured) throw new InputError('The configuration was done already.');
      this.isConfigured = true;
      this.debuggee?.start(false);
    },
    restart: (args) => this.restart(args.arguments),
    threads: () => ({ threads: [{ id: THREAD_ID, name: this.debuggee?.session.machine.chip.title ?? '8051' }] }),
    terminate: () => this.end().finally(() => this.connection.send('terminated')),
    disconnect: () => this.close(),
    'probe51/keepEeprom': () => this.eeprom.keep(),
    'probe51/sources': () => ({
      built: this.sources?.paths ?? [],
      changed: this.sources?.findChanged() ?? [],
    }),
  };

  constructor() {
    this.connection.trace.failed.listen((problem) =>
      // It may fail while a message is being sent.
      setImmediate(() => this.connection.send('output', { category: 'stderr', output: `${problem}\n` })),
    );
  }

  /** Saves the EEPROM and frees what the program holds, for good. */
  async close(): Promise<void> {
    this.isClosing = true;
    await this.end();
  }

  private serve(command: string, args: unknown, requestId: number): unknown {
    if (!this.client && command !== 'initialize' && command !== 'disconnect') {
      throw new InputError(`"${command}" came before "initialize".`);
    }
    if (!isRequestName(command)) throw new InputError(`Probe51 does not support "${command}".`);
    return this.handlerOf(command)(checkArguments(command, args), requestId);
  }

  private handlerOf<Name extends RequestName>(name: Name): Handler<Name> {
    const tables: (Partial<Handlers<RequestName>> | undefined)[] = [
      this.handlers,
      this.client?.breakpoints.handlers,
      this.debuggee?.handlers,
    ];
    for (const table of tables) {
      const handler = table?.[name];
      if (handler) return handler;
    }
    throw new InputError(`"${name}" needs a launched program.`);
  }

  private initialize(client: DebugProtocol.InitializeRequestArguments): DebugProtocol.Capabilities {
    if (this.client) throw new InputError('The adapter has been initialized already.');
    const { send } = this.connection;
    const coordinates = new Coordinates(client);
    this.client = { client, send, coordinates, breakpoints: new BreakpointRequests(send, coordinates) };
    return CAPABILITIES;
  }

  private async launch(args: unknown, isRestart: boolean): Promise<void> {
    const client = this.client!;
    const output = new Output(client.send, client.coordinates);
    // Once more, since the request may have waited behind another launch.
    this.connection.trace.expectLaunch();
    try {
      this.followTrace(args, output);
      const attributes = parseLaunchAttributes(args);
      const hasEepromFile = attributes.eeprom !== undefined && existsSync(attributes.eeprom);
      const target = await openTarget(attributes);
      if (this.isClosing) return await target.close();
      try {
        this.followTrace(args, output, target.files);
        this.eeprom.attach(target, hasEepromFile);
        this.parts.attach(target);
      } catch (error) {
        await target.close();
        throw error;
      }
      const session = new Session(target, attributes.speed);
      this.sources = new BuiltSources(target.program);
      output.follow(session);
      remarkOnChangedSources(session, this.sources, output);
      remarkOnRewrittenCode(session, output);
      remarkOnRomCalls(session, output);
      this.debuggee = new Debuggee(session, attributes, output, client);
    } catch (error) {
      output.reportFailure(error);
      this.traceFailedLaunch(args, output);
      throw error;
    }
    output.flush();
    this.launchArguments = args;
    // Once the request has been answered, so that no stop comes before that.
    const { debuggee } = this;
    if (!this.isConfigured) return;
    const unlisten = this.connection.answered.listen(() => {
      unlisten();
      if (debuggee === this.debuggee) debuggee.start(isRestart);
    });
  }

  private followTrace(args: unknown, output: Output, files?: readonly string[]): void {
    const path = this.connection.trace.follow(args, files);
    if (path !== undefined) output.say(`Trace: ${path}`);
  }

  /** The launch's own fault is the one to answer with. */
  private traceFailedLaunch(args: unknown, output: Output): void {
    try {
      this.followTrace(args, output, []);
    } catch (error) {
      output.reportFailure(error);
    }
    output.flush();
  }

  private async restart(args = this.launchArguments): Promise<void> {
    if (!args || !this.launchArguments)
      throw new InputError('There is nothing to restart: no program has been launched.');
    try {
      await this.end();
      await this.launch(args, true);
    } catch (error) {
      setImmediate(() => this.connection.send('terminated'));
      // After a failed response VS Code hears nothing more from us, and is left with a session that Stop cannot end.
      if (!isVsCode(this.client!.client)) throw error;
      this.connection.send('probe51/restartFailed', describeFailedRestart(error as Error));
    }
  }

  private async end(): Promise<void> {
    const { debuggee } = this;
    if (!debuggee) return;
    this.debuggee = this.sources = undefined;
    this.client?.breakpoints.attach(undefined);
    try {
      await debuggee.session.close().finally(() => this.eeprom.detach());
    } catch (error) {
      debuggee.output.reportFailure(error);
      throw error;
    } finally {
      debuggee.output.flush();
    }
  }
}

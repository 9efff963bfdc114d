import type { Readable, Writable } from 'node:stream';
import { InputError, Signal } from '@probe51/emulator';
import { Event, Response } from '@vscode/debugadapter/lib/messages';
import { ProtocolServer } from '@vscode/debugadapter/lib/protocol';
import type { DebugProtocol } from '@vscode/debugprotocol';
import { readableStack } from '../files/readable-stack';
import { finishSaves } from '../launch/pending-saves';
import type { SendEvent } from './handlers';
import type { EventName, RequestName } from './protocol';
import { ProtocolTrace } from './trace';

/** The requests whose failure the user would otherwise not see. */
const SHOWN_FAILURES: ReadonlySet<string> = new Set<RequestName>([
  'launch',
  'attach',
  'restart',
  'terminate',
  'disconnect',
]);

/** While one of these is being served, later requests wait for it. */
const EXCLUSIVE: ReadonlySet<string> = new Set<RequestName>(['launch', 'restart', 'terminate', 'disconnect']);

/** Firmware can cause these for ever, so they are dropped while this many bytes wait for a client that has hung. */
const ENDLESS_EVENTS = new Set<EventName>(['output', 'probe51/uart']);
const LARGEST_BACKLOG = 4 << 20;
const BACKLOG_NOTICE = '\n[Output was left out here: the editor was not reading it.]\n';

function failure(response: Response, error: unknown): DebugProtocol.ErrorResponse {
  const isOurFault = !(error instanceof InputError);
  const { command } = response;
  const { message: problem } = error as Error;
  const message = isOurFault ? `The request "${command}" could not be served: ${problem}` : problem;
  // A format has no way to escape braces, so a text that has them goes in as a variable.
  const text = message.includes('{') ? { format: '{_text}', variables: { _text: message } } : { format: message };
  const details = { id: isOurFault ? 2 : 1, ...text, showUser: SHOWN_FAILURES.has(command) };
  return { ...response, success: false, message, body: { error: details } };
}

/** The only sender of responses, so that each request gets exactly one. */
export class Connection extends ProtocolServer {
  /** A request, by its command, has been answered. */
  readonly answered = new Signal<string>();
  readonly trace = new ProtocolTrace();
  private toClient: Writable | undefined;
  private isDropping = false;
  private heldEvents: Event[] | undefined;
  private waiting: DebugProtocol.Request[] | undefined;

  /** `serve` gives the response's body or a promise of it, or throws. */
  constructor(private readonly serve: (command: string, args: unknown, requestId: number) => unknown) {
    super();
    this.onDidSendMessage((message) => this.trace.record('<-', message));
  }

  override start(fromClient: Readable, toClient: Writable): void {
    this.toClient = toClient;
    super.start(fromClient, toClient);
  }

  override handleMessage(message: DebugProtocol.ProtocolMessage & { command?: string }): void {
    if (message?.command === 'launch' || message?.command === 'restart') this.trace.expectLaunch();
    this.trace.record('->', message);
    super.handleMessage(message);
  }

  /** An editor may not show standard error, so the trace has it too. */
  logFault(text: string): void {
    console.error(text);
    this.trace.record('!!', text);
  }

  readonly send: SendEvent = (event, body?) => {
    finishSaves();
    if (ENDLESS_EVENTS.has(event)) {
      const wasDropping = this.isDropping;
      this.isDropping = (this.toClient?.writableLength ?? 0) > LARGEST_BACKLOG;
      if (this.isDropping && wasDropping) return;
      if (this.isDropping) [event, body] = ['output', { category: 'console', output: BACKLOG_NOTICE }];
    }
    if (this.heldEvents) this.heldEvents.push(new Event(event, body));
    else this.sendEvent(new Event(event, body));
  };

  protected override dispatchRequest(request: DebugProtocol.Request): void {
    // Without a number there is nothing that a response could refer to.
    if (!Number.isInteger(request.seq)) return;
    if (this.waiting && request.command !== 'disconnect') {
      this.waiting.push(request);
      return;
    }
    const response = new Response({ ...request, command: String(request.command) });
    const events: Event[] = (this.heldEvents = []);
    try {
      const body = this.serve(response.command, request.arguments ?? {}, request.seq);
      if (body instanceof Promise) void this.answerLater(response, body);
      else this.answer(response, body);
    } catch (error) {
      this.refuse(response, error);
    }
    this.heldEvents = undefined;
    for (const event of events) this.sendEvent(event);
  }

  private answer(response: DebugProtocol.Response, body?: unknown): void {
    finishSaves();
    this.sendResponse(body === undefined ? response : { ...response, body });
    this.answered.emit(response.command);
  }

  private refuse(response: Response, error: unknown): void {
    if (!(error instanceof InputError)) this.logFault(readableStack(error));
    this.answer(failure(response, error));
  }

  private async answerLater(response: Response, body: Promise<unknown>): Promise<void> {
    const isExclusive = EXCLUSIVE.has(response.command);
    if (isExclusive) this.waiting ??= [];
    try {
      this.answer(response, await body);
    } catch (error) {
      this.refuse(response, error);
    }
    if (!isExclusive) return;
    const { waiting = [] } = this;
    this.waiting = undefined;
    for (const request of waiting) this.dispatchRequest(request);
  }
}

/** What the parts of the adapter are made of: tables of handlers, over one host. */
import type { Input } from '@probe51/emulator';
import type { DebugProtocol } from '@vscode/debugprotocol';
import type { Session } from '../debugger/session';
import type { Coordinates } from './coordinates';
import type { EventName, EventOf, RequestName, ResponseOf } from './protocol';
import type { CheckedArguments } from './protocol/arguments';

/**
 * Returns the response's body, or a promise of it, or throws; an `InputError` carries a message for the user. Events
 * that a handler sends before it returns follow its response. `requestId` is the number that `cancel` may name.
 */
export type Handler<Name extends RequestName> = (
  args: CheckedArguments<Name>,
  requestId: number,
) => ResponseOf<Name> | Promise<ResponseOf<Name>>;

export type Handlers<Names extends RequestName> = { readonly [Name in Names]: Handler<Name> };

type EventAndBody = {
  [Name in EventName]: EventOf<Name> extends undefined ? [event: Name] : [event: Name, body: EventOf<Name>];
}[EventName];

export type SendEvent = (...message: EventAndBody) => void;

/** Each launch and restart makes a new one, and gives it to every part before the first instruction runs. */
export interface Host {
  readonly session: Session;
  readonly client: DebugProtocol.InitializeRequestArguments;
  readonly coordinates: Coordinates;
  readonly send: SendEvent;
}

/** Changes the chip by a way that the client's own views know nothing of, and has them read their values again. */
export function applyInputs({ session, client, send }: Host, inputs: readonly Input[]): void {
  for (const input of inputs) session.apply(input);
  if (client.supportsInvalidatedEvent && !session.isRunning) send('invalidated', { areas: ['variables'] });
}

/** Every request and event of the adapter, for it and for its clients: the protocol's, and our own. */
import type { CustomEvents, CustomRequests } from './custom';
import type { StandardEvents, StandardRequests } from './standard';

export type { Problem } from './custom';
export type * from './views';

type Requests = StandardRequests & CustomRequests;
type Events = StandardEvents & CustomEvents;

/** What the protocol calls a request's `command`. */
export type RequestName = keyof Requests;
/** As a client sends them. */
export type ArgumentsOf<Name extends RequestName> = Requests[Name]['arguments'];
/** The response's body. */
export type ResponseOf<Name extends RequestName> = Requests[Name]['body'];

export type EventName = keyof Events;
/** The event's body. */
export type EventOf<Name extends EventName> = Events[Name];

/** Faults that the compiler must find. Nothing runs this file: `npm run typecheck` fails if one of them compiles. */
import type { Handlers, SendEvent } from '../../adapter/src/dap/handlers';
import type { Probe51Session, Sessions } from '../../extension/src/debugging/sessions';
import type { request } from '../../extension/src/webview/connection';

export const wrongHandlers: Handlers<'threads' | 'scopes' | 'next' | 'probe51/statistics' | 'probe51/press'> = {
  // @ts-expect-error A thread's id is a number.
  threads: () => ({ threads: [{ id: '1', name: '8051' }] }),
  // @ts-expect-error A frame's id is a number.
  scopes: ({ frameId }: { frameId?: string }) => ({ scopes: frameId ? [] : [] }),
  // @ts-expect-error A step has no body.
  next: () => ({ done: true }),
  // @ts-expect-error The body is missing.
  'probe51/statistics': async () => {},
  // @ts-expect-error The argument is `pressed`.
  'probe51/press': ({ isPressed }) => void isPressed,
};

// @ts-expect-error A handler is missing.
export const tooFewHandlers: Handlers<'pause' | 'next'> = { pause: () => {} };

export function wrongEvents(send: SendEvent, sessions: Sessions): void {
  // @ts-expect-error There is no such event.
  send('probe51/serial', { data: '' });
  // @ts-expect-error A stop has a reason.
  send('stopped', { threadId: 1 });
  // @ts-expect-error That is another event's body.
  send('probe51/uart', { problems: [] });
  // @ts-expect-error The body has `data`.
  sessions.onEvent('probe51/uart', ({ bytes }) => bytes);
}

export async function wrongRequests(session: Probe51Session, fromPage: typeof request): Promise<void> {
  // @ts-expect-error There is no such request.
  await session.customRequest('probe51/restart', {});
  // @ts-expect-error There is no such cause.
  await session.customRequest('probe51/reset', { cause: 'power' });
  // @ts-expect-error The expression is missing.
  await session.customRequest('evaluate', { frameId: 1 });
  // @ts-expect-error The body has `result`.
  void (await session.customRequest('evaluate', { expression: 'A' })).value;
  // @ts-expect-error There is no such request.
  await fromPage('probe51/pins', {});
  // @ts-expect-error It takes no arguments.
  await fromPage('probe51/status', { verbose: true });
}

/** The page's link to the extension, and through it to the debug adapter. */
import type { ArgumentsOf, RequestName, ResponseOf } from '@probe51/adapter';
import { useState } from 'preact/hooks';
import type { PageCommand, Preferences, ToExtension, ToPage } from './messages';

declare function acquireVsCodeApi(): {
  postMessage(message: ToExtension): void;
  getState(): Preferences | undefined;
  setState(state: Preferences): void;
};

const extension = acquireVsCodeApi();
const pending = new Map<number, { resolve: (body: unknown) => void; reject: (error: Error) => void }>();
let lastId = 0;
/** A view that is moved loads its page again, with the preferences of the time when that was written. */
let preferences =
  extension.getState() ?? (JSON.parse(decodeURIComponent(document.body.dataset.preferences!)) as Preferences);

/** Returns the function that stops listening. */
export function listen<Type extends ToPage['type']>(
  type: Type,
  listener: (message: Extract<ToPage, { type: Type }>) => void,
): () => void {
  const filter = ({ data }: MessageEvent<ToPage>): void => {
    if (data.type === type) listener(data as Extract<ToPage, { type: Type }>);
  };
  window.addEventListener('message', filter);
  return () => window.removeEventListener('message', filter);
}

listen('response', ({ id, body, error }) => {
  if (error === undefined) pending.get(id)?.resolve(body);
  else pending.get(id)?.reject(new Error(error));
  pending.delete(id);
});

export function send(message: ToExtension): void {
  extension.postMessage(message);
}

export function request<Name extends RequestName>(command: Name, args: ArgumentsOf<Name>): Promise<ResponseOf<Name>> {
  return new Promise((resolve, reject) => {
    pending.set(++lastId, { resolve: resolve as (body: unknown) => void, reject });
    send({ type: 'request', id: lastId, command, args });
  });
}

export function runCommand(command: PageCommand): void {
  send({ type: 'command', command });
}

/** State that outlives the window. */
export function usePreference<Value>(key: string, initial: Value): [Value, (value: Value) => void] {
  const [value, setValue] = useState((preferences[key] as Value | undefined) ?? initial);
  const change = (changed: Value): void => {
    setValue(changed);
    preferences = { ...preferences, [key]: changed };
    extension.setState(preferences);
    send({ type: 'remember', key, value: changed });
  };
  return [value, change];
}

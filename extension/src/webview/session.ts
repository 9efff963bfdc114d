/** How views read and change the chip. A view that is not on screen asks for nothing. */
import type { ArgumentsOf, RequestName, ResponseOf, Status } from '@probe51/adapter';
import { createContext } from 'preact';
import { useContext, useEffect, useRef, useState } from 'preact/hooks';
import { request } from './connection';
import type { RecentOutput } from './messages';

export interface Session {
  /** There is a session, and the view can be seen. */
  readonly active: boolean;
  /** What is shown is the last picture of a session that is over. */
  readonly ended: boolean;
  readonly status: Status;
  readonly output: RecentOutput;
  readonly running: boolean;
  /** The panel has changed the board file in this session. */
  readonly canUndoBoard: boolean;
  /** Goes up whenever the chip may have changed. */
  readonly revision: number;
  /** Makes a request that the user asked for. If it is refused, the reason is shown and the result is undefined. */
  readonly act: <Name extends RequestName>(
    command: Name,
    args: ArgumentsOf<Name>,
  ) => Promise<ResponseOf<Name> | undefined>;
  /** Shows why the page itself does not do what the user asked. */
  readonly refuse: (reason: string) => void;
}

export const SessionContext = createContext<Session | undefined>(undefined);

export function useSession(): Session {
  return useContext(SessionContext)!;
}

/** The latest answer to a request, which is repeated when its arguments or `revision` change; one at a time. */
export function useRepeatedRequest<Name extends RequestName>(
  command: Name,
  args: ArgumentsOf<Name> | undefined,
  revision: number,
): ResponseOf<Name> | undefined {
  const [answer, setAnswer] = useState<ResponseOf<Name>>();
  const queue = useRef<{ busy: boolean; next?: ArgumentsOf<Name> }>({ busy: false }).current;

  async function drain(): Promise<void> {
    queue.busy = true;
    while (queue.next) {
      const { next } = queue;
      queue.next = undefined;
      // It fails only while a session starts or ends, and the last picture is the best one then.
      await request(command, next).then(setAnswer, () => undefined);
    }
    queue.busy = false;
  }

  useEffect(() => {
    queue.next = args;
    if (!queue.busy) void drain();
  }, [JSON.stringify(args), revision]);
  return answer;
}

/** The answer to a request, kept up to date with the chip. Without arguments nothing is asked. */
export function useLive<Name extends RequestName>(
  command: Name,
  args: ArgumentsOf<Name> | undefined,
): ResponseOf<Name> | undefined {
  const { active, revision } = useSession();
  return useRepeatedRequest(command, active ? args : undefined, revision);
}

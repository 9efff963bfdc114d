/** Running, stepping and going back, with the events that tell of them. */
import { InputError, hex } from '@probe51/emulator';
import type { Stop } from '../debugger/run/hits';
import type { Granularity, StepKind } from '../debugger/run/steps';
import { THREAD_ID, depthOfFrame } from './frame-ids';
import type { Handlers, Host } from './handlers';
import { Progress } from './progress';
import type { EventOf } from './protocol';
import type { CheckedArguments } from './protocol/arguments';
import { isVsCode, withCodeInView } from './vs-code';

type StepHandler = (args: CheckedArguments<'next'>) => void;
type ExecutionRequest =
  | 'next'
  | 'stepIn'
  | 'stepOut'
  | 'stepBack'
  | 'continue'
  | 'reverseContinue'
  | 'restartFrame'
  | 'pause'
  | 'gotoTargets'
  | 'goto'
  | 'exceptionInfo';

function stoppedBody({ reason, description, text, breakpointIds }: Stop): EventOf<'stopped'> {
  const hitBreakpointIds = breakpointIds.length > 0 ? [...breakpointIds] : undefined;
  return { reason, description, text, threadId: THREAD_ID, allThreadsStopped: true, hitBreakpointIds };
}

function progressOfSearches(host: Host): Progress {
  const { session } = host;
  const progress = new Progress(host, 'history', 'Searching the history');
  session.resumed.listen(() => (session.isSearching ? progress.begin() : progress.end()));
  session.searched.listen((share) => progress.update(share));
  session.stopped.listen(() => progress.end());
  session.closed.listen(() => progress.end());
  return progress;
}

export class Execution {
  readonly handlers: Handlers<ExecutionRequest>;
  private readonly searchProgress: Progress;
  /** The chip is being set running by a request that implies it, so the client needs no `continued`. */
  private isRequested = false;

  constructor(private readonly host: Host) {
    const { session, send, coordinates } = host;
    const { program } = session;
    this.searchProgress = progressOfSearches(host);
    session.resumed.listen(() => {
      if (!this.isRequested) send('continued', { threadId: THREAD_ID, allThreadsContinued: true });
    });

    const stepper =
      (action: (granularity: Granularity) => void): StepHandler =>
      ({ granularity }) =>
        this.asRequested(() => action(granularity === 'instruction' ? granularity : 'line'));
    const step = (kind: StepKind): StepHandler => stepper((granularity) => session.step(kind, granularity));
    this.handlers = {
      continue: () => {
        this.asRequested(() => session.resume());
        return { allThreadsContinued: true };
      },
      next: step('over'),
      stepIn: step('in'),
      stepOut: step('out'),
      stepBack: stepper((granularity) => session.stepBack(granularity)),
      reverseContinue: () => this.asRequested(() => session.reverseContinue()),
      restartFrame: ({ frameId }) => this.asRequested(() => session.restartFrame(depthOfFrame(session, frameId))),
      pause: () => session.pause(),
      gotoTargets: ({ source, line }) => {
        const code = program.codeFrom({ file: coordinates.ourPath(source.path), line: coordinates.ourLine(line) });
        const addresses = code?.addresses.filter((address) => !program.isRewritten(address)) ?? [];
        const targets =
          code &&
          addresses.slice(0, 1).map((address) => ({
            id: address + 1,
            label: `Line ${code.line}`,
            line: coordinates.line(code.line),
            instructionPointerReference: hex(address, 4),
          }));
        return { targets: targets ?? [] };
      },
      goto: ({ targetId }) => {
        if (targetId > program.chip.sizes.code) throw new InputError('That target is outside the code memory.');
        session.requireStopped();
        session.redirect({ kind: 'jump', address: targetId - 1 }, { reason: 'goto' });
      },
      exceptionInfo: () => {
        const stop = session.lastStop;
        if (stop?.exception === undefined) throw new InputError('The program has not stopped on an exception.');
        return { exceptionId: stop.exception, description: stop.text, breakMode: 'always' };
      },
    };
  }

  /** Sets a new session going. After a restart the client may still think that it is stopped. */
  start(stopOnEntry: boolean, isRestart: boolean): void {
    const { session } = this.host;
    const start = (): void => (stopOnEntry ? session.enter() : session.resume());
    if (isRestart) start();
    else this.asRequested(start);
  }

  cancel({ progressId }: CheckedArguments<'cancel'>): void {
    const { session } = this.host;
    if (progressId === this.searchProgress.id && session.isSearching) session.pause();
  }

  sendStop(stop: Stop): void {
    const { session, client, send } = this.host;
    const body = stoppedBody(stop);
    send('stopped', isVsCode(client) ? withCodeInView(body, session.target) : body);
  }

  private asRequested(action: () => void): void {
    this.isRequested = true;
    try {
      action();
    } finally {
      this.isRequested = false;
    }
  }
}

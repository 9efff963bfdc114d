import { addressOf } from '@probe51/emulator';
import type { Stop } from '../debugger/run/hits';
import type { Session } from '../debugger/session';
import type { LaunchAttributes } from '../launch';
import { endsInCrash } from '../launch/ending';
import type { BreakpointRequest, BreakpointRequests } from './breakpoints/requests';
import { chipControlHandlers } from './chip-controls';
import { codeHandlers } from './code';
import { Execution } from './execution';
import type { Handlers, Host } from './handlers';
import { Inspection } from './inspection';
import { MeasurementRequests } from './measurements';
import type { Output } from './output';
import { panelHandlers } from './panel';
import type { RequestName } from './protocol';

/** Served whether or not a program is launched, as the breakpoints are. */
export type LifeCycleRequest =
  | 'initialize'
  | 'launch'
  | 'attach'
  | 'configurationDone'
  | 'restart'
  | 'threads'
  | 'terminate'
  | 'disconnect'
  | 'probe51/keepEeprom'
  | 'probe51/sources';

/** The parts of the adapter that outlive a launch. */
export interface Client extends Omit<Host, 'session'> {
  readonly breakpoints: BreakpointRequests;
}

/** One launch: its session, joined to every part that serves requests about it. */
export class Debuggee {
  /** All the other requests, so that none can be declared and not be served. */
  readonly handlers: Handlers<Exclude<RequestName, LifeCycleRequest | BreakpointRequest>>;
  private readonly execution: Execution;

  constructor(
    readonly session: Session,
    private readonly attributes: LaunchAttributes,
    readonly output: Output,
    { client, send, coordinates, breakpoints }: Client,
  ) {
    const host: Host = { session, client, coordinates, send };
    const inspection = new Inspection(host);
    this.execution = new Execution(host);
    const measurements = new MeasurementRequests(host);
    this.handlers = {
      ...this.execution.handlers,
      ...measurements.handlers,
      cancel: (args) => {
        for (const part of [this.execution, measurements]) part.cancel(args);
      },
      ...codeHandlers(host),
      ...chipControlHandlers(host),
      ...inspection.handlers,
      ...panelHandlers(host),
      dataBreakpointInfo: breakpoints.dataPlaces.infoHandler(session, (reference, name) =>
        inspection.placeOf(reference, name),
      ),
    };
    session.stopped.listen((stop: Stop) => {
      // A finding is in the console already.
      if (stop.text !== undefined && !stop.isFinding) output.say(stop.text);
      output.flush();
      if (attributes.noDebug && (stop.reason === 'exception' || stop.reason === 'end')) {
        const isClean = stop.reason === 'end' && !endsInCrash(session.machine.chip);
        send('exited', { exitCode: isClean ? 0 : 1 });
        send('terminated');
        return;
      }
      breakpoints.followFlash();
      inspection.stopped();
      this.execution.sendStop(stop);
    });
    let isFlashAwaited = false;
    session.machine.bus.overwritten.listen((cell) => {
      if (isFlashAwaited || addressOf(cell).space !== 'code') return;
      isFlashAwaited = true;
      setImmediate(() => {
        isFlashAwaited = false;
        breakpoints.followFlash();
      });
    });
    breakpoints.attach(attributes.noDebug ? undefined : session);
  }

  start(isRestart: boolean): void {
    this.execution.start(this.attributes.stopOnEntry && !this.attributes.noDebug, isRestart);
  }
}

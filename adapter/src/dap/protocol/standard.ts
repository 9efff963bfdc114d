/** The requests of the Debug Adapter Protocol that the adapter serves, and the events of it that it sends. */
import type { DebugProtocol as Dap } from '@vscode/debugprotocol';
import type { WrittenLaunchAttributes } from '../../launch/attributes';

/** The typings let a response without a body have any, so such a request names no response here. */
interface Request<Arguments, Response extends { body?: unknown } = { body: void }> {
  arguments: Arguments;
  body: Required<Response>['body'];
}

type LaunchArguments = Dap.LaunchRequestArguments & WrittenLaunchAttributes;

export interface StandardRequests {
  initialize: Request<Dap.InitializeRequestArguments, Dap.InitializeResponse>;
  launch: Request<LaunchArguments>;
  attach: Request<Dap.AttachRequestArguments>;
  restart: Request<{ arguments?: LaunchArguments }>;
  configurationDone: Request<Dap.ConfigurationDoneArguments>;
  terminate: Request<Dap.TerminateArguments>;
  disconnect: Request<Dap.DisconnectArguments>;
  cancel: Request<Dap.CancelArguments>;
  threads: Request<Record<string, never>, Dap.ThreadsResponse>;

  setBreakpoints: Request<Dap.SetBreakpointsArguments, Dap.SetBreakpointsResponse>;
  setFunctionBreakpoints: Request<Dap.SetFunctionBreakpointsArguments, Dap.SetFunctionBreakpointsResponse>;
  setInstructionBreakpoints: Request<Dap.SetInstructionBreakpointsArguments, Dap.SetInstructionBreakpointsResponse>;
  setDataBreakpoints: Request<Dap.SetDataBreakpointsArguments, Dap.SetDataBreakpointsResponse>;
  setExceptionBreakpoints: Request<Dap.SetExceptionBreakpointsArguments, Dap.SetExceptionBreakpointsResponse>;
  dataBreakpointInfo: Request<Dap.DataBreakpointInfoArguments, Dap.DataBreakpointInfoResponse>;
  breakpointLocations: Request<Dap.BreakpointLocationsArguments, Dap.BreakpointLocationsResponse>;

  continue: Request<Dap.ContinueArguments, Dap.ContinueResponse>;
  next: Request<Dap.NextArguments>;
  stepIn: Request<Dap.StepInArguments>;
  stepOut: Request<Dap.StepOutArguments>;
  stepBack: Request<Dap.StepBackArguments>;
  reverseContinue: Request<Dap.ReverseContinueArguments>;
  restartFrame: Request<Dap.RestartFrameArguments>;
  pause: Request<Dap.PauseArguments>;
  gotoTargets: Request<Dap.GotoTargetsArguments, Dap.GotoTargetsResponse>;
  goto: Request<Dap.GotoArguments>;
  exceptionInfo: Request<Dap.ExceptionInfoArguments, Dap.ExceptionInfoResponse>;

  stackTrace: Request<Dap.StackTraceArguments, Dap.StackTraceResponse>;
  loadedSources: Request<Dap.LoadedSourcesArguments, Dap.LoadedSourcesResponse>;
  source: Request<Dap.SourceArguments, Dap.SourceResponse>;
  disassemble: Request<Dap.DisassembleArguments, Dap.DisassembleResponse>;

  scopes: Request<Dap.ScopesArguments, Dap.ScopesResponse>;
  variables: Request<Dap.VariablesArguments, Dap.VariablesResponse>;
  setVariable: Request<Dap.SetVariableArguments, Dap.SetVariableResponse>;
  evaluate: Request<Dap.EvaluateArguments, Dap.EvaluateResponse>;
  setExpression: Request<Dap.SetExpressionArguments, Dap.SetExpressionResponse>;
  completions: Request<Dap.CompletionsArguments, Dap.CompletionsResponse>;
  readMemory: Request<Dap.ReadMemoryArguments, Dap.ReadMemoryResponse>;
  writeMemory: Request<Dap.WriteMemoryArguments, Dap.WriteMemoryResponse>;
}

export interface StandardEvents {
  initialized: undefined;
  terminated: undefined;
  stopped: Dap.StoppedEvent['body'];
  continued: Dap.ContinuedEvent['body'];
  exited: Dap.ExitedEvent['body'];
  output: Dap.OutputEvent['body'];
  breakpoint: Dap.BreakpointEvent['body'];
  invalidated: Dap.InvalidatedEvent['body'];
  memory: Dap.MemoryEvent['body'];
  progressStart: Dap.ProgressStartEvent['body'];
  progressUpdate: Dap.ProgressUpdateEvent['body'];
  progressEnd: Dap.ProgressEndEvent['body'];
}

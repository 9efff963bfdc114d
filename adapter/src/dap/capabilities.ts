import type { DebugProtocol } from '@vscode/debugprotocol';

export const CAPABILITIES: DebugProtocol.Capabilities = {
  supportsConfigurationDoneRequest: true,
  supportsRestartRequest: true,
  supportsTerminateRequest: true,
  supportsCancelRequest: true,

  supportsFunctionBreakpoints: true,
  supportsConditionalBreakpoints: true,
  supportsHitConditionalBreakpoints: true,
  supportsLogPoints: true,
  supportsDataBreakpoints: true,
  supportsDataBreakpointBytes: true,
  supportsInstructionBreakpoints: true,
  supportsBreakpointLocationsRequest: true,
  supportsExceptionFilterOptions: true,
  supportsExceptionInfoRequest: true,
  exceptionBreakpointFilters: [
    {
      filter: 'interrupt',
      label: 'Interrupts',
      description: 'Stop when an interrupt handler is entered.',
      supportsCondition: true,
      conditionDescription: 'Only these sources, such as: timer0, serial',
    },
    { filter: 'reset', label: 'Resets', description: 'Stop when the chip is reset, and say by what.' },
    { filter: 'check', label: 'Firmware mistakes', description: 'Stop when a check reports a finding.' },
  ],

  supportsStepBack: true,
  supportsRestartFrame: true,
  supportsSteppingGranularity: true,
  supportsGotoTargetsRequest: true,
  supportsLoadedSourcesRequest: true,
  supportsDisassembleRequest: true,

  supportsEvaluateForHovers: true,
  supportsClipboardContext: true,
  supportsValueFormattingOptions: true,
  supportsSetVariable: true,
  supportsSetExpression: true,
  supportsCompletionsRequest: true,
  completionTriggerCharacters: ['.', '>', '$'],
  supportsReadMemoryRequest: true,
  supportsWriteMemoryRequest: true,
};

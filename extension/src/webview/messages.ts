/** What the extension and the page of a view say to each other. */
import type { ArgumentsOf, RequestName } from '@probe51/adapter';

/** The manifest knows each as `probe51.` and its name. */
export const VIEW_NAMES = ['chip', 'logic', 'pins', 'values'] as const;

export type ViewName = (typeof VIEW_NAMES)[number];

/** The parts of the view `chip`. */
export type SectionName = 'registers' | 'memory' | 'board';

/** The editor commands that a page may run. */
export const PAGE_COMMANDS = [
  'probe51.showTerminal',
  'probe51.exportWaveform',
  'probe51.importEeprom',
  'probe51.exportEeprom',
  'probe51.eraseEeprom',
  'workbench.debug.action.focusRepl',
] as const;

export type PageCommand = (typeof PAGE_COMMANDS)[number];

/** The user's choices in the pages, which the workspace remembers. */
export type Preferences = Readonly<Record<string, unknown>>;

export interface OutputEntry {
  readonly kind: 'uart' | 'note' | 'warning';
  readonly text: string;
}

export interface RecentOutput {
  readonly entries: readonly OutputEntry[];
  /** Since the launch, so also those that are no longer among the entries. */
  readonly warnings: number;
}

export type ToExtension =
  | { type: 'ready' }
  | { type: 'request'; id: number; command: RequestName; args: ArgumentsOf<RequestName> }
  | { type: 'command'; command: PageCommand }
  | { type: 'remember'; key: string; value: unknown }
  | { type: 'takeFocus' }
  /** Keys for the UART, as a terminal gives them. */
  | { type: 'keys'; typed: string }
  /** `saved` is what the board file held when `text` was made from it, if there was one. */
  | { type: 'saveBoard'; text: string; saved?: string }
  | { type: 'undoBoard' }
  | { type: 'openBoard' }
  /** The address is written like `I:0x30`. */
  | { type: 'breakOnWrite'; address: string; on: boolean };

export type ToPage =
  /** Something about the session may have changed. `run` names the launch, and is missing while there is none. */
  | { type: 'state'; run?: string; visible: boolean; canUndoBoard: boolean }
  | ({ type: 'output' } & RecentOutput)
  | { type: 'reveal'; section: SectionName }
  | { type: 'focus' }
  | { type: 'response'; id: number; body?: unknown; error?: string };

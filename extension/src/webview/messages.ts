/** What the extension and the panel's page say to each other. */
import type { PanelCommand } from '@probe51/adapter';

export type SectionId = 'board' | 'logic' | 'memory' | 'values';

/** The editor commands that the page may run. */
export const PAGE_COMMANDS = [
  'probe51.showTerminal',
  'probe51.reset',
  'probe51.exportWaveform',
  'probe51.importEeprom',
  'probe51.exportEeprom',
  'probe51.eraseEeprom',
] as const;

export type PageCommand = (typeof PAGE_COMMANDS)[number];

/** The user's choices in the page, which the workspace remembers. */
export type Preferences = Readonly<Record<string, unknown>>;

export type ToExtension =
  | { type: 'ready' }
  | { type: 'request'; id: number; command: PanelCommand; args: unknown }
  | { type: 'command'; command: PageCommand }
  | { type: 'remember'; preferences: Preferences };

export type ToPage =
  /** Something about the session may have changed. `run` names the launch, and is missing while there is none. */
  | { type: 'state'; run?: string; visible: boolean }
  | { type: 'reveal'; section: SectionId }
  | { type: 'focus' }
  | { type: 'response'; id: number; body?: unknown; error?: string };

/** Our own requests and events. The requests' arguments are in `custom-arguments.ts`. */
import type { ResetCause } from '@probe51/emulator';
import type * as z from 'zod';
import type { FileCoverage } from '../../debugger/measurements';
import type { Measurement } from '../../debugger/waveform';
import type { Choices } from '../../launch/choices';
import type { CUSTOM_ARGUMENTS } from './custom-arguments';
import type * as View from './views';

/** The requests that are not here are answered without a body. */
interface Bodies {
  'probe51/sources': { built: string[]; changed: string[] };
  'probe51/controls': { interrupts: { id: string; title: string }[]; resets: ResetCause[] };

  'probe51/coverage': { files: readonly FileCoverage[] };
  'probe51/profile': Record<string, never>;
  'probe51/statistics': { text: string };

  'probe51/status': View.Status;
  'probe51/registers': View.Registers;
  'probe51/board': View.BoardView;
  'probe51/offerBoard': View.BoardOffer;
  'probe51/draftBoard': View.BoardDraft;
  'probe51/waveform': View.Waveform;
  /** `before` includes an edge at the time asked for. */
  'probe51/edges': { before: View.Edge[]; after: View.Edge[] };
  'probe51/measure': Measurement;
  'probe51/goToEdge': { now: number };
  'probe51/memory': View.MemoryWindow;
  'probe51/locate': { space: View.MemorySpace['name']; address: number };
  'probe51/values': View.LiveValues;
}

export type CustomRequests = {
  [Name in keyof typeof CUSTOM_ARGUMENTS]: {
    arguments: z.input<(typeof CUSTOM_ARGUMENTS)[Name]>;
    body: Name extends keyof Bodies ? Bodies[Name] : void;
  };
};

/** A build message, or a finding of the checks. */
export interface Problem {
  readonly file?: string;
  /** From 1, as is the column. */
  readonly line?: number;
  readonly column?: number;
  readonly severity: 'error' | 'warning';
  readonly message: string;
  /** The id of the check, for a finding. */
  readonly code?: string;
}

export interface CustomEvents {
  'probe51/choices': Choices;
  /** The build has failed, but there is an earlier image. */
  'probe51/offer': { image: string; text: string };
  'probe51/problems': { problems: Problem[] };
  /** Findings of a future that a change in the past has discarded. */
  'probe51/problemsWithdrawn': { problems: Problem[] };
  /** Bytes that the terminal has received from TXD, in base64; after them, why they may be wrong or incomplete. */
  'probe51/uart': { data: string; notice?: string };
  /** The EEPROM, in base64, is in no file; `path` would keep it. Sent at the first write, and when a run ends. */
  'probe51/unkeptEeprom': { path: string; data: string };
  /** For VS Code only, in place of a failed response. `terminated` follows. */
  'probe51/restartFailed': { message: string; file?: string; line?: number };
}

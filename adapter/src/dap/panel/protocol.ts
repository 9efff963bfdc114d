/** The custom requests and events between the adapter and the VS Code extension, declared once for both sides. */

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
  'probe51/problems': { problems: Problem[] };
  /** Bytes that the terminal has received from TXD, in base64. */
  'probe51/uart': { data: string };
}

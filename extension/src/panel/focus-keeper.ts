import * as vscode from 'vscode';

/** VS Code has shown a stop by then. */
const STOP_SHOWN_MILLIS = 10_000;

/** VS Code gives the source the focus at each stop. After a stop that the panel asked for, this takes it back. */
export class FocusKeeper {
  private keepsUntil = 0;
  private isReturning = false;

  /** The workbench sometimes leaves the focus on the frame around a page, so `focusPage` ends the return. */
  constructor(panel: vscode.WebviewPanel, focusPage: () => void) {
    panel.onDidChangeViewState(() => {
      if (panel.active && this.isReturning) {
        this.isReturning = false;
        focusPage();
      } else if (!panel.active && Date.now() < this.keepsUntil) {
        this.keepsUntil = 0;
        this.isReturning = true;
        panel.reveal();
      }
    });
  }

  expectStop(): void {
    if (vscode.workspace.getConfiguration('debug').get('focusEditorOnBreak'))
      this.keepsUntil = Date.now() + STOP_SHOWN_MILLIS;
  }

  cancel(): void {
    this.keepsUntil = 0;
  }
}

/** Runs the language server, and shows what it knows in the status bar. */
import { join } from 'node:path';
import * as vscode from 'vscode';
import { LanguageClient } from 'vscode-languageclient/node';
import type { LaunchChoices } from '../debugging/choices';
import type { WorkDetector } from '../work-detector';
import { showChip } from './chip-status';
import { LANGUAGE } from '../language-id';
import { showSelectionCycles } from './selection-cycles';

export function registerLanguageFeatures(
  context: vscode.ExtensionContext,
  work: WorkDetector,
  choices: LaunchChoices,
): void {
  const client = new LanguageClient(
    'probe51',
    'Probe51 Assembly',
    {
      // The editor's own executable serves as Node, so that users need none.
      command: process.execPath,
      args: [context.asAbsolutePath(join('dist', 'probe51.js')), 'lsp', '--stdio'],
      options: { env: { ...process.env, ELECTRON_RUN_AS_NODE: '1' } },
    },
    {
      documentSelector: ['file', 'untitled'].map((scheme) => ({ scheme, language: LANGUAGE })),
    },
  );
  context.subscriptions.push(client, ...showChip(client, choices), ...showSelectionCycles(client));
  void work.begun.then(() => client.start());
}

/** Build messages and findings in the Problems view. They stay until the next launch. */
import type { Problem } from '@probe51/adapter';
import * as vscode from 'vscode';
import type { Probe51Session, Sessions } from './sessions';

const SOURCE = 'Probe51';
/** VS Code cuts a range at the end of its line. */
const END_OF_LINE = 1000;

function toDiagnostic({ line = 1, column, severity, message, code }: Problem, uri: vscode.Uri): vscode.Diagnostic {
  const row = Math.max(0, line - 1);
  const document = vscode.workspace.textDocuments.find((open) => open.uri.toString() === uri.toString());
  const indent = document && row < document.lineCount ? document.lineAt(row).firstNonWhitespaceCharacterIndex : 0;
  const range = new vscode.Range(row, column ? column - 1 : indent, row, END_OF_LINE);
  const { Error, Warning } = vscode.DiagnosticSeverity;
  return Object.assign(new vscode.Diagnostic(range, message, severity === 'error' ? Error : Warning), {
    source: SOURCE,
    code,
  });
}

function isSame(a: vscode.Diagnostic, b: vscode.Diagnostic): boolean {
  return a.range.start.line === b.range.start.line && a.message === b.message;
}

export function registerProblems(sessions: Sessions): vscode.Disposable[] {
  const collection = vscode.languages.createDiagnosticCollection('probe51-run');

  const uriOf = ({ file }: Problem, session: Probe51Session): vscode.Uri =>
    vscode.Uri.file(file ?? String(session.configuration.program));

  function add(problem: Problem, session: Probe51Session): void {
    const uri = uriOf(problem, session);
    const diagnostic = toDiagnostic(problem, uri);
    // The language server has usually marked an assembly error already.
    if (!vscode.languages.getDiagnostics(uri).some((other) => isSame(other, diagnostic)))
      collection.set(uri, [...(collection.get(uri) ?? []), diagnostic]);
  }

  function withdraw(problem: Problem, session: Probe51Session): void {
    const uri = uriOf(problem, session);
    const diagnostic = toDiagnostic(problem, uri);
    collection.set(
      uri,
      collection.get(uri)?.filter((other) => !isSame(other, diagnostic)),
    );
  }

  return [
    collection,
    sessions.onWillLaunch(() => collection.clear()),
    sessions.onEvent('probe51/problems', ({ problems }, session) =>
      problems.forEach((problem) => add(problem, session)),
    ),
    sessions.onEvent('probe51/problemsWithdrawn', ({ problems }, session) =>
      problems.forEach((problem) => withdraw(problem, session)),
    ),
    // Once a file has been saved anew, its lines are no longer those that were built.
    vscode.workspace.onDidSaveTextDocument(({ uri }) => collection.delete(uri)),
  ];
}

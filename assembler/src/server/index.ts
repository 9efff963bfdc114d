/** The language server: this file alone handles the connection. */
import { CHIPS } from '@probe51/emulator';
import { TextDocument } from 'vscode-languageserver-textdocument';
import {
  CodeActionKind,
  TextDocumentSyncKind,
  TextDocuments,
  createConnection,
  type ClientCapabilities,
  type Connection,
  type ServerCapabilities,
  type TextDocumentIdentifier,
} from 'vscode-languageserver/node';
import { complete } from './completion';
import { cycleHints, selectionTotal } from './cycles';
import { collectDiagnostics, quickFixes } from './diagnostics';
import { hover } from './hover';
import { definition, prepareRename, references, rename } from './navigation';
import type { LanguageRequests } from './protocol';
import { TOKEN_LEGEND, foldingRanges, outline, semanticTokens } from './structure';
import type { View } from './view';
import { Workspace, type Settings } from './workspace';

const CAPABILITIES: ServerCapabilities = {
  textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental, save: true },
  hoverProvider: true,
  completionProvider: { triggerCharacters: ['@', '#', '.', ','] },
  definitionProvider: true,
  referencesProvider: true,
  renameProvider: { prepareProvider: true },
  documentSymbolProvider: true,
  foldingRangeProvider: true,
  semanticTokensProvider: { legend: TOKEN_LEGEND, full: true },
  inlayHintProvider: true,
  codeActionProvider: { codeActionKinds: [CodeActionKind.QuickFix] },
};

/** Long enough to take a burst of edits as one. */
const SETTLING_MILLIS = 10;

class Server {
  private readonly documents = new TextDocuments(TextDocument);
  private readonly workspace = new Workspace();
  private client: ClientCapabilities = {};
  /** For clients that send their settings instead of being asked for them. */
  private sentSettings: Settings = {};
  private configured: Promise<unknown> = Promise.resolve();
  private published = new Set<string>();
  private timer: NodeJS.Timeout | undefined;

  constructor(private readonly connection: Connection) {
    connection.onInitialize(({ capabilities, workspaceFolders, rootUri, initializationOptions }) => {
      this.client = capabilities;
      this.sentSettings = (initializationOptions as Settings | null) ?? {};
      this.workspace.setFolders(workspaceFolders?.map(({ uri }) => uri) ?? (rootUri ? [rootUri] : []));
      return { capabilities: CAPABILITIES, serverInfo: { name: 'Probe51' } };
    });
    this.followChanges();
    this.answerRequests();
    this.documents.listen(connection);
  }

  private followChanges(): void {
    const { connection, documents, workspace } = this;
    const filesChanged = (): void => {
      workspace.forgetAll();
      this.publishSoon();
    };
    documents.onDidOpen(({ document }) => {
      workspace.add(document, this.sentSettings);
      this.configure([document.uri]);
    });
    documents.onDidChangeContent(({ document }) => {
      workspace.changed(document.uri);
      this.publishSoon();
    });
    documents.onDidClose(({ document }) => {
      workspace.remove(document.uri);
      this.publishSoon();
    });
    documents.onDidSave(filesChanged);
    connection.onDidChangeWatchedFiles(filesChanged);
    connection.onDidChangeConfiguration(({ settings }) => {
      this.sentSettings = (settings as { probe51?: Settings } | null)?.probe51 ?? this.sentSettings;
      this.configure(documents.keys());
      filesChanged();
      const { inlayHint, semanticTokens } = this.client.workspace ?? {};
      if (inlayHint?.refreshSupport) connection.languages.inlayHint.refresh().catch(() => undefined);
      if (semanticTokens?.refreshSupport) connection.languages.semanticTokens.refresh().catch(() => undefined);
    });
  }

  private configure(uris: readonly string[]): void {
    const { connection, workspace, sentSettings } = this;
    const fetch = async (scopeUri: string): Promise<void> => {
      const asking =
        this.client.workspace?.configuration && connection.workspace.getConfiguration({ scopeUri, section: 'probe51' });
      const answer = asking ? ((await asking.catch(() => null)) as Settings | null) : null;
      workspace.configure(scopeUri, answer ?? sentSettings);
    };
    this.configured = Promise.all([this.configured, ...uris.map(fetch)]).then(() => undefined);
  }

  private publishSoon(): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => {
      this.publish().catch((error: Error) => this.connection.console.error(error.stack ?? error.message));
    }, SETTLING_MILLIS);
  }

  private async publish(): Promise<void> {
    await this.configured;
    const collected = collectDiagnostics(this.workspace, this.documents.keys());
    const uris = new Set([...this.published, ...collected.keys()]);
    this.published = new Set(collected.keys());
    const sent = [...uris].map((uri) => {
      const { version } = this.documents.get(uri) ?? {};
      return this.connection.sendDiagnostics({ uri, version, diagnostics: collected.get(uri) ?? [] });
    });
    await Promise.all(sent);
  }

  /** Wraps a handler: it gets the document's view, and a file that is left alone is answered with null. */
  private viewing<Params extends { textDocument: TextDocumentIdentifier } | { uri: string }, Result>(
    answer: (view: View, params: Params) => Result,
  ): (params: Params) => Promise<Result | null> {
    return async (params) => {
      await this.configured;
      const view = this.workspace.view('uri' in params ? params.uri : params.textDocument.uri);
      return view ? answer(view, params) : null;
    };
  }

  private onCustom<Name extends 'probe51/status' | 'probe51/cycles'>(
    name: Name,
    answer: (view: View, params: LanguageRequests[Name]['params']) => LanguageRequests[Name]['result'],
  ): void {
    this.connection.onRequest(name, this.viewing(answer));
  }

  private answerRequests(): void {
    const { connection, workspace } = this;
    const { languages } = connection;
    connection.onHover(this.viewing((view, { position }) => hover(view, position)));
    connection.onCompletion(this.viewing((view, { position }) => complete(view, position)));
    connection.onDefinition(this.viewing((view, { position }) => definition(view, position, workspace)));
    connection.onReferences(
      this.viewing((view, { position, context }) => references(view, position, workspace, context.includeDeclaration)),
    );
    connection.onPrepareRename(this.viewing((view, { position }) => prepareRename(view, position, workspace)));
    connection.onRenameRequest(
      this.viewing((view, { position, newName }) => rename(view, position, workspace, newName)),
    );
    connection.onCodeAction(this.viewing((view, { range }) => quickFixes(view, range, workspace)));
    connection.onDocumentSymbol(this.viewing(outline));
    connection.onFoldingRanges(this.viewing(foldingRanges));
    languages.semanticTokens.on(async (params) => (await this.viewing(semanticTokens)(params)) ?? { data: [] });
    languages.inlayHint.on(
      this.viewing((view, { textDocument, range }) =>
        workspace.settingsOf(textDocument.uri).inlayHints?.cycles === true ? cycleHints(view, range) : [],
      ),
    );
    this.onCustom('probe51/cycles', (view, { ranges }) => selectionTotal(view, ranges));
    this.onCustom('probe51/status', ({ analysis: { assembly } }) => ({
      chip: assembly.chip.title,
      reason: assembly.chipReason,
      dialect: assembly.dialect,
    }));
    connection.onRequest('probe51/chips', () => CHIPS.map(({ name, title }) => ({ name, title })));
  }
}

/** Serves the Language Server Protocol on standard input and output. */
export function serve(): void {
  const connection = createConnection(process.stdin, process.stdout);
  new Server(connection);
  connection.listen();
}

/** Gives our language to the files that share their ending with other languages, if their text is 8051 assembly. */
import { readFile, readdir, stat } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import * as vscode from 'vscode';
import { includes, recognise } from './recognise';
import { LANGUAGE } from '../language-id';

const SHARED_ENDING = /\.(asm|inc|s|src)$/i;
const SOURCE_ENDING = /\.(asm|a51|inc|s|src|mcu)$/i;
const NO_LANGUAGE = 'plaintext';
const MOST_NEIGHBOURS = 200;
const LARGEST_NEIGHBOUR = 2 ** 20;

/** The sources in a file's folder and in the one above. */
async function neighboursOf(file: string): Promise<string[]> {
  const folders = [dirname(file), dirname(dirname(file))];
  const lists = folders.map(async (folder) =>
    (await readdir(folder).catch(() => [])).map((name) => join(folder, name)),
  );
  return (await Promise.all(lists))
    .flat()
    .filter((path) => SOURCE_ENDING.test(path))
    .slice(0, MOST_NEIGHBOURS);
}

async function readSmallFile(path: string): Promise<string> {
  return (await stat(path)).size > LARGEST_NEIGHBOUR ? '' : readFile(path, 'utf8');
}

function isOursAndIncludes(source: string, file: string): boolean {
  return includes(source, basename(file)) && recognise(source) === '8051';
}

async function isIncludedByNeighbour({ uri, fileName }: vscode.TextDocument): Promise<boolean> {
  for (const path of uri.scheme === 'file' ? await neighboursOf(fileName) : [])
    if (isOursAndIncludes(await readSmallFile(path).catch(() => ''), fileName)) return true;
  return false;
}

function isIncludedByOpenFile({ fileName }: vscode.TextDocument): boolean {
  return vscode.workspace.textDocuments.some(
    (source) => source.languageId === LANGUAGE && isOursAndIncludes(source.getText(), fileName),
  );
}

function isAssociatedByUser(document: vscode.TextDocument): boolean {
  const associations = vscode.workspace.getConfiguration('files', document).get<object>('associations', {});
  return Object.keys(associations).some(
    (glob) => vscode.languages.match({ pattern: glob.includes('/') ? glob : `**/${glob}` }, document) > 0,
  );
}

interface Claim {
  /** The language that VS Code gave the file, which it gets back if it turns out not to be ours. */
  readonly original: string;
  /** The one that it should have now. If it has another, the user has chosen that. */
  expected: string;
  isIncludedByNeighbour?: Promise<boolean>;
}

export class SharedEndings implements vscode.Disposable {
  /** A document stays the same object when its language changes, though it is reported as closed and opened. */
  private readonly claims = new WeakMap<vscode.TextDocument, Claim>();
  private readonly chosenByUser = new WeakSet<vscode.TextDocument>();
  private readonly subscriptions = vscode.Disposable.from(
    vscode.workspace.onDidOpenTextDocument((document) => this.opened(document)),
    vscode.workspace.onDidChangeTextDocument(({ document }) => this.judge(document)),
    vscode.window.onDidChangeActiveTextEditor((editor) => editor && this.judge(editor.document)),
  );

  async judgeOpenFiles(): Promise<void> {
    await Promise.all(vscode.workspace.textDocuments.map((document) => this.judge(document)));
  }

  dispose(): void {
    this.subscriptions.dispose();
  }

  private opened(document: vscode.TextDocument): Promise<void> {
    const claim = this.claims.get(document);
    if (claim && document.languageId !== claim.expected) this.chosenByUser.add(document);
    return this.judge(document);
  }

  private async judge(document: vscode.TextDocument): Promise<void> {
    if (!SHARED_ENDING.test(document.fileName) || this.chosenByUser.has(document) || isAssociatedByUser(document))
      return;
    const claim = this.claims.get(document) ?? { original: document.languageId, expected: document.languageId };
    this.claims.set(document, claim);
    const language = (await this.isOurs(document, claim)) ? LANGUAGE : claim.original;
    // One change at a time, so that each is known for our own when it is reported.
    if (language === claim.expected || document.languageId !== claim.expected || document.isClosed) return;
    claim.expected = language;
    await vscode.languages.setTextDocumentLanguage(document, language);
  }

  private async isOurs(document: vscode.TextDocument, claim: Claim): Promise<boolean> {
    const verdict = recognise(document.getText());
    if (verdict === '8051') return true;
    if (verdict !== 'foreign' && claim.expected === LANGUAGE) return true;
    // A new file, where no other extension wants it. It is given back as soon as its lines tell otherwise.
    if (verdict === 'possible' && claim.original === NO_LANGUAGE && /\.asm$/i.test(document.fileName)) return true;
    // A list of constants or macros may say nothing of its processor. The source that includes it does.
    return isIncludedByOpenFile(document) || (claim.isIncludedByNeighbour ??= isIncludedByNeighbour(document));
  }
}

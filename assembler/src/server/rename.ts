/** Renames a symbol, unless that would change what any program means. */
import { basename } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import {
  LSPErrorCodes,
  ResponseError,
  type Position,
  type Range,
  type TextEdit,
  type WorkspaceEdit,
} from 'vscode-languageserver';
import { analyse, type Analysis } from '../assemble';
import { predefinedNames } from '../chips/predefined';
import { isNumberedLabel } from '../core/names';
import { canBeLabel, isReserved } from '../passes/reserved';
import type { Token } from '../source/lexer';
import type { FileReader } from '../types';
import { occurrences, privateNames, type Occurrences } from './navigation';
import { macroBlocks } from './structure';
import { rangeOf, type View } from './view';
import type { Workspace } from './workspace';

type Renamable = Occurrences & { definition: Token };

function refuse(message: string): never {
  throw new ResponseError(LSPErrorCodes.RequestFailed, message);
}

async function renamable(view: View, position: Position, workspace: Workspace): Promise<Renamable> {
  const found = (await occurrences(view, position, workspace)) ?? refuse('There is no symbol here.');
  const definition = found.definition ?? refuse('This name belongs to the chip or the build, and cannot be renamed.');
  if (found.pasted) refuse('A macro puts this name together from parts, so it cannot be renamed safely.');
  return { ...found, definition };
}

export async function prepareRename(view: View, position: Position, workspace: Workspace): Promise<Range | null> {
  await renamable(view, position, workspace);
  const token = view.tokenAt(position);
  return token ? rangeOf(token) : null;
}

/**
 * A word that the new name could be confused with, in skipped branches too: another build may read them. A macro's
 * parameters and LOCAL names matter only if that macro uses the symbol.
 */
function namesake({ pass }: Analysis, key: string, renamed: readonly Token[]): Token | undefined {
  return [...pass.job.lexed].flatMap(([{ path }, lines]) => {
    const isInside = ({ file, line }: Token, first: number, last: number): boolean =>
      file === path && line >= first && line <= last;
    const using = macroBlocks(lines).filter(({ first, last }) => renamed.some((use) => isInside(use, first, last)));
    const harmless = privateNames(lines).filter(
      ([name]) => !using.some(({ first, last }) => isInside(name, first, last)),
    );
    const hidden = new Set(harmless.flat());
    return lines.flat().filter((token) => token.kind === 'name' && token.key === key && !hidden.has(token));
  })[0];
}

/** The sources of a program as the rename would leave them. */
function renamedSources({ pass }: Analysis, tokens: readonly Token[], newText: string): FileReader {
  const { sources } = pass.job;
  const rightToLeft = tokens.toSorted((a, b) => b.start - a.start);
  return {
    list: (folder) => sources.list(folder),
    read(path) {
      const source = sources.get(path);
      if (!source) return undefined;
      const rows = [...source.rows];
      for (const { line, start, end } of rightToLeft.filter(({ file }) => file === path)) {
        rows[line - 1] = rows[line - 1].slice(0, start) + newText + rows[line - 1].slice(end);
      }
      return { text: rows.join('\n'), encoding: source.encoding };
    },
  };
}

function outcomeOf({ assembly: { segments, chip, diagnostics } }: Analysis): unknown {
  return [segments, chip.name, diagnostics.filter(({ severity }) => severity === 'error').length];
}

function checkProgram(program: Analysis, { definition, tokens }: Renamable, newText: string): void {
  const { pass, assembly } = program;
  const { modules, options, toleratesMissing } = pass.job;
  const key = newText.toUpperCase();
  if (key !== definition.key) {
    if (predefinedNames(assembly.chip).has(key)) refuse(`${newText} is a name of the ${assembly.chip.title}.`);
    const other = namesake(program, key, tokens);
    if (other) refuse(`${newText} is already in use, at ${basename(other.file)}:${other.line}.`);
  }
  const after = analyse(
    modules[0].path,
    { ...options, reader: renamedSources(program, tokens, newText) },
    toleratesMissing,
  );
  if (isDeepStrictEqual(outcomeOf(after), outcomeOf(program))) return;
  refuse(`With the name ${newText} in its place, ${basename(modules[0].path)} would not assemble to the same bytes.`);
}

export async function rename(
  view: View,
  position: Position,
  workspace: Workspace,
  newText: string,
): Promise<WorkspaceEdit> {
  const found = await renamable(view, position, workspace);
  const key = newText.toUpperCase();
  if (isReserved(key)) refuse(`${newText} is an instruction, a directive, an operator or a register.`);
  if (isNumberedLabel(found.definition) ? !/^\d+\$$/.test(key) : !canBeLabel(key)) {
    refuse(`${newText} cannot be a name: use letters, digits, _ and ?, and do not start with a digit.`);
  }
  for (const program of found.programs) checkProgram(program, found, newText);
  const changes: Record<string, TextEdit[]> = {};
  for (const token of found.tokens) {
    (changes[workspace.uriOf(token.file)] ??= []).push({ range: rangeOf(token), newText });
  }
  return { changes };
}

/** Definition and references, across includes and modules. */
import type { Location, Position } from 'vscode-languageserver';
import type { Analysis } from '../assemble';
import { isNumberedLabel } from '../core/names';
import { directiveKey } from '../directives';
import { isReserved } from '../passes/reserved';
import type { Line, Token } from '../source/lexer';
import type { Reference } from '../symbols';
import type { Span } from '../types';
import { macroBlocks } from './structure';
import { covers, placeKey, rangeOf, type View } from './view';
import type { Workspace } from './workspace';

type Target = Reference['target'];

/** A name and every place that means it. */
export interface Occurrences {
  readonly definition: Token | undefined;
  readonly tokens: readonly Token[];
  readonly programs: readonly Analysis[];
  /** Some uses are put together by macros, so they cannot be edited. */
  readonly pasted: boolean;
}

/** For each macro, the tokens of each of its parameters and LOCAL names, declaration first. */
export function privateNames(lines: readonly Line[]): Token[][] {
  return macroBlocks(lines).flatMap(({ first, last }) => {
    const body = lines.filter(([{ line }]) => line >= first && line <= last);
    const parameters = body[0].slice(
      directiveKey(body[0][0]) === 'MACRO' || body[0][1]?.key === 'MACRO' ? 2 : Infinity,
    );
    const locals = body.filter(([{ key }]) => key === 'LOCAL').flatMap((line) => line.slice(1));
    const declared = [...parameters, ...locals].filter(({ kind }) => kind === 'name');
    return declared.map((name) => body.flat().filter(({ key }) => key === name.key));
  });
}

/** Uses that assembly never read: in skipped branches, lines with errors, and macros that nobody calls. */
function unreadUses({ pass }: Analysis, name: Token, isDefine: boolean): Token[] {
  if (isNumberedLabel(name) || isReserved(name.key)) return [];
  const read = new Set(pass.references.map(({ token }) => placeKey(token)));
  const spelling = isDefine || pass.job.dialect.caseSensitive ? 'text' : 'key';
  // With several modules, an unread name is only known to be this one in the file that defines it.
  const files = [...pass.job.lexed].filter(([{ path }]) => pass.modules.length === 1 || path === name.file);
  return files.flatMap(([, lines]) => {
    const hidden = new Set(privateNames(lines).flat());
    return lines
      .filter((line) => !line.slice(0, 2).some((token) => /^(INCLUDE|TITLE|NAME|MODULE)$/.test(directiveKey(token))))
      .flat()
      .filter((token) => token[spelling] === name[spelling] && !hidden.has(token) && !read.has(placeKey(token)));
  });
}

function isLiteral({ pass }: Analysis, { name }: Target): boolean {
  return pass.modules.some(({ names }) => names.literals.has(name.toUpperCase()));
}

function targetAt(view: View, position: Position): Target | undefined {
  const token = view.tokenAt(position);
  const { names } = view.module;
  const unread =
    token?.kind === 'name' ? (names.table.current.get(names.keyOf(token)) ?? names.macros.get(token.key)) : undefined;
  return view.referenceAt(position)?.target ?? unread;
}

export async function occurrences(
  view: View,
  position: Position,
  workspace: Workspace,
): Promise<Occurrences | undefined> {
  const own = privateNames(view.lines).find((tokens) => tokens.some((token) => covers(token, position)));
  if (own) return { definition: own[0], tokens: own, programs: [view.analysis], pasted: false };
  const target = targetAt(view, position);
  if (!target) return undefined;
  // A name that the build defines has no place in any file.
  const definition = target.token?.end === 0 ? undefined : target.token;
  const others = definition ? await workspace.programsWith(definition.file, view) : [];
  const programs = [...new Set([view.analysis, ...others])];
  const identity = ({ token, name }: Target): string => (token && token.end > 0 ? placeKey(token) : name);
  const wanted = identity(target);
  const all = programs.flatMap((program) => {
    const uses = program.pass.references.filter((use) => identity(use.target) === wanted).map(({ token }) => token);
    return definition && uses.length > 0
      ? [...uses, ...unreadUses(program, definition, target.kind === 'define' && !isLiteral(program, target))]
      : uses;
  });
  const tokens = [...new Map(all.filter(({ pasted }) => !pasted).map((token) => [placeKey(token), token])).values()];
  return { definition, tokens, programs, pasted: all.some(({ pasted }) => pasted) };
}

function locate(span: Span, workspace: Workspace): Location {
  return { uri: workspace.uriOf(span.file), range: rangeOf(span) };
}

export async function definition(view: View, position: Position, workspace: Workspace): Promise<Location | null> {
  const file = view.analysis.pass.includes.find(({ span }) => span.file === view.file && covers(span, position))?.path;
  const span = file ? { file, line: 1, start: 0, end: 0 } : (await occurrences(view, position, workspace))?.definition;
  return span ? locate(span, workspace) : null;
}

export async function references(
  view: View,
  position: Position,
  workspace: Workspace,
  withDefinition: boolean,
): Promise<Location[]> {
  const found = await occurrences(view, position, workspace);
  const skipped = !withDefinition && found?.definition && placeKey(found.definition);
  return (found?.tokens ?? []).filter((token) => placeKey(token) !== skipped).map((token) => locate(token, workspace));
}

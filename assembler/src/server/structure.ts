/** The outline, folding and colouring of one file. */
import {
  FoldingRangeKind,
  SemanticTokensBuilder,
  SymbolKind,
  type DocumentSymbol,
  type FoldingRange,
  type SemanticTokens,
} from 'vscode-languageserver';
import { isNumberedLabel } from '../core/names';
import { directiveKey } from '../directives';
import { CONDITIONALS } from '../directives/conditions';
import { blockStep } from '../directives/macros';
import { labelLength, type Line } from '../source/lexer';
import type { Reference } from '../symbols';
import { summarise } from './describe';
import { placeKey, rangeOf, type View } from './view';

/** Line numbers, from 1. */
export interface Block {
  readonly first: number;
  readonly last: number;
}

/** Macros and repeats, from their opening line to their ENDM. */
export function macroBlocks(lines: readonly Line[]): Block[] {
  const open: number[] = [];
  return lines.flatMap((tokens) => {
    const step = blockStep(tokens);
    if (step > 0) open.push(tokens[0].line);
    const first = step < 0 ? open.pop() : undefined;
    return first === undefined ? [] : { first, last: tokens[0].line };
  });
}

/** Each branch, from its IF or ELSE to the line that ends it. */
function branches(lines: readonly Line[]): Block[] {
  const open: number[] = [];
  return lines.flatMap((tokens) => {
    const head = tokens[tokens[0].key === '$' || tokens[0].key === '#' ? 1 : labelLength(tokens)];
    const key = head ? directiveKey(head) : '';
    if (!CONDITIONALS.has(key)) return [];
    const first = key.startsWith('IF') ? undefined : open.pop();
    if (key !== 'ENDIF') open.push(head.line);
    return first === undefined ? [] : { first, last: head.line };
  });
}

function isDefinition({ token, target }: Reference): boolean {
  return target.token !== undefined && placeKey(target.token) === placeKey(token);
}

function isRoutine({ token, target }: Reference): boolean {
  return target.kind === 'label' && target.space === 'code' && token.scope === undefined && !isNumberedLabel(token);
}

const BOUNDARY = /^(ORG|[CDIXBR]SEG|AREA|END)$/;

/** By its first line, the last line of the code under each label: up to the next label, macro, ORG or enclosing end. */
function routineEnds(view: View, definitions: readonly Reference[]): Map<number, number> {
  const starts = new Set(definitions.filter(isRoutine).map(({ token }) => token.line));
  const macros = new Set(definitions.filter(({ target }) => target.kind === 'macro').map(({ token }) => token.line));
  const blocks = [...macroBlocks(view.lines), ...branches(view.lines)];
  const openers = new Map(blocks.map(({ first, last }) => [last, first]));
  const ends = new Map<number, number>();
  let current: number | undefined;
  for (const [first] of view.lines) {
    const { line } = first;
    const leavesBlock = (openers.get(line) ?? Infinity) < (current ?? 0);
    if (starts.has(line)) current = line;
    else if (leavesBlock || macros.has(line) || BOUNDARY.test(directiveKey(first))) current = undefined;
    if (current !== undefined) ends.set(current, line);
  }
  return ends;
}

function kindOf({ target }: Reference): SymbolKind {
  if ('body' in target) return target.kind === 'macro' ? SymbolKind.Method : SymbolKind.Constant;
  if (target.kind === 'segment') return SymbolKind.Namespace;
  if (target.space === 'code') return SymbolKind.Function;
  return target.space === 'number' && !target.register ? SymbolKind.Constant : SymbolKind.Variable;
}

export function outline(view: View): DocumentSymbol[] {
  const definitions = view.references.filter(isDefinition);
  const routines = routineEnds(view, definitions);
  const macros = new Map(macroBlocks(view.lines).map(({ first, last }) => [first, last]));
  const { rows } = view;
  return definitions
    .filter(({ token }) => token.scope === undefined && !isNumberedLabel(token))
    .map((reference) => {
      const { token, target } = reference;
      const last = (target.kind === 'macro' ? macros : routines).get(token.line) ?? token.line;
      const selectionRange = rangeOf(token);
      const range = { start: selectionRange.start, end: { line: last - 1, character: rows[last - 1].length } };
      return { name: token.text, detail: summarise(target), kind: kindOf(reference), range, selectionRange };
    });
}

function comments(view: View): Block[] {
  const code = new Set(view.lines.map(([{ line }]) => line));
  const blocks: { first: number; last: number }[] = [];
  for (const [index, row] of view.rows.entries()) {
    if (code.has(index + 1) || row.trim() === '') continue;
    const block = blocks.at(-1);
    if (block?.last === index) block.last++;
    else blocks.push({ first: index + 1, last: index + 1 });
  }
  return blocks;
}

export function foldingRanges(view: View): FoldingRange[] {
  const routines = routineEnds(view, view.references.filter(isDefinition));
  const fold = (first: number, last: number): FoldingRange => ({ startLine: first - 1, endLine: last - 1 });
  return [
    // The line that closes a block stays in sight.
    ...[...macroBlocks(view.lines), ...branches(view.lines)].map(({ first, last }) => fold(first, last - 1)),
    ...[...routines].map(([first, last]) => fold(first, last)),
    ...comments(view).map(({ first, last }) => ({ ...fold(first, last), kind: FoldingRangeKind.Comment })),
  ].filter(({ startLine, endLine }) => endLine > startLine);
}

export const TOKEN_LEGEND = {
  tokenTypes: ['function', 'variable', 'macro', 'namespace'],
  tokenModifiers: ['declaration', 'readonly', 'defaultLibrary'],
};

export function semanticTokens(view: View): SemanticTokens {
  const builder = new SemanticTokensBuilder();
  for (const reference of view.references) {
    const { token, target } = reference;
    const kind = kindOf(reference);
    const type =
      'body' in target
        ? 'macro'
        : kind === SymbolKind.Function
          ? 'function'
          : target.kind === 'segment'
            ? 'namespace'
            : 'variable';
    const modifiers = [isDefinition(reference), kind === SymbolKind.Constant, target.kind === 'predefined'];
    const mask = modifiers.reduce((bits, holds, bit) => bits | (Number(holds) << bit), 0);
    builder.push(token.line - 1, token.start, token.end - token.start, TOKEN_LEGEND.tokenTypes.indexOf(type), mask);
  }
  return builder.build();
}

/** What the panel needs to offer a board and to edit one. The extension writes the file, since it may be open. */
import { InputError, typesOf } from '@probe51/emulator';
import { findNodeAtLocation, getNodeValue } from 'jsonc-parser';
import { isFile } from '../../files/folders';
import type { Target } from '../../launch';
import { readBoardText } from '../../launch/board-choice';
import { EMPTY_BOARD, editParts } from '../../launch/board/edits';
import { PART_KINDS, withPlainType, type WrittenPart } from '../../launch/board/parts';
import { parseBoard, parseSyntax } from '../../launch/board/read';
import type { BoardDraft, BoardOffer } from '../protocol';
import type { CheckedArguments } from '../protocol/arguments';

function problemIn(text: string, path: string, { program }: Target): string | undefined {
  try {
    parseBoard(text, path, program.chip);
    return undefined;
  } catch (error) {
    if (error instanceof InputError) return error.problem;
    throw error;
  }
}

function pathOf({ boardPath, options }: Target): string {
  if (boardPath !== undefined) return boardPath;
  throw new InputError(
    options.board === undefined
      ? 'The board.json here is another tool\'s. Name a file of your own with the launch attribute "board".'
      : `${options.board} is a ready board. To change it, print it with "probe51 board" and name that file instead.`,
  );
}

export async function draftBoard(
  target: Target,
  { text: given, edit }: CheckedArguments<'probe51/draftBoard'>,
): Promise<BoardDraft> {
  const path = pathOf(target);
  const saved = isFile(path) ? await readBoardText(path) : undefined;
  const partsIn = (text: string): unknown[] => {
    const root = parseSyntax(text, path);
    const list = findNodeAtLocation(root, ['parts']);
    const parts: unknown = list ? getNodeValue(list) : [];
    const isPart = (part: unknown): boolean => typeof (part as Partial<WrittenPart> | null)?.type === 'string';
    if (root.type === 'object' && Array.isArray(parts) && parts.every(isPart)) return parts;
    throw new InputError(problemIn(text, path, target)!, path);
  };
  let text = given ?? saved ?? EMPTY_BOARD;
  if ((edit?.index ?? -1) >= partsIn(text).length) throw new InputError('The board has no such part.');
  if (edit) text = editParts(text, edit, (edited) => parseSyntax(edited, path));
  const kinds = PART_KINDS.map((kind) => ({
    types: typesOf(kind),
    summary: kind.summary,
    properties: kind.properties,
  }));
  const parts = partsIn(text).map((part) => ({
    written: part as WrittenPart,
    type: (withPlainType(part) as WrittenPart).type,
  }));
  return { path, saved, text, parts, kinds, problem: problemIn(text, path, target) };
}

/** Nothing is offered where there is a board, or no place for one. */
export async function offerBoard(target: Target): Promise<BoardOffer> {
  const { boardPath: path } = target;
  if (path === undefined || isFile(path)) return { parts: [], text: '' };
  const { suggestBoard } = await import('../../suggestion');
  const { parts, text } = await suggestBoard(target);
  return { parts: parts.map(({ part, reason }) => ({ type: part.type, reason })), text };
}

import { DEFAULT_CHIP } from '@probe51/emulator';
import { parseBoard } from '../../adapter/src/launch/board/read';
import { PlacedPart } from '../../emulator/src/board/placed-part';

const boardsByChip = new WeakMap();

/** From what a board file would hold. Reading one takes longer than most tests, so each is read once. */
export function boardOf(file, chip = DEFAULT_CHIP) {
  const text = JSON.stringify(file);
  const boards = boardsByChip.get(chip) ?? new Map();
  if (!boards.has(text)) boardsByChip.set(chip, boards.set(text, parseBoard(text, 'board.json', chip)));
  return boards.get(text);
}

/** A board file's list of parts, with no terminal. */
export function attachParts(machine, written) {
  const { nets, parts } = boardOf({ parts: written }, machine.chip);
  machine.pins.addBoardNets(nets);
  return parts.map((part, index) => new PlacedPart(machine, part, index));
}

import { InputError, type Chip } from '@probe51/emulator';
import {
  findNodeAtLocation,
  getNodeValue,
  parseTree,
  printParseErrorCode,
  visit,
  type Node,
  type ParseError,
} from 'jsonc-parser';
import { formatPath } from '../schemas';
import { boardSchema, type BoardFile } from './schema';

const DEEPEST_NESTING = 16;
const SYNTAX = { allowTrailingComma: true };

const SYNTAX_CURES: Readonly<Record<string, string>> = {
  InvalidSymbol: 'this is not JSON. Put names and text in double quotes.',
  InvalidNumberFormat: 'this is not a number. Put a value with a unit in double quotes.',
  PropertyNameExpected: 'expected the name of a property, in double quotes.',
  ValueExpected: 'expected a value. The smallest board file is { "parts": [] }.',
  ColonExpected: 'expected a colon after the name.',
  CommaExpected: 'a comma is missing before this.',
  CloseBraceExpected: 'a closing } is missing.',
  CloseBracketExpected: 'a closing ] is missing.',
  EndOfFileExpected: 'there is more after the closing }. Remove it.',
  UnexpectedEndOfComment: 'a comment has no closing */.',
  UnexpectedEndOfString: 'a string has no closing quote.',
};

/** What the tree does not show: nesting that would exhaust the stack, and properties given twice. */
function checkStructure(text: string, fail: (problem: string, offset: number) => never): void {
  const open: Set<string>[] = [];
  const enter = (offset: number): void => {
    if (open.push(new Set()) > DEEPEST_NESTING)
      fail(`brackets are nested more than ${DEEPEST_NESTING} deep. Is this a board file?`, offset);
  };
  const leave = (): void => void open.pop();
  const onObjectProperty = (name: string, offset: number): void => {
    const names = open.at(-1)!;
    if (names.has(name)) fail(`"${name.slice(0, 60)}" is given twice. Remove one.`, offset);
    names.add(name);
  };
  visit(
    text,
    { onObjectBegin: enter, onArrayBegin: enter, onObjectEnd: leave, onArrayEnd: leave, onObjectProperty },
    SYNTAX,
  );
}

function nodeNearest(root: Node, path: readonly (string | number)[]): Node {
  return findNodeAtLocation(root, [...path]) ?? nodeNearest(root, path.slice(0, -1));
}

function failIn(text: string, file: string): (problem: string, offset: number) => never {
  return (problem, offset) => {
    throw new InputError(problem, file, text.slice(0, offset).split(/\r\n|\r|\n/).length);
  };
}

/** `file` is only for messages. */
export function parseSyntax(text: string, file: string): Node {
  const fail = failIn(text, file);
  checkStructure(text, fail);
  const errors: ParseError[] = [];
  const root = parseTree(text, errors, SYNTAX);
  if (errors.length > 0) {
    const cure = SYNTAX_CURES[printParseErrorCode(errors[0].error)];
    fail(
      cure ?? 'a string holds something that JSON does not allow. Write escapes like \\r, \\\\ or \\u001B.',
      errors[0].offset,
    );
  }
  return root!;
}

/** Building a schema takes far longer than reading a file with it. */
const schemas = new WeakMap<Chip, ReturnType<typeof boardSchema>>();

export function parseBoard(text: string, file: string, chip: Chip): BoardFile {
  const root = parseSyntax(text, file);
  const schema = schemas.get(chip) ?? schemas.set(chip, boardSchema(chip)).get(chip)!;
  const result = schema.safeParse(getNodeValue(root));
  if (result.success) return result.data;

  // A misspelt property also leaves the right one missing, and says more.
  const { issues } = result.error;
  const issue = issues.find(({ code }) => code === 'unrecognized_keys') ?? issues[0];
  const path = issue.path as (string | number)[];
  const culprit = issue.code === 'unrecognized_keys' ? [...path, issue.keys[0]] : path;
  const isMissing = !findNodeAtLocation(root, [...culprit]);
  const place = path.length === 0 ? '' : `${formatPath(path)}${isMissing ? ' is missing' : ''}: `;
  return failIn(text, file)(place + issue.message, nodeNearest(root, culprit).offset);
}

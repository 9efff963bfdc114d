/** Values in the editor: which text a hover evaluates, and the values shown at the ends of lines. */
import * as vscode from 'vscode';
import { LANGUAGE } from '../language-id';
import { addressOperands, type AddressOperand } from './direct-addresses';
import type { Probe51Session, Sessions } from './sessions';

const LINES_ABOVE = 12;
const MOST_VALUES = 40;
/** A name with its bit, members and plain indexes. */
const OPERAND = /(?<![\w$])[A-Za-z_]\w*(?:\.\w+|->\w+|\[\w+\])*/g;
/** In C a closing brace in the first column, and in assembly a return. */
const ENDS_ROUTINE = /^(?:}|\s*(?:[\w?$]+\s*:)?\s*reti?\s*(?:;|$))/i;
const HIDDEN = /"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'|\/\*.*?(?:\*\/|$)|\/\/.*/g;

/** The line with its comments and strings blanked; in assembly also its label and mnemonic. */
function operandsOf(document: vscode.TextDocument, line: number): string {
  const blank = (text: string): string => ' '.repeat(text.length);
  const text = document.lineAt(line).text.replace(HIDDEN, blank);
  return document.languageId === LANGUAGE ? text.replace(/;.*|^\s*(?:[\w?$]+\s*:)?\s*\S*/g, blank) : text;
}

function addressesOn(document: vscode.TextDocument, line: number): AddressOperand[] {
  return document.languageId === LANGUAGE ? addressOperands(document.lineAt(line).text) : [];
}

function hoveredOperand(
  document: vscode.TextDocument,
  position: vscode.Position,
): vscode.EvaluatableExpression | undefined {
  for (const { text, start, expression } of addressesOn(document, position.line)) {
    const range = new vscode.Range(position.line, start, position.line, start + text.length);
    if (range.contains(position)) return new vscode.EvaluatableExpression(range, expression);
  }
  const text = document.lineAt(position).text;
  for (const { 0: operand, index } of text.matchAll(OPERAND)) {
    if (position.character < index || position.character > index + operand.length) continue;
    // Pointing at `a` in `a.b` asks for all of `a`, but `P1.3` is one name.
    const rest = /^\w*(?:\.\d)?/.exec(operand.slice(position.character - index))![0];
    const end = /\[[^\]]*$/.test(text.slice(index, position.character))
      ? index + operand.length
      : position.character + rest.length;
    return new vscode.EvaluatableExpression(new vscode.Range(position.line, index, position.line, end));
  }
  return undefined;
}

/** Each value is shown once, on the last line that names it. Labels, constants and unknown words are left out. */
async function inlineValues(
  session: Probe51Session,
  document: vscode.TextDocument,
  { frameId, stoppedLocation }: vscode.InlineValueContext,
): Promise<vscode.InlineValue[]> {
  const lines = new Map<string, { line: number; name: string }>();
  const last = stoppedLocation.end.line;
  for (let line = last; line >= Math.max(0, last - LINES_ABOVE); line--) {
    const text = operandsOf(document, line);
    if (line < last && ENDS_ROUTINE.test(document.lineAt(line).text)) break;
    // In brackets, since `50H = 7` would read as if the number had changed.
    const addresses = addressesOn(document, line).map(({ text: address, expression }) => ({
      text: `[${address.replace('/', '')}]`,
      expression,
    }));
    const names = [...text.matchAll(OPERAND)].map(([name]) => ({ text: name, expression: name }));
    for (const { text: name, expression } of [...addresses, ...names]) {
      if (!lines.has(expression) && lines.size < MOST_VALUES) lines.set(expression, { line, name });
    }
  }
  const values = [...lines].map(async ([expression, { line, name }]) => {
    try {
      const { result, presentationHint, variablesReference } = await session.customRequest('evaluate', {
        expression,
        frameId,
        context: 'hover',
      });
      if (presentationHint && variablesReference === 0) return [];
      return [new vscode.InlineValueText(document.lineAt(line).range, `${name} = ${result}`)];
    } catch {
      return [];
    }
  });
  return (await Promise.all(values)).flat();
}

/** C files are also other debuggers' business, so the providers are there only while one of our sessions is. */
export function registerEditorValues(sessions: Sessions): vscode.Disposable[] {
  const selector = [LANGUAGE, 'c'];
  let providers: vscode.Disposable | undefined;
  const update = (): void => {
    if (sessions.current) {
      providers ??= vscode.Disposable.from(
        vscode.languages.registerEvaluatableExpressionProvider(selector, {
          provideEvaluatableExpression: hoveredOperand,
        }),
        vscode.languages.registerInlineValuesProvider(selector, {
          provideInlineValues: (document, _, context) =>
            sessions.current && inlineValues(sessions.current, document, context),
        }),
      );
    } else {
      providers?.dispose();
      providers = undefined;
    }
  };
  return [sessions.onDidChange(update), new vscode.Disposable(() => void providers?.dispose())];
}

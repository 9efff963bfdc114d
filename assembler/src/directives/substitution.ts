/** Puts arguments into a line of a macro's body. Tokens keep their places, so errors and renames reach the call. */
import type { Module } from '../core/module';
import { checkLength } from '../problems';
import { Lexer, textOf, type Token } from '../source/lexer';

export interface Bindings {
  /** Parameters by their names in upper case. */
  readonly named?: ReadonlyMap<string, readonly Token[]>;
  /** CrossIDE's %0 to %9. */
  readonly numbered?: readonly (readonly Token[])[];
  readonly locals?: ReadonlySet<string>;
  /** The number of this expansion: the value of %M, and the scope of the locals. */
  readonly serial?: number;
}

const isWord = (token: Token | undefined): boolean => token?.kind === 'name' || token?.kind === 'number';

function relex(module: Module, model: Token, text: string, end = model.end): Token[] {
  module.pass.spend(model, [{ ...model, text }]);
  const { file, line, start, scope } = model;
  return new Lexer(file, module.dialect)
    .tokens(text, line)
    .map((token, index) => ({ ...token, start, end, scope, glued: index ? token.glued : model.glued, pasted: true }));
}

function inString(text: string, { named, numbered }: Bindings): string {
  if (numbered) return text.replace(/%(\d)/g, (all, digit: string) => textOf(numbered[Number(digit)] ?? []) || all);
  return text.replace(/&(\w+)&?/g, (all, name: string) => {
    const value = named?.get(name.toUpperCase());
    return value ? textOf(value) : all;
  });
}

export function substitute(module: Module, line: readonly Token[], bindings: Bindings): Token[] {
  const { named, numbered, locals, serial } = bindings;
  const result: Token[] = [];
  let joining = false;
  const append = (tokens: readonly Token[], at: Token): void => {
    const [first, ...rest] = tokens;
    if (!first) return;
    const last = result.at(-1);
    if (last && (joining || at.glued) && isWord(last) && isWord(first)) {
      const sameLine = last.file === at.file && last.line === at.line && at.end > last.end;
      result.splice(
        -1,
        1,
        ...relex(
          module,
          { ...last, scope: last.scope ?? first.scope },
          last.text + first.text,
          sameLine ? at.end : last.end,
        ),
      );
    } else {
      result.push(first.glued === at.glued ? first : { ...first, glued: at.glued });
    }
    checkLength(at, result.length + rest.length);
    result.push(...rest);
    joining = false;
  };
  const isParameter = (token: Token | undefined): boolean => token !== undefined && named?.has(token.key) === true;

  for (let index = 0; index < line.length; index++) {
    const token = line[index];
    const next = line.at(index + 1);
    const value = named?.get(token.key);
    const joinsWords = token.glued && next?.glued && (isParameter(line[index - 1]) || isParameter(next));
    if (value) {
      append(value, token);
    } else if (token.key === '##' || (token.key === '&' && joinsWords && isWord(line[index - 1]) && isWord(next))) {
      joining = true;
    } else if (numbered && token.key === '%' && next?.glued && /^[\dM]/.test(next.key)) {
      const at = { ...token, end: next.end };
      append(
        next.key[0] === 'M'
          ? relex(module, { ...at, scope: serial }, `_${serial}`)
          : (numbered[Number(next.key[0])] ?? []),
        at,
      );
      append(relex(module, next, next.text.slice(1)), next);
      index++;
    } else if (token.kind === 'string') {
      const text = inString(token.text, bindings);
      append(text === token.text ? [token] : relex(module, token, text), token);
    } else {
      append([locals?.has(token.key) ? { ...token, scope: serial } : token], token);
    }
  }
  return result;
}

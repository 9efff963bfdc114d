/** Lines that start with `$`, and includes in every spelling. */
import { basename, dirname } from 'node:path';
import { InputError, nearest } from '@probe51/emulator';
import { chipOfFile, nearestChip } from '../chips/parts';
import { evaluate } from '../core/expression';
import type { Cursor, Module, Statement } from '../core/module';
import { LIMITS } from '../limits';
import { Problem, LimitExceeded } from '../problems';
import type { SourceFile } from '../source/files';
import { closingParenthesis, spanOf, splitAtCommas, textOf, type Token } from '../source/lexer';
import { constant } from '../symbols';
import type { Span } from '../types';
import { byName, operandOf, type Directive } from './directive';

function findFile(module: Module, name: string, span: Span): SourceFile | undefined {
  const { sources, options } = module.pass.job;
  const folders = [dirname(span.file), dirname(module.file.path), ...(options.includeFolders ?? [])];
  try {
    return sources.find(name, folders);
  } catch (error) {
    throw error instanceof InputError ? new Problem(span, `${name} ${error.problem}`) : error;
  }
}

/** Reads the project's file of that name, or else takes the chip's names from its description. */
function includeNamed(module: Module, name: string, span: Span, written: string): boolean {
  const file = findFile(module, name, span);
  const chip = chipOfFile(name);
  if (chip) module.pass.names.name(chip, `${basename(span.file)} ${written}`);
  if (!file && !chip) return false;
  module.pass.includes.push({ span, path: file?.path });
  if (!file) {
    module.names.hasChipNames = true;
  } else if (module.reading.length < LIMITS.includeDepth) {
    module.runFile(file);
  } else {
    const cause = module.reading.includes(file) ? `${name} includes itself, so includes` : 'Includes';
    throw new LimitExceeded(span, `${cause} nest deeper than the limit of ${LIMITS.includeDepth}.`);
  }
  return true;
}

const LONGEST_PATH = 1000;
const CHIP_FILE = /\.mcu$|^reg\w*\d\w*\.(inc|h)$/i;

function assumeNearestChip(module: Module, name: string, span: Span): void {
  const chip = nearestChip(name);
  module.pass.names.name(chip, `it is the nearest to the ${name} that ${basename(span.file)} asks for`);
  module.pass.names.lacksChipFile = module.names.hasChipNames = true;
  const cure = `For the other names, copy ${name} from your assembler to the folder of the source.`;
  const message = `Probe51 does not have the chip of ${name}, and uses the ${chip.title} instead. ${cure}`;
  module.report('warning', span, { message });
}

/** The name is taken from the text, because it may hold spaces, backslashes and semicolons. */
export const include: Directive = (module, statement) => {
  const [first] = operandOf(statement, 'a file name');
  const written = module.rowOf(first).slice(first.start, first.start + LONGEST_PATH);
  const match = /^(\(\s*["']|["']|<|\(\s*|)(.*?)(?:["'>]|\s*\)\s*(?:;|\/[/*]|$)|\s*;|\s*$)/.exec(written);
  const [, opening = '', name = ''] = match ?? [];
  const start = first.start + opening.length;
  const span = { file: first.file, line: first.line, start, end: start + name.length };
  if (name === '') throw new Problem(first, `${statement.head.text} needs a file name.`);
  if (includeNamed(module, name, span, `includes ${name}`)) return;
  if (CHIP_FILE.test(name)) return assumeNearestChip(module, name, span);
  const near = nearest(name, module.pass.job.sources.list(dirname(span.file)));
  const cure = near ? `Did you mean ${near}?` : `Put it beside ${basename(span.file)}, or add its folder with -I.`;
  throw new Problem(span, `The file ${name} was not found. ${cure}`, near);
};

function chipControl(module: Module, head: Token): void {
  if (!includeNamed(module, head.text, head, `says $${head.text}`)) assumeNearestChip(module, head.text, head);
}

function inParentheses({ tokens }: Statement): readonly Token[] {
  return tokens.slice(1, -1);
}

function setVariables(standard: number): Directive {
  return (module, statement) => {
    for (const [name, , ...value] of splitAtCommas(inParentheses(statement))) {
      if (name) module.names.define(name, 'variable', value.length > 0 ? evaluate(module, value) : constant(standard));
    }
  };
}

function announce(severity: 'error' | 'warning'): Directive {
  return (module, statement) => {
    const message = `The source reports: ${textOf(inParentheses(statement))}`;
    module.report(severity, spanOf([statement.head, ...statement.tokens]), { message });
  };
}

const CONTROLS: ReadonlyMap<string, Directive> = byName<Directive>({
  'INCLUDE IC': include,
  'NOMOD51 NOMO NOMOD'(module) {
    module.names.hasChipNames = false;
  },
  SET: setVariables(0xffff),
  RESET: setVariables(0),
  ERROR: announce('error'),
  WARNING: announce('warning'),
});

/** Controls that shape only listings and object files. Most also come with NO in front. */
const WITHOUT_EFFECT = new Set(
  `LIST LI TITLE TT DATE DA PAGEWIDTH PW PAGELENGTH PL PAGING PI DEBUG DB OBJECT OJ PRINT PR EJECT EJ SYMBOLS SB XREF XR
   GEN GE GENONLY GO COND CONDONLY SAVE SA RESTORE RS MACRO MR REGISTERBANK RB ERRORPRINT EP TABS BUILTIN PHILIPS LINES
   SYMLIST CASE MPL REGUSE WORKFILES`.split(/\s+/),
);

/** One line may hold several controls, each with an argument in parentheses. */
export function runControls(module: Module, line: readonly Token[], cursor: Cursor): void {
  for (let index = 0; index < line.length;) {
    const head = line[index++];
    if (head.key === '$') continue;
    const control = CONTROLS.get(head.key);
    const takesRest = control === include || head.key === 'TITLE';
    const close = takesRest ? -1 : line[index]?.key === '(' ? closingParenthesis(line, index) : index - 1;
    const tokens = line.slice(index, close < 0 ? undefined : close + 1);
    index += tokens.length;
    if (control) control(module, { head, tokens, cursor });
    else if (/^MOD./.test(head.key)) chipControl(module, head);
    else if (!WITHOUT_EFFECT.has(head.key.replace(/^NO/, ''))) {
      return module.report('warning', head, { message: `The control $${head.text} is not known, and is ignored.` });
    }
  }
}

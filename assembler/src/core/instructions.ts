/** Encodes instructions. */
import { intelHex, type Instruction, type Operand } from '@probe51/emulator';
import { Problem, replacement } from '../problems';
import { spanOf, splitAtCommas, textOf, type Token } from '../source/lexer';
import type { Value } from '../symbols';
import type { Span } from '../types';
import { evaluate } from './expression';
import { GENERIC, SJMP, findForm, isJumpTarget, noSuchForm } from './forms';
import type { Module, Statement } from './module';
import { readOperand, type ParsedOperand } from './operands';

/** From this pass on a generic jump may only grow, so that two of them cannot push each other for ever. */
const LAST_SHRINKING_PASS = 12;

const OPPOSITES: Readonly<Record<string, string>> = {
  JC: 'JNC',
  JNC: 'JC',
  JZ: 'JNZ',
  JNZ: 'JZ',
  JB: 'JNB',
  JNB: 'JB',
};

const samePage = (a: number, b: number): boolean => a >> 11 === b >> 11;
/** The program counter wraps round at 64 kB. */
const distance = (from: number, to: number): number => ((to - from) << 16) >> 16;
const inReach = (offset: number): boolean => offset >= -128 && offset <= 127;
const likeCase = (model: Token, word: string): string => (model.text === model.key ? word : word.toLowerCase());

/** Also the 16-bit form of a negative number, which NOT gives in some assemblers. */
export function byteOf(module: Module, { value, known, space }: Value, tokens: readonly Token[]): number {
  // The ASxxxx notation for the low byte of an address is the address itself.
  const isLowByte = module.dialect.asxxxx && space !== 'number';
  if (known && !isLowByte && (value < -256 || value > 255) && value >> 8 !== 0xff) {
    const text = textOf(tokens);
    const shown = text === String(value) ? text : `${text} is ${value}, which`;
    const message = `${shown} does not fit in a byte (0 to 255). Take one byte of it with LOW or HIGH.`;
    module.report(module.dialect.truncates ? 'warning' : 'error', spanOf(tokens), { message });
  }
  return value & 0xff;
}

export function wordOf(module: Module, { value, known }: Value, tokens: readonly Token[]): number[] {
  if (known && (value < -0x10000 || value > 0xffff)) {
    const message = `${textOf(tokens)} is ${value}, which does not fit in 16 bits. Only its low 16 bits are kept.`;
    module.report('warning', spanOf(tokens), { message });
  }
  return [(value >> 8) & 0xff, value & 0xff];
}

function addressOf(module: Module, operand: Operand, { value, known, space }: Value, tokens: readonly Token[]): number {
  const wantsBit = operand !== 'direct';
  if (tokens.length === 1) module.names.noteUse(tokens[0], wantsBit ? 'bit' : 'data');
  if (!known) return 0;
  if (value < 0 || value > 255) {
    const cure = wantsBit
      ? 'Bit addresses end at 0FFh.'
      : space === 'xdata'
        ? 'It is in XDATA: load DPTR with it and use MOVX.'
        : 'Direct addresses end at 0FFh; a constant needs a #.';
    const shown = tokens[0].kind === 'number' && tokens.length === 1 ? '' : ` (${intelHex(value)})`;
    const message = `This instruction cannot address ${textOf(tokens)}${shown}. ${cure}`;
    module.report(module.dialect.truncates && value < 0 ? 'warning' : 'error', spanOf(tokens), { message });
  } else if (wantsBit ? space === 'data' || space === 'idata' : space === 'bit') {
    const [is, taken] = wantsBit ? ['byte', 'bit'] : ['bit', 'byte'];
    const message = `${textOf(tokens)} is a ${is}, but this instruction acts on the ${taken} at ${intelHex(value)}.`;
    module.report('warning', spanOf(tokens), { message });
  }
  return value & 0xff;
}

function chooseJump(module: Module, mnemonic: Token, target: Value): Instruction | undefined {
  const generic = GENERIC.get(mnemonic.key);
  if (!generic) return undefined;
  const { pass, section, dialect } = module;
  if (dialect.genericJumps === 'refused') {
    const fixed = likeCase(mnemonic, generic.far.mnemonic);
    const message = `The ${dialect.name} dialect has no generic ${mnemonic.key}. Write ${fixed}.`;
    module.report('error', mnemonic, { message, fix: replacement(mnemonic, fixed) });
  }
  const before = pass.before?.jumps[pass.jumps.length];
  // A forward target is where the pass before put it, so it is measured from where that pass put this jump.
  const [start, end] = target.forward && before ? before : [section.address, section.address + 2];
  const mayShrink = pass.number <= LAST_SHRINKING_PASS || !before || before[1] - before[0] === 2;
  const nearby = target.segment === section.segment || (target.segment === undefined && !section.relocation);
  const reachable = target.known && !target.external && nearby;
  let form = generic.far;
  if (reachable && mayShrink && (!target.forward || dialect.genericJumps === 'any')) {
    const pageIsKnown = !section.relocation || section.relocation.rule === 'INBLOCK';
    if (mnemonic.key === 'JMP' && inReach(target.value - (target.value > start ? end : start + 2))) form = SJMP;
    else if (pageIsKnown && samePage(start + 2, target.value)) form = generic.near;
  }
  pass.jumps.push([section.address, section.address + form.length]);
  return form;
}

function reportTooFar(module: Module, { head, tokens }: Statement, operands: ParsedOperand[], problem: string): void {
  const target = operands[operands.length - 1].tokens;
  const long = likeCase(head, head.key === 'ACALL' ? 'LCALL' : 'LJMP');
  if (/^(SJMP|AJMP|ACALL)$/.test(head.key)) {
    module.report('error', spanOf(target), { message: `${problem} Use ${long}.`, fix: replacement(head, long) });
    return;
  }
  // Conditional jumps have no long form, so they hop over one.
  const { here } = module.dialect;
  const before = operands.slice(0, -1).map((operand) => textOf(operand.tokens));
  const length = findForm(head.key, operands)?.length;
  const hop = (mnemonic: string, skip: number): string =>
    `${mnemonic} ${[...before, `${here}+${(length ?? 0) + skip}`].join(',')}`;
  const steps =
    head.key in OPPOSITES
      ? [hop(likeCase(head, OPPOSITES[head.key]), 3)]
      : [hop(head.text, 2), `${likeCase(head, 'SJMP')} ${here}+5`];
  const indent = module.rowOf(head).slice(0, head.start).replace(/\S/g, ' ');
  const text = [...steps, `${long} ${textOf(target)}`].join(`\n${indent}`);
  const message = `${problem} Jump to a nearby ${long} instead.`;
  const fix = replacement(spanOf([head, ...tokens]), text, `Reach it through ${long}`);
  module.report('error', spanOf(target), { message, fix });
}

function checkReach(
  module: Module,
  statement: Statement,
  form: Instruction,
  operands: ParsedOperand[],
  to: number,
): void {
  const next = module.section.address + form.length;
  const offset = distance(next, to);
  const kind = form.operands.at(-1);
  const { tokens } = operands[operands.length - 1];
  if (to < -0x8000 || to > 0xffff) {
    module.error(spanOf(tokens), `${textOf(tokens)} is ${intelHex(to)}, but code addresses end at 0FFFFh.`);
  } else if (kind === 'rel' && !inReach(offset)) {
    const excess = offset > 0 ? offset - 127 : -128 - offset;
    const reach = `${form.mnemonic} reaches ${offset > 0 ? '127 bytes ahead' : '128 bytes back'}`;
    const problem = `${textOf(tokens)} is ${excess} ${excess === 1 ? 'byte' : 'bytes'} too far: ${reach}.`;
    reportTooFar(module, statement, operands, problem);
  } else if (kind === 'addr11' && !samePage(next & 0xffff, to)) {
    const [first, last] = [next & 0xf800, (next & 0xf800) + 0x7ff];
    const page = `the 2 kB page that ${form.mnemonic} reaches (${intelHex(first, 4)} to ${intelHex(last, 4)})`;
    const excess = to > last ? to - last : first - to;
    reportTooFar(module, statement, operands, `${textOf(tokens)} is ${excess} bytes outside ${page}.`);
  }
}

function readOperands(module: Module, { head, tokens }: Statement): ParsedOperand[] {
  const parts = splitAtCommas(tokens);
  if (tokens[0]?.key === ',') {
    const fix = replacement(tokens[0], tokens[0].glued && tokens[1]?.glued ? ' ' : '', 'Remove the comma');
    throw new Problem(tokens[0], `No comma follows ${head.text}; commas stand only between operands.`, fix);
  }
  const pointer = parts.findIndex((part) => part.length === 2 && part[0].key === '@' && part[1].key === 'A');
  const base = pointer >= 0 && parts[pointer + 1]?.[0];
  if (base && (base.key === 'DPTR' || base.key === 'PC')) {
    const fixed = `${textOf(parts[pointer])}+${base.text}`;
    throw new Problem(spanOf([...parts[pointer], base]), `Write ${fixed}, with a plus instead of the comma.`, fixed);
  }
  const operands = parts.filter((part) => part.length > 0).map((part) => readOperand(module, part));
  if (operands.length < parts.length && findForm(head.key, operands)) {
    const comma = tokens.find(({ key }, index) => key === ',' && (tokens[index + 1]?.key ?? ',') === ',') ?? head;
    throw new Problem(comma, 'This comma is one too many.', replacement(comma, '', 'Remove the comma'));
  }
  return operands;
}

/** Where the dialect allows it, `push a` means `push acc`. */
function withAccumulatorAddressed(
  module: Module,
  mnemonic: string,
  operands: ParsedOperand[],
): ParsedOperand[] | undefined {
  if (!module.dialect.addressesA) return undefined;
  for (const [index, operand] of [...operands.entries()].reverse()) {
    if (operand.shape !== 'A') continue;
    const expression = [{ ...operand.tokens[0], kind: 'number', key: '0E0H' } as const];
    const changed = operands.with(index, { ...operand, shape: 'address', expression });
    if (findForm(mnemonic, changed)?.operands[index] === 'direct') return changed;
  }
  return undefined;
}

function matchForm(module: Module, head: Token, operands: ParsedOperand[]): [Instruction, ParsedOperand[]] {
  const form = findForm(head.key, operands);
  if (form) return [form, operands];
  const changed = withAccumulatorAddressed(module, head.key, operands);
  if (changed) return matchForm(module, head, changed);
  // A slip inside an operand, such as a missing comma, says more than the list of forms.
  for (const { expression } of operands) if (expression.length > 1) evaluate(module, expression);
  throw noSuchForm(head, operands);
}

export function assembleInstruction(module: Module, statement: Statement): void {
  const { head } = statement;
  const [matched, operands] = matchForm(module, head, readOperands(module, statement));
  const values = operands.map(({ expression }) => (expression.length > 0 ? evaluate(module, expression) : undefined));
  const form = (values[0] && chooseJump(module, head, values[0])) ?? matched;
  const bytes = new Array<number>(form.length).fill(0);
  bytes[0] = form.opcode;
  let immediate: Span | undefined;
  for (const [index, kind] of form.operands.entries()) {
    const { register, expression, tokens } = operands[index];
    const value = values[index];
    const offset = form.offsets[index];
    if (!value) {
      bytes[0] += register;
    } else if (kind === '#data') {
      bytes[offset] = byteOf(module, value, expression);
      immediate = spanOf(tokens);
    } else if (kind === '#data16') {
      bytes.splice(offset, 2, ...wordOf(module, value, expression));
    } else if (isJumpTarget(kind)) {
      if (expression.length === 1) module.names.noteUse(expression[0], 'code');
      if (value.known) checkReach(module, statement, form, operands, value.value);
      const low = kind === 'rel' ? value.value - module.section.address - form.length : value.value;
      bytes[form.length - 1] = low & 0xff;
      if (kind === 'addr16') bytes[offset] = (value.value >> 8) & 0xff;
      if (kind === 'addr11') bytes[0] += (value.value >> 3) & 0xe0;
    } else {
      bytes[offset] = addressOf(module, kind, value, expression);
    }
  }
  module.emit(statement, bytes, form, immediate);
}

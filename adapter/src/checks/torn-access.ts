import { XDATA, type Decoded, type InterruptSource } from '@probe51/emulator';
import type { Program, Type } from '../firmware';
import { isIndirectJump } from '../firmware/code-walk';
import { CONTEXTS, type CheckContext } from './context';
import { firstCellOf } from './variables';

/** A number or pointer of several bytes. */
interface Word {
  readonly name: string;
  readonly variable: string;
  readonly cell: number;
  readonly size: number;
}

/** How many accesses may be under way at once, as in `a = b + c`, and how much code may lie between two bytes of one. */
const OPEN_ACCESSES = 4;
const LONGEST_GAP = 24;

function* partsOf(type: Type, name: string, cell: number): Generator<Omit<Word, 'variable'>> {
  if (type.kind === 'array') {
    if (type.element.size < 2) return;
    for (let n = 0; n < type.length; n++) yield* partsOf(type.element, `${name}[${n}]`, cell + n * type.element.size);
  } else if (type.kind === 'struct') {
    for (const member of type.members) yield* partsOf(member.type, `${name}.${member.name}`, cell + member.offset);
  } else if (type.size > 1) {
    yield { name, cell, size: type.size };
  }
}

/** Watching a word is slow, so only those count whose variable's address appears in a handler's code. */
function sharedWords({ variables, tool }: Program, handlerFlow: readonly Decoded[]): Word[] {
  const operands = (kinds: RegExp): number[] => [
    ...new Set(
      handlerFlow.flatMap(({ instruction, values }) => values.filter((_, n) => kinds.test(instruction.operands[n]))),
    ),
  ];
  const [bytes, addresses] = [operands(/^(direct|#data)$/), operands(/^#data16$/)];
  const reachesAll = handlerFlow.some(isIndirectJump);
  const usesXdata = handlerFlow.some(({ instruction }) => instruction.mnemonic === 'MOVX');
  const isShared = (cell: number, size: number): boolean =>
    cell < XDATA
      ? bytes.some((byte) => byte >= cell && byte < cell + size)
      : usesXdata &&
        (bytes.includes((cell - XDATA) & 0xff) ||
          addresses.some((address) => XDATA + address >= cell && XDATA + address < cell + size));
  return variables.flatMap((variable) => {
    const { name, type } = variable;
    const cell = firstCellOf(variable);
    if (cell === undefined || !(reachesAll || isShared(cell, type.size))) return [];
    // Assembly has no types. `DS 2` is nearly always one number, and anything longer may be a buffer.
    const parts = tool === 'assembler' && type.size === 2 ? [{ name, cell, size: 2 }] : [...partsOf(type, name, cell)];
    return parts.map((part) => ({ ...part, variable: name }));
  });
}

/** Whether the text reads the variable twice and compares, which is the way to read it without disabling interrupts. */
function readsTwice(text: string, variable: string): boolean {
  const name = variable.replace(/\W/g, '.');
  if (new RegExp(String.raw`\bcjne\s+a\s*,\s*${name}\b`, 'i').test(text)) return true;
  const copies = [...text.matchAll(new RegExp(String.raw`(\w+)\s*=\s*${name}\b`, 'g'))].map(([, copy]) => copy);
  const any = String.raw`\b(?:${[name, ...copies].join('|')})\b`;
  return copies.length > 0 && new RegExp(String.raw`${any}\s*[!=]=\s*${any}`).test(text);
}

function accessTo<Access extends { word: number }>(word: number, accesses: readonly Access[]): Access | undefined {
  for (let index = 0; index < accesses.length; index++) if (accesses[index].word === word) return accesses[index];
  return undefined;
}

/** Reports an access to a word during which a handler changed it, or saw it half written. */
export function checkTornAccesses({ machine, program, code, sources }: CheckContext): void {
  const { chip, cpu, interrupts, traps } = machine;
  const words = sharedWords(program, code.handlerFlow);
  const wordAt = new Int32Array(XDATA + 0x10000);
  /** By context: the latest accesses. `bytes` is the set of those reached, and `by` the disturbing source plus one. */
  const open = machine.state.keep(
    'open accesses',
    Array.from({ length: CONTEXTS }, () => ({
      next: 0,
      accesses: Array.from({ length: OPEN_ACCESSES }, () => ({ word: -1, bytes: 0, pc: 0, writes: false, by: 0 })),
    })),
  );

  const report = ({ name, variable }: Word, source: InterruptSource, isWriting: boolean, earlier: number): void => {
    const line = program.lineAt(cpu.instructionAddress);
    const isOneAccess = program.tool === 'assembler' || line?.line === program.lineAt(earlier)?.line;
    if (!isOneAccess || (!isWriting && line && readsTwice(sources.around(line, 3, 3), variable))) return;
    machine.report(
      'torn-access',
      `The ${source.title} handler ${isWriting ? 'used' : 'changed'} ${name} between two bytes of this access. ` +
        'The 8051 moves one byte at a time, so now and then the result is half old and half new. Disable the ' +
        'interrupt around the access.',
    );
  };

  const sourceAt = (level: number): number => interrupts.statuses.findIndex(({ inServiceAt }) => inServiceAt === level);

  const disturb = (word: number, level: number, changes: boolean): void => {
    for (let lower = 0; lower <= level; lower++) {
      const access = accessTo(word, open[lower].accesses);
      if (access?.by === 0 && (changes || access.writes)) access.by = 1 + sourceAt(level);
    }
  };

  const reach = (cell: number, changes: boolean): void => {
    const { level } = interrupts;
    const pc = cpu.instructionAddress;
    const word = wordAt[cell];
    const { cell: first, size } = words[word];
    const byte = 1 << (cell - first);
    if (level >= 0) disturb(word, level, changes);
    const context = open[level + 1];
    let access = accessTo(word, context.accesses);
    const isSameAccess = access && (access.bytes & byte) === 0 && pc > access.pc && pc - access.pc <= LONGEST_GAP;
    if (!access) access = context.accesses[(context.next = (context.next + 1) % OPEN_ACCESSES)];
    else if (isSameAccess && access.by !== 0)
      report(words[word], chip.interrupts[access.by - 1], access.writes, access.pc);
    access.bytes = isSameAccess ? access.bytes | byte : byte;
    access.writes = (isSameAccess === true && access.writes) || changes;
    access.word = access.bytes === (1 << size) - 1 ? -1 : word;
    access.pc = pc;
    access.by = 0;
  };

  const reads = traps.read.create((cell) => reach(cell, false));
  const writes = traps.write.create((cell, value, previous) => reach(cell, value !== previous));
  words.forEach(({ cell, size }, index) => {
    wordAt.fill(index, cell, cell + size);
    for (const trap of [reads, writes]) trap.arm(cell, size);
  });
}

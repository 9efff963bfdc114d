import { XDATA, type Decoded } from '@probe51/emulator';
import type { Program } from '../firmware';
import { isCall, isIndirectJump } from '../firmware/code-walk';
import { routineAt } from '../runtime/places';
import { namedBytes, type CodeMap } from './code-map';
import type { CheckContext } from './context';
import { directCellsOf, firstCellOf } from './variables';

/** A routine of compiled code, and the fixed RAM in which it keeps its own data: cells, and bits as negative numbers. */
interface Routine {
  readonly addresses: ReadonlySet<number>;
  readonly storage: ReadonlySet<number>;
  /** A library's routine names no locals, so its storage is only what its code suggests. */
  readonly isDeclared: boolean;
}

const REGISTERS = 8;

function declaredStorage(program: Program, entry: number, body: readonly Decoded[]): number[] {
  const operands = new Set(body.flatMap(({ values }) => values));
  // Compilers also set RAM aside for locals that they then keep in registers.
  return program.functionAt(entry)!.locals.flatMap((local) => {
    const { location, type } = local;
    if (location.kind === 'bit') return operands.has(location.address) ? [-1 - location.address] : [];
    const first = firstCellOf(local);
    if (first === undefined || first < REGISTERS) return [];
    const cells = Array.from({ length: type.size }, (_, n) => first + n);
    return cells.some((cell) => operands.has(cell >= XDATA ? cell - XDATA : cell)) ? cells : [];
  });
}

function savedBy(body: readonly Decoded[]): number[] {
  return body.filter(({ instruction }) => instruction.mnemonic === 'POP').flatMap(namedBytes);
}

function impliedStorage(program: Program, body: readonly Decoded[]): number[] {
  const others = new Set([...savedBy(body), ...program.variables.flatMap(directCellsOf)]);
  return body.flatMap(namedBytes).filter((cell) => cell >= REGISTERS && cell < 0x80 && !others.has(cell));
}

function routineFrom(program: Program, code: CodeMap, entry: number): Routine {
  const declared = program.functionAt(entry);
  const body = declared
    ? code.linear(declared)
    : code.follow(entry, (jump) => !isCall(jump) && !program.functionAt(jump.target!));
  return {
    addresses: new Set(body.map(({ address }) => address)),
    storage: new Set(declared ? declaredStorage(program, entry, body) : impliedStorage(program, body)),
    isDeclared: declared !== undefined,
  };
}

/** Reports the call by which a handler enters a function whose fixed RAM is in use by the code that it interrupted. */
export function checkReentry({ machine, program, code }: CheckContext): void {
  if (program.tool !== 'sdcc' && program.tool !== 'keil') return;
  const { cpu, interrupts } = machine;
  const routines = new Map<number, Routine>();
  const routineOf = (entry: number): Routine =>
    routines.get(entry) ?? routines.set(entry, routineFrom(program, code, entry)).get(entry)!;

  const trap = machine.traps.execute.create((entry) => {
    if (interrupts.level < 0) return;
    const { frames } = cpu.callStack;
    const handler = frames.findIndex(({ interrupt }) => interrupt);
    if (handler < 0) return;
    const entered = routineOf(entry);
    // A handler may save the operands of a library routine around its own use of it.
    const caller = program.functionAt(frames[handler + 1]?.from ?? -1);
    const saved = caller ? savedBy(code.linear(caller)) : [];
    if ([...entered.storage].every((cell) => saved.includes(cell))) return;
    const name = routineAt(program, entry);
    const lead = `The ${frames[handler].interrupt!.title} handler calls ${name}`;
    for (const { from } of frames.slice(handler)) {
      const other = program.functionAt(from);
      const shares =
        entered.isDeclared && other && [...routineOf(other.start).storage].some((cell) => entered.storage.has(cell));
      if (!entered.addresses.has(from) && !shares) continue;
      const [reentrant, noOverlay] =
        program.language === 'sdcc'
          ? ['__reentrant', '"#pragma nooverlay"']
          : ['reentrant', "the linker's OVERLAY control"];
      const cure = entered.isDeclared
        ? `declare it ${reentrant}`
        : 'keep such arithmetic and library calls out of the handler';
      const message = entered.addresses.has(from)
        ? `${lead} while the interrupted code is inside it. It keeps parameters or locals in fixed RAM, so the first ` +
          `call's are overwritten. Disable the interrupt around the first call, or ${cure}.`
        : `${lead} while the interrupted code is inside ${other!.name}. The linker has put the locals of both in the ` +
          `same RAM, so those of ${other!.name} are overwritten. Keep them apart with ${noOverlay}.`;
      machine.report('reentered-function', message);
      return;
    }
  });

  // Only what a handler can reach is trapped, and only once that handler has run.
  const examined = new Uint8Array(0x100);
  interrupts.entered.listen(({ vector }) => {
    if (examined[vector]) return;
    examined[vector] = 1;
    const flow = code.flowFrom(vector);
    const starts = program.functions.map(({ start }) => start);
    const reached = new Set(flow.map(({ address }) => address));
    const entries = [
      ...(flow.some(isIndirectJump) ? starts : starts.filter((start) => reached.has(start))),
      ...flow.flatMap(({ address, target }) =>
        target !== undefined && program.functionAt(address) && !program.functionAt(target) ? [target] : [],
      ),
    ];
    for (const entry of entries) if (routineOf(entry).storage.size > 0) trap.arm(entry);
  });
}

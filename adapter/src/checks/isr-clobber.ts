import { ACC, B, BANK, CODE, DPH, DPL, PSW, SP, decode } from '@probe51/emulator';
import { CONTEXTS, type CheckContext } from './context';
import { EVERYTHING, PRESERVED, registersRead } from './register-use';
import { sharedRegisters } from './shared-registers';

const MASKS = Uint8Array.from(PRESERVED, ({ mask }) => mask);
const FLAGS = PRESERVED.reduce((bits, { cell, mask }) => (cell === PSW ? bits | mask : bits), 0);
/** The order of the bytes in the four words that hold a copy, after R0-R7. */
const PACKED = [ACC, B, DPL, DPH, PSW];
const PLACES = Uint8Array.from(PRESERVED, ({ cell }, n) => (n < 8 ? n : 8 + PACKED.indexOf(cell)));

/** Reports a handler that returns with a register changed, if the code that it interrupted counts on that register. */
export function checkClobbering({ machine, code }: CheckContext): void {
  const { cpu, interrupts, memory } = machine;
  const { cells } = memory;
  const entries = machine.state.keep(
    'registers at entry',
    Array.from({ length: CONTEXTS }, () => ({
      values: new Int32Array(4),
      bank: 0,
      sp: -1,
      pc: 0,
      ignored: 0,
    })),
  );
  const words = new Int32Array(cells.buffer, cells.byteOffset, BANK / 4 + 2);
  const present = new Int32Array(4);
  /** In words, since it is done twice for each interrupt. */
  const copyRegisters = (into: Int32Array, bank: number): void => {
    into[0] = words[bank >> 2];
    into[1] = words[(bank >> 2) + 1];
    into[2] = cells[ACC] | (cells[B] << 8) | (cpu.dptr << 16);
    into[3] = cells[PSW] & FLAGS;
  };
  const changedSince = (before: Int32Array, bank: number): number => {
    copyRegisters(present, bank);
    if (before[0] === present[0] && before[1] === present[1] && before[2] === present[2] && before[3] === present[3])
      return 0;
    let changed = 0;
    for (let n = 0; n < PRESERVED.length; n++) {
      const word = PLACES[n] >> 2;
      if (((before[word] ^ present[word]) >> (8 * (PLACES[n] & 3))) & MASKS[n]) changed |= 1 << n;
    }
    return changed;
  };
  const ignore = (set: number): void => entries.forEach((entry) => (entry.ignored |= set));

  /** Where the interrupted code goes on: here, and after each return. */
  const resumeAddresses = (): number[] => [
    cpu.pc,
    ...cpu.callStack.frames.map(({ from, interrupt }) =>
      interrupt ? from : (from + (decode(memory.code, from)?.instruction.length ?? 0)) & 0xffff,
    ),
  ];
  const canRead = code.memoized((address: number) => registersRead(code.follow(address)));
  /** By a vector and the places at which the interrupted code goes on, with commas between. */
  const sharedAt = code.memoized((key: string) => {
    const [vector, ...places] = key.split(',').map(Number);
    return sharedRegisters(
      code,
      vector,
      places.flatMap((address) => code.follow(address)),
    );
  });
  const neededOf = (changed: number, vector: number): number => {
    const places = resumeAddresses();
    const needed = changed & places.reduce((set, address) => set | canRead(address), 0);
    return needed && needed & ~sharedAt([vector, ...places].join());
  };

  machine.bus.overwritten.listen((cell) => cell < CODE && ignore(EVERYTHING));

  interrupts.entered.listen(() => {
    const entry = entries[interrupts.level];
    entry.bank = cells[PSW] & BANK;
    entry.sp = cells[SP] - 2;
    entry.pc = cpu.callStack.marks[cells[SP]] & 0xffff;
    entry.ignored = 0;
    copyRegisters(entry.values, entry.bank);
  });

  interrupts.left.listen((source) => {
    // A RETI that goes elsewhere switches tasks, or lets the handler go on at a lower level.
    let level = interrupts.level + 1;
    while (level < CONTEXTS && (entries[level].sp !== cells[SP] || entries[level].pc !== cpu.pc)) level++;
    if (level === CONTEXTS) return;
    const entry = entries[level];
    entry.sp = -1;
    const changed = changedSince(entry.values, entry.bank) & ~entry.ignored;
    if (changed === 0) return;
    // The handlers that this one interrupted are not to blame.
    ignore(changed);
    const clobbered = neededOf(changed, source.vector);
    if (clobbered === 0) return;
    const names = [...new Set(PRESERVED.filter((_, n) => clobbered & (1 << n)).map(({ name }) => name))];
    machine.report(
      'isr-clobber',
      `The ${source.title} handler returns with ${names.join(', ')} changed. The code that it interrupted uses ` +
        `${names.length > 1 ? 'them' : 'it'}, and so goes wrong now and then. PUSH what the handler changes at its ` +
        'start, and POP it before RETI.',
      undefined,
      { cause: `registers of ${source.id}` },
    );
  });
}

import { BANK, CODE, DPH, DPL, PSW, SP, decode } from '@probe51/emulator';
import { CONTEXTS, type CheckContext } from './context';
import { EVERYTHING, KEPT, registersRead } from './register-use';
import { sharedRegisters } from './shared-registers';

const CELLS = Uint16Array.from(KEPT, ({ cell }) => cell);
const MASKS = Uint8Array.from(KEPT, ({ mask }) => mask);

/** Reports a handler that returns with a register changed, if the code that it interrupted counts on that register. */
export function checkClobbering({ machine, code }: CheckContext): void {
  const { cpu, interrupts, memory } = machine;
  const { cells } = memory;
  const entries = machine.state.keep(
    'registers at entry',
    Array.from({ length: CONTEXTS }, () => ({
      values: new Uint8Array(KEPT.length),
      bank: 0,
      sp: -1,
      pc: 0,
      excused: 0,
    })),
  );
  const valueOf = (n: number, bank: number): number => {
    const cell = CELLS[n];
    return cells[n < 8 ? bank + cell : cell === DPL || cell === DPH ? cpu.dptrCell + cell - DPL : cell] & MASKS[n];
  };
  const excuse = (set: number): void => entries.forEach((entry) => (entry.excused |= set));

  /** Where the interrupted code goes on: here, and after each return. */
  const onward = (): number[] => [
    cpu.pc,
    ...cpu.callStack.frames.map(({ from, interrupt }) =>
      interrupt ? from : (from + (decode(memory.code, from)?.instruction.length ?? 0)) & 0xffff,
    ),
  ];
  const canRead = code.memoized((address: number) => registersRead(code.follow(address, () => true)));
  /** By a vector and the places at which the interrupted code goes on, with commas between. */
  const sharedAt = code.memoized((key: string) => {
    const [vector, ...places] = key.split(',').map(Number);
    return sharedRegisters(
      code,
      vector,
      places.flatMap((address) => code.follow(address, () => true)),
    );
  });
  const harmedOf = (changed: number, vector: number): number => {
    const places = onward();
    const needed = changed & places.reduce((set, address) => set | canRead(address), 0);
    return needed && needed & ~sharedAt([vector, ...places].join());
  };

  machine.bus.overwritten.listen((cell) => cell < CODE && excuse(EVERYTHING));

  interrupts.entered.listen(() => {
    const entry = entries[interrupts.level];
    entry.bank = cells[PSW] & BANK;
    entry.sp = cells[SP] - 2;
    entry.pc = cpu.callStack.marks[cells[SP]] & 0xffff;
    entry.excused = 0;
    for (let n = 0; n < KEPT.length; n++) entry.values[n] = valueOf(n, entry.bank);
  });

  interrupts.left.listen((source) => {
    // A RETI that goes elsewhere switches tasks, or lets the handler go on at a lower level.
    const entry =
      source && entries.find(({ sp, pc }, level) => level > interrupts.level && sp === cells[SP] && pc === cpu.pc);
    if (!entry) return;
    entry.sp = -1;
    let changed = 0;
    for (let n = 0; n < KEPT.length; n++) if (entry.values[n] !== valueOf(n, entry.bank)) changed |= 1 << n;
    changed &= ~entry.excused;
    if (changed === 0) return;
    // The handlers that this one interrupted are not to blame.
    excuse(changed);
    const harmed = harmedOf(changed, source.vector);
    if (harmed === 0) return;
    const names = [...new Set(KEPT.filter((_, n) => harmed & (1 << n)).map(({ name }) => name))];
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

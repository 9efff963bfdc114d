import { OPCODES, SFR, SP, formatDuration, hex, systemOf, type InterruptSource, type Machine } from '@probe51/emulator';
import { InterruptStatistics } from './interrupts';
import type { Observer } from './instruction-trace';

/** As the report file has them. Times are in seconds, and shares from 0 to 1. */
export interface Figures {
  readonly interrupts: readonly {
    readonly id: string;
    readonly count: number;
    readonly worstLatency: number;
    readonly worstDuration: number;
    readonly share: number;
  }[];
  /** The most bytes that the stack held, and the highest address that it reached. */
  readonly stack: { readonly depth: number; readonly highest: number };
  readonly asleep: number;
  readonly eepromWrites: readonly { readonly address: number; readonly count: number }[];
}

const LOAD_DIRECT = OPCODES.findIndex((instruction) => instruction?.syntax === 'MOV direct,#data');

/** What a run has cost in interrupts, stack, wakefulness and EEPROM wear. */
export class Statistics implements Observer {
  private readonly interrupts: InterruptStatistics;
  private readonly startNanos: number;
  private readonly earlierWrites: readonly number[];
  /** Where SP is when the stack is empty: the last constant that it was given. */
  private base: number;
  private readonly stack: { depth: number; highest: number };
  private sleptNanos = 0;
  private fellAsleepAt: number | undefined;

  constructor(private readonly machine: Machine) {
    const { memory, scheduler } = machine;
    const { power, eepromWrites } = systemOf(machine);
    this.interrupts = new InterruptStatistics(machine);
    this.startNanos = scheduler.nanos;
    this.earlierWrites = [...eepromWrites];
    this.base = memory.cells[SP];
    this.stack = { depth: 0, highest: this.base };
    machine.resets.listen(() => (this.base = memory.cells[SP]));
    const followPower = (): void => {
      this.sleptNanos = this.asleepNanos;
      this.fellAsleepAt = power.mode === 'normal' ? undefined : scheduler.nanos;
    };
    power.changed.listen(followPower);
    followPower();
  }

  executed(address: number, _next: number, sp: number): void {
    const { code } = this.machine.memory;
    if (sp < 0) return;
    if (sp < this.base || (code[address] === LOAD_DIRECT && code[address + 1] === SP - SFR)) this.base = sp;
    this.reach(sp);
  }

  entered(_source: InterruptSource, sp: number): void {
    this.reach(sp);
  }

  get figures(): Figures {
    const { chip, scheduler } = this.machine;
    const nanos = scheduler.nanos - this.startNanos || 1;
    return {
      interrupts: chip.interrupts.flatMap((source) => {
        const { count, worstLatency, worstDuration, busy } = this.interrupts.of(source);
        const times = { worstLatency: worstLatency / 1e9, worstDuration: worstDuration / 1e9 };
        return count > 0 ? { id: source.id, count, ...times, share: busy / nanos } : [];
      }),
      stack: { ...this.stack },
      asleep: this.asleepNanos / nanos,
      eepromWrites: [...systemOf(this.machine).eepromWrites]
        .map((total, address) => ({ address, count: total - this.earlierWrites[address] }))
        .filter(({ count }) => count > 0),
    };
  }

  format(): string {
    const { chip, scheduler } = this.machine;
    const { interrupts, stack, asleep, eepromWrites } = this.figures;
    const percent = (share: number): string => `${Number((100 * share).toPrecision(3))} %`;
    const rows = interrupts.map(({ id, count, worstLatency, worstDuration, share }) => [
      chip.interrupts.find((source) => source.id === id)!.title,
      String(count),
      ...[worstLatency, worstDuration].map((seconds) => formatDuration(seconds * 1e9)),
      percent(share),
    ]);
    const free = Math.max(0, chip.sizes.idata - 1 - stack.highest);
    const since = this.startNanos > 0 ? `, from ${formatDuration(this.startNanos)} on` : '';
    return [
      `Over ${formatDuration(scheduler.nanos - this.startNanos)}${since}:`,
      `Asleep: ${percent(asleep)} of the time; awake for ${formatDuration(scheduler.nanos - this.startNanos - this.asleepNanos)}`,
      `Stack: ${stack.depth} bytes at most, up to ${hex(stack.highest)}, with ${free} bytes of RAM above`,
      ...(rows.length > 0
        ? table([['Interrupt', 'Count', 'Worst latency', 'Worst duration', 'Time'], ...rows])
        : ['Interrupts: none']),
      ...(chip.sizes.eeprom === 0
        ? []
        : eepromWrites.length > 0
          ? table(wearRows(eepromWrites))
          : ['EEPROM writes: none']),
    ].join('\n');
  }

  private get asleepNanos(): number {
    const { nanos } = this.machine.scheduler;
    return this.sleptNanos + nanos - (this.fellAsleepAt ?? nanos);
  }

  private reach(sp: number): void {
    const { stack } = this;
    stack.depth = Math.max(stack.depth, sp - this.base);
    stack.highest = Math.max(stack.highest, sp);
  }
}

/** Neighbours with the same count share a row. */
function wearRows(writes: Figures['eepromWrites']): string[][] {
  const runs: { first: number; last: number; count: number }[] = [];
  for (const { address, count } of writes) {
    const run = runs.at(-1);
    if (run?.last === address - 1 && run.count === count) run.last = address;
    else runs.push({ first: address, last: address, count });
  }
  const place = (first: number, last: number): string => `E:${hex(first, 3)}${last > first ? `-${hex(last, 3)}` : ''}`;
  return [['EEPROM', 'Writes'], ...runs.map(({ first, last, count }) => [place(first, last), String(count)])];
}

function table(rows: readonly string[][]): string[] {
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => row[column].length)));
  const pad = (text: string, column: number): string =>
    column === 0 ? text.padEnd(widths[0]) : text.padStart(widths[column]);
  return ['', ...rows.map((row) => row.map(pad).join('  '))];
}

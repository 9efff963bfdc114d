/** How peripherals hold and hook their registers. */
import { findBit, findRegister, type Chip, type Register } from '../description';
import { Signal } from '../support';
import type { Bus, Device } from './bus';
import { registerCell, type Memory } from './memory';

type WriteListener = (written: number, previous: number) => void;

/** In place of a mask: for every write, whatever it changes. */
const ALWAYS = -1;

export class LiveRegister implements Device {
  readonly cells: Uint8Array;
  readonly cell: number;
  /** For the few bits that a reset keeps. */
  valueBeforeReset = 0;
  /** For a register whose bits depend on a setting: those that it has at present. */
  layout: (() => Register) | undefined = undefined;
  private compute: ((modifying: boolean) => number) | undefined = undefined;
  private readonly reads = new Signal<boolean>();
  private readonly writing = new Signal<number>();
  private readonly writes: { readonly mask: number; readonly listener: WriteListener }[] = [];
  private readonly watchers: { readonly mask: number; readonly listener: () => void; readonly hearsRises: boolean }[] =
    [];
  /** By the bits that changed, plus 100h if they all rose: the listeners to call. It is filled as needed. */
  private concerned: ((() => void)[] | undefined)[] | undefined = undefined;

  constructor(
    readonly description: Register,
    memory: Memory,
    private readonly bus: Bus,
  ) {
    this.cell = registerCell(description);
    this.cells = memory.cells;
    this.remap();
  }

  /** The stored byte. Setting it is the hardware's own doing: only `onChange` listeners hear of it. */
  get value(): number {
    return this.cells[this.cell];
  }

  set value(value: number) {
    const changed = (this.cells[this.cell] ^ value) & 0xff;
    this.cells[this.cell] = value;
    this.tellWatchers(changed);
  }

  get hasReadEffects(): boolean {
    return this.reads.hasListeners;
  }

  get writeHooks(): number {
    return this.writing.listenerCount + this.writes.length + this.watchers.length;
  }

  /** Reads give what `compute` returns. The debugger calls it too, so it must change nothing. */
  computeWith(compute: (modifying: boolean) => number): void {
    this.compute = compute;
    this.remap();
  }

  /** For the side effects of a read by the firmware, after it has got its value. */
  onRead(listener: (modifying: boolean) => void): void {
    this.reads.listen(listener);
    this.remap();
  }

  /** Called while the old value is still stored: the moment to bring a lazy counter up to date. */
  beforeWrite(listener: (written: number) => void): void {
    this.writing.listen(listener);
    this.remap();
  }

  /** Called once the writable bits are stored; with `mask`, only if one of those has changed. It may correct `value`. */
  onWrite(listener: WriteListener, mask = ALWAYS): void {
    this.writes.push({ mask, listener });
    this.remap();
  }

  /** Called when a write or the hardware has changed a bit of `mask`; not for a reset or a restore. */
  onChange(listener: () => void, mask = 0xff, hearsRises = true): void {
    this.watchers.push({ mask, listener, hearsRises });
    this.concerned = undefined;
    this.remap();
  }

  peek(_cell?: number, modifying = false): number {
    return this.compute ? this.compute(modifying) : this.cells[this.cell];
  }

  read(cell: number, modifying: boolean): number {
    const value = this.peek(cell, modifying);
    this.reads.emit(modifying);
    return value;
  }

  write(_cell: number, written: number): void {
    const { cells, cell, writes } = this;
    const { writable } = this.description;
    this.writing.emit(written);
    const previous = cells[cell];
    cells[cell] = (previous & ~writable) | (written & writable);
    for (let index = 0; index < writes.length; index++) {
      const { mask, listener } = writes[index];
      if (mask === ALWAYS || (previous ^ cells[cell]) & mask) listener(written, previous);
    }
    this.tellWatchers(previous ^ cells[cell]);
  }

  private tellWatchers(changed: number): void {
    if (changed === 0 || this.watchers.length === 0) return;
    this.concerned ??= new Array<undefined>(0x200).fill(undefined);
    const change = (this.value & changed) === changed ? changed + 0x100 : changed;
    const listeners = (this.concerned[change] ??= this.listenersTo(change));
    for (let index = 0; index < listeners.length; index++) listeners[index]();
  }

  private listenersTo(change: number): (() => void)[] {
    return this.watchers
      .filter(({ mask, hearsRises }) => mask & change && (hearsRises || change < 0x100))
      .map(({ listener }) => listener);
  }

  private remap(): void {
    const reads = this.compute !== undefined || this.hasReadEffects;
    const writes = this.description.writable !== 0xff || this.writeHooks > 0;
    this.bus.map(this.cell, 1, this, reads, writes);
  }
}

export class LiveBit {
  private readonly cells: Uint8Array;
  private readonly cell: number;

  constructor(
    readonly register: LiveRegister,
    /** 0 for a bit that this chip lacks: it is never set. */
    readonly mask: number,
  ) {
    this.cells = register.cells;
    this.cell = register.cell;
  }

  get isSet(): boolean {
    return (this.cells[this.cell] & this.mask) !== 0;
  }

  /** The hardware's own doing, as with `LiveRegister.value`. A flag set this way requests its interrupt. */
  set(on = true): void {
    const { register, mask } = this;
    register.value = on ? register.value | mask : register.value & ~mask;
  }

  clear(): void {
    this.set(false);
  }

  /** Called when a write or the hardware has changed this bit. */
  onChange(listener: () => void): void {
    if (this.mask !== 0) this.register.onChange(listener, this.mask);
  }

  /** Called when a write or the hardware has cleared this bit, and perhaps for other changes of it. */
  onClear(listener: () => void): void {
    if (this.mask !== 0) this.register.onChange(listener, this.mask, false);
  }

  /** Called when a write by the firmware or debugger changes this bit. */
  onToggle(listener: (isSet: boolean) => void): void {
    if (this.mask !== 0) this.register.onWrite(() => listener(this.isSet), this.mask);
  }
}

/** It has the cell of SFR 00h, which no instruction reaches. */
function hiddenRegister(bits: readonly string[]): Register {
  const traits = { reserved: 0, writable: 0xff, reset: 0, cold: false } as const;
  return { name: 'the hidden flags', space: 'sfr', address: 0, group: 'Interrupts', purpose: '', bits, ...traits };
}

export class Registers {
  private readonly live = new Map<Register, LiveRegister>();
  private readonly hidden: Register | undefined;

  constructor(
    private readonly chip: Chip,
    private readonly memory: Memory,
    bus: Bus,
  ) {
    const names = new Map<number, string>();
    this.hidden = chip.hiddenFlags && hiddenRegister(chip.hiddenFlags);
    for (const register of chip.registers.concat(this.hidden ?? [])) {
      const live = new LiveRegister(register, memory, bus);
      const other = names.get(live.cell);
      if (other) throw new Error(`${other} and ${register.name} have one address in the ${chip.title}.`);
      names.set(live.cell, register.name);
      this.live.set(register, live);
    }
  }

  /** Whether the chip has a register or bit of this name. */
  has(name: string): boolean {
    return (findRegister(this.chip, name) ?? findBit(this.chip, name)) !== undefined;
  }

  find(name: string): LiveRegister | undefined {
    const register = findRegister(this.chip, name);
    return register && this.live.get(register);
  }

  get(name: string): LiveRegister {
    const register = this.find(name);
    if (!register) throw new Error(`The ${this.chip.title} has no register ${name}.`);
    return register;
  }

  bit(name: string): LiveBit {
    const bit = this.optionalBit(name);
    if (bit.mask === 0) throw new Error(`The ${this.chip.title} has no bit ${name}.`);
    return bit;
  }

  /** A bit that some chips lack. There it reads 0 and ignores changes. */
  optionalBit(name: string | undefined): LiveBit {
    const found = name === undefined ? undefined : (findBit(this.chip, name) ?? this.findHidden(name));
    return found ? new LiveBit(this.live.get(found.register)!, 1 << found.bit) : new LiveBit(this.get('ACC'), 0);
  }

  reset(cold: boolean): void {
    for (const [description, register] of this.live) {
      register.valueBeforeReset = register.value;
      if (cold || !description.cold) this.memory.cells[register.cell] = description.reset;
    }
  }

  private findHidden(name: string): { register: Register; bit: number } | undefined {
    const { hidden } = this;
    return hidden?.bits.includes(name) ? { register: hidden, bit: hidden.bits.indexOf(name) } : undefined;
  }
}

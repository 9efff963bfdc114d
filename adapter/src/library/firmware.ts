import { ACC, B, BANK, DPH, DPL, InputError, PSW, SP, formatDuration, hex } from '@probe51/emulator';
import { Expression } from '../debugger/expressions';
import { readMemory, writeInputs } from '../debugger/values/memory';
import { read, requireAvailable, type Value } from '../debugger/values/value';
import { openTarget, parseLaunchAttributes, type Target } from '../launch';
import { indexOfPart, pressInput, setInput } from '../launch/board/part-inputs';
import { parsePin } from '../launch/board/wiring';
import { addressOfPlace } from '../launch/lookups';
import { finishSaves } from '../launch/pending-saves';
import { parseDuration, parseVolts } from '../launch/quantities';
import type { Address } from '../runtime/addresses';
import { describeFault, routineAt } from '../runtime/places';
import type { CallResult, Finding, Firmware, LoadOptions, Part } from './api';

const TIMEOUT = '10s';

function bytesOf(data: ArrayLike<number>): number[] {
  const bytes = Array.from(data);
  const wrong = bytes.findIndex((byte) => !Number.isInteger(byte) || byte < 0 || byte > 0xff);
  if (wrong >= 0) throw new InputError(`${String(bytes[wrong])} is not a byte. Give whole numbers from 0 to 255.`);
  return bytes;
}

class EmulatedFirmware implements Firmware {
  private received = '';

  constructor(private readonly target: Target) {
    target.uart.listen((byte) => (this.received += String.fromCharCode(byte)));
  }

  get seconds(): number {
    return this.target.machine.scheduler.nanos / 1e9;
  }

  get cycles(): number {
    return this.target.machine.scheduler.cycles;
  }

  get findings(): Finding[] {
    return [...this.target.findings.all];
  }

  get parts(): Part[] {
    return this.target.board.parts.map(({ shown }) => shown);
  }

  runFor(duration: string): void {
    this.run(duration);
  }

  runUntil(place: string | number, timeout = TIMEOUT): void {
    const address = addressOfPlace(this.target.program, String(place), 'runUntil');
    this.runTo(address, () => true, timeout, `${place} was not reached`);
  }

  call(routine: string | number, inputs: Readonly<Record<string, number>> = {}, timeout = TIMEOUT): CallResult {
    const { machine, program } = this.target;
    const { cpu, memory } = machine;
    const { cells } = memory;
    const entry = addressOfPlace(program, String(routine), 'call');
    if (cpu.isWaiting) throw new InputError('call: the chip is asleep or in reset. Run until it executes code.');
    const [back, sp, cycles] = [cpu.pc, cells[SP], this.cycles];
    const registers = (): number[] => Array.from({ length: 8 }, (_, n) => (cells[PSW] & BANK) + n);
    const saved = [ACC, B, PSW, DPL, DPH, ...registers()].map((cell) => ({ cell, value: cells[cell] }));

    cpu.instructionAddress = back;
    cpu.call(entry);
    for (const [name, value] of Object.entries(inputs)) this.write(name, value);
    this.runTo(back, () => cells[SP] === sp, timeout, `${routine} did not return`);

    const numbered = Object.fromEntries(registers().map((cell, n) => [`R${n}`, cells[cell]]));
    const { dptr } = cpu;
    const result = { A: cells[ACC], B: cells[B], C: cells[PSW] >> 7, DPL: dptr & 0xff, DPH: dptr >> 8, DPTR: dptr };
    for (const { cell, value } of saved) cells[cell] = value;
    return { ...result, ...numbered, cycles: this.cycles - cycles } as CallResult;
  }

  read(expression: string): number {
    return Number(read(this.target, this.evaluate(expression)));
  }

  readBytes(expression: string, length?: number): Uint8Array {
    const { address, type } = this.placeOf(expression);
    const bytes = readMemory(this.target.machine, address, length ?? type.size);
    if (bytes.length === (length ?? type.size)) return bytes;
    throw new InputError(`The chip has only ${bytes.length} bytes from ${expression} on.`);
  }

  write(expression: string, value: number | ArrayLike<number>): void {
    const { target } = this;
    const inputs =
      typeof value === 'number'
        ? new Expression(String(value), target).inputsToSet(this.evaluate(expression))
        : writeInputs(target.machine, this.placeOf(expression).address, bytesOf(value));
    for (const input of inputs) target.machine.apply(input);
  }

  part(name: string): Part {
    const { parts } = this.target.board;
    return parts[indexOfPart(parts, name)].shown;
  }

  press(key: string, part?: string): void {
    this.setKey(key, true, part);
  }

  release(key: string, part?: string): void {
    this.setKey(key, false, part);
  }

  set(part: string, values: object): void {
    const { machine, board } = this.target;
    machine.apply(setInput(board.parts, indexOfPart(board.parts, part), values, machine.chip));
  }

  pin(name: string): 0 | 1 | 'z' {
    return this.target.machine.pins.level(this.netCalled(name));
  }

  drive(name: string, level: 0 | 1 | 'z' | `${number}V`): void {
    const { machine } = this.target;
    const pin = this.netCalled(name);
    if (level === 0 || level === 1 || level === 'z') machine.apply({ kind: 'pin', pin, level });
    else if (/v$/i.test(level)) machine.apply({ kind: 'volts', pin, volts: parseVolts(level) });
    else throw new InputError(`drive: ${level} is no level. Give 0, 1, 'z' or a voltage such as '1.8V'.`);
  }

  send(data: string | ArrayLike<number>): void {
    this.target.machine.apply({ kind: 'uart', bytes: bytesOf(typeof data === 'string' ? Buffer.from(data) : data) });
  }

  receive(): string {
    const { received } = this;
    this.received = '';
    return received;
  }

  close(): Promise<void> {
    return this.target.close();
  }

  private setKey(label: string, pressed: boolean, owner?: string): void {
    const { machine, board } = this.target;
    machine.apply(pressInput(board.parts, (net) => machine.pins.nameOf(net), { label: String(label), pressed, owner }));
  }

  private netCalled(name: string): number {
    const { chip, pins } = this.target.machine;
    return pins.all.find((net) => pins.nameOf(net).toLowerCase() === name.toLowerCase()) ?? parsePin(chip, name);
  }

  private evaluate(expression: string): Value {
    const value = new Expression(expression, this.target).value();
    requireAvailable(value);
    if (value.stale) throw new InputError(`The debug information cannot say for sure where ${expression} is now.`);
    return value;
  }

  private placeOf(expression: string): Value & { address: Address } {
    const value = this.evaluate(expression);
    if (!value.address) throw new InputError(`${expression} has no address. Name a variable, or one such as X:0x10.`);
    return { ...value, address: value.address };
  }

  /** Returns whether a trap ended the run. */
  private run(duration: string): boolean {
    const { machine } = this.target;
    const reason = machine.run(machine.scheduler.nanos + parseDuration(duration));
    finishSaves();
    if (reason === 'fault') throw new Error(`The firmware crashed. ${describeFault(this.target)}`);
    return reason === 'trap';
  }

  private runTo(address: number, isThere: () => boolean, timeout: string, failure: string): void {
    const { machine, program } = this.target;
    const trap = machine.traps.execute.create(isThere);
    trap.arm(address);
    try {
      if (this.run(timeout)) return;
    } finally {
      trap.dispose();
    }
    const { pc } = machine.cpu;
    const where = `${routineAt(program, pc)} (${hex(pc, 4)})`;
    throw new Error(`${failure} within ${formatDuration(parseDuration(timeout))}. The firmware is in ${where}.`);
  }
}

export async function openFirmware(program: string, options: LoadOptions): Promise<Firmware> {
  return new EmulatedFirmware(await openTarget(parseLaunchAttributes({ ...options, program })));
}

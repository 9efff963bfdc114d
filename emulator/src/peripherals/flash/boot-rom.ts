/**
 * The in-application programming calls of the boot ROM, written from their described behaviour. Follows UM10310 table
 * 110, and the P89LPC9351 data sheet, 7.30.7.
 */
import { IDATA, XDATA } from '../../core';
import { ACC, CY, PSW } from '../../cpu';
import type { FlashLayout } from '../../description';
import type { Machine } from '../../machine';
import { Signal, hexDigits } from '../../support';
import { HVA, OI, SV, UNCHANGED, type FlashController, type OperationKind } from './controller';
import type { Loader } from './loader';
import { Call, HVE, type RomCall } from './rom-calls';
import { Lock, type Security } from './security';

const ENTRY = 0xff03;
const EARLIEST_PARTS_ENTRY = 0xff00;
const VERSION = 0x01;
const KEY_CELL = IDATA + 0xff;
const KEY = 0x96;
const F0 = 0x20;
const F1 = 0x02;

const WRITING_CALLS = [Call.ProgramPage, Call.WriteConfiguration, Call.Erase];

const roms = new WeakMap<Machine, BootRom>();

/** Undefined for a chip that has none. */
export function bootRomOf(machine: Machine): Pick<BootRom, 'answered' | 'lastCall'> | undefined {
  return roms.get(machine);
}

export class BootRom {
  /** A call by the firmware has come to its end. The serial loader's own calls are left out. */
  readonly answered = new Signal<RomCall>();
  private readonly record: RomCall;
  /** The last call instruction, the loader's own included. */
  private readonly state: { caller: number };

  constructor(
    private readonly machine: Machine,
    private readonly layout: FlashLayout,
    private readonly security: Security,
    private readonly controller: FlashController,
    private readonly loader: Loader,
  ) {
    roms.set(machine, this);
    this.state = machine.state.keep('boot ROM', { caller: 0 });
    this.record = machine.state.keep<RomCall>('boot ROM call', {
      caller: 0,
      call: Call.ReadVersion,
      registers: [],
      usesXdata: false,
      outcome: 'none',
      result: 0,
    });
    machine.resets.listen(() => this.conclude('cut off', 0));
    for (const entry of [ENTRY, EARLIEST_PARTS_ENTRY]) machine.cpu.intercept(entry, () => this.enter(entry));
    controller.finished.listen((status, crc) => {
      if (controller.operation.client === 'FMCON') return;
      security.enableWrites(false);
      if (crc === undefined) return this.fail(status === HVA ? HVE : status & (OI | SV));
      for (let n = 4; n < 7; n++) this.setRegister(n, crc >> (8 * (7 - n)));
      this.succeed(crc);
    });
  }

  get lastCall(): Readonly<RomCall> | undefined {
    return this.record.outcome === 'none' ? undefined : this.record;
  }

  /** It returns at once. An operation that takes time stalls the CPU after the call, and then leaves its results. */
  private enter(entry: number): void {
    const { cpu } = this.machine;
    const call: Call = cpu.cells[ACC];
    this.state.caller = cpu.callStack.frames[0]?.from ?? entry;
    cpu.returnFromCall();
    if (!this.isCalledByLoader) this.beginRecord(call);
    if (entry !== ENTRY) {
      this.report('FF00h is the IAP entry of the earliest LPC900 parts only; on this one it is undefined. Call FF03h.');
    }
    if (WRITING_CALLS.includes(call)) {
      if (cpu.cells[KEY_CELL] !== KEY) return this.resetForMissingKey(call);
      cpu.write(KEY_CELL, 0);
    }
    this.perform(call);
  }

  private beginRecord(call: Call): void {
    const { cpu } = this.machine;
    const registers = [0, 1, 2, 3, 4, 5, 6, 7].map((n) => cpu.cells[cpu.register(n)]);
    const usesXdata = (cpu.cells[PSW] & F1) !== 0;
    Object.assign(this.record, { caller: this.state.caller, call, registers, usesXdata, outcome: 'busy' });
  }

  private conclude(outcome: RomCall['outcome'], result: number): void {
    if (this.record.outcome !== 'busy') return;
    this.answered.emit(Object.assign(this.record, { outcome, result }));
  }

  private perform(call: Call): void {
    switch (call) {
      case Call.ProgramPage:
        return this.start('erase-program', this.address, this.readPage());
      case Call.ReadVersion:
        return this.succeed(VERSION);
      case Call.WriteConfiguration:
        return this.start('configuration write', this.register(7), [this.register(5)]);
      case Call.ReadConfiguration:
        return this.succeed(this.security.readConfiguration(this.register(7)));
      case Call.Erase:
        return this.start(this.register(7) === 0 ? 'page erase' : 'sector erase', this.address);
      case Call.SectorCrc:
        return this.start('sector CRC', this.register(7) << 8);
      case Call.GlobalCrc:
        return this.start('global CRC', 0);
      case Call.ReadCode:
        return this.readCode(this.address);
      default:
        this.report(`The boot ROM has no function ${hexDigits(call)}h, so the call fails. Put 0 to 7 in ACC.`);
        return this.fail(SV);
    }
  }

  private get address(): number {
    return (this.register(4) << 8) | this.register(5);
  }

  private get isCalledByLoader(): boolean {
    return this.loader.isWholeAt(this.state.caller);
  }

  private readPage(): number[] {
    const { cpu } = this.machine;
    const { pageSize } = this.layout;
    const page = new Array<number>(pageSize).fill(UNCHANGED);
    const [count, first, buffer] = [this.register(3), this.register(5) % pageSize, this.register(7)];
    const space = cpu.cells[PSW] & F1 ? XDATA : IDATA;
    for (let n = 0; n < count; n++) page[(first + n) % pageSize] = cpu.read(space + ((buffer + n) & 0xff));
    if (first + count > pageSize) {
      this.report(
        `The ${count} bytes for ${hexDigits(this.address, 4)}h run past the end of their 64-byte page, so the last ` +
          'ones go to the start of the same page. Make one call for each page.',
      );
    }
    return page;
  }

  private readCode(address: number): void {
    const refusal = this.security.refusesSector(address, Lock.MOVCDIS);
    if (!refusal) return this.succeed(this.machine.memory.code[address]);
    this.report(`The boot ROM refused to read ${hexDigits(address, 4)}h: ${refusal}`);
    this.fail(SV);
  }

  private start(kind: OperationKind, address: number, bytes: number[] = []): void {
    const client = this.isCalledByLoader ? 'loader' : 'ROM';
    this.controller.start({ kind, address, bytes, client, startedBy: this.state.caller });
  }

  private succeed(result: number): void {
    this.setRegister(7, result);
    this.machine.cpu.cells[PSW] &= ~(CY | F0);
    this.conclude('done', result);
  }

  /** Sources differ on whether CY or F0 tells of an error, so both do. Status 0 is no error. */
  private fail(status: number): void {
    if (status === 0) return this.succeed(status);
    this.setRegister(7, status);
    this.machine.cpu.cells[PSW] |= CY | F0;
    this.conclude('failed', status);
  }

  private resetForMissingKey(call: Call): void {
    this.report(
      `IAP function ${hexDigits(call)}h was called without its key, which resets the chip. Write 96h to IDATA FFh ` +
        'before every such call, and keep the stack and variables away from that byte.',
    );
    this.conclude('no key', 0);
    this.machine.requestReset('software');
  }

  private register(n: number): number {
    const { cpu } = this.machine;
    return cpu.read(cpu.register(n));
  }

  private setRegister(n: number, value: number): void {
    const { cpu } = this.machine;
    cpu.write(cpu.register(n), value & 0xff);
  }

  private report(message: string): void {
    if (!this.isCalledByLoader) this.machine.report('flash-misuse', message, this.state.caller);
  }
}

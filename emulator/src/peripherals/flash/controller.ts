/** The flash hardware that FMCON and the boot ROM both command. The CPU stalls while it works. */
import { CODE, type Alarm } from '../../core';
import { Hold } from '../../cpu';
import type { FlashLayout } from '../../description';
import type { Machine } from '../../machine';
import { Signal, formatDuration, hexDigits } from '../../support';
import type { Supply } from '../system/supply';
import type { Wiring } from '../wiring';
import { flashCrc } from './crc';
import { Lock, type Security } from './security';

/** Status bits, as FMCON shows them. */
export const OI = 0x01;
export const SV = 0x02;
export const HVA = 0x08;

/** An entry of a page that is to stay as it is. */
export const UNCHANGED = -1;

const ERASE_NANOS = 2_000_000;
const PROGRAM_NANOS = 2_000_000;
const WRITE_LOCKS = Lock.SPEDIS | Lock.EDIS;

interface Kind {
  readonly extent: 'page' | 'sector' | 'all' | 'configuration';
  /** The security bits that forbid it. */
  readonly locks: number;
  /** Only for those that write. The others take a machine cycle a byte. */
  readonly nanos?: number;
}

const KINDS = {
  'erase-program': { extent: 'page', locks: WRITE_LOCKS, nanos: ERASE_NANOS + PROGRAM_NANOS },
  programming: { extent: 'page', locks: WRITE_LOCKS, nanos: PROGRAM_NANOS },
  'page erase': { extent: 'page', locks: WRITE_LOCKS, nanos: ERASE_NANOS },
  'sector erase': { extent: 'sector', locks: Lock.EDIS, nanos: ERASE_NANOS },
  'configuration write': { extent: 'configuration', locks: 0, nanos: ERASE_NANOS + PROGRAM_NANOS },
  'sector CRC': { extent: 'sector', locks: Lock.MOVCDIS },
  'global CRC': { extent: 'all', locks: Lock.MOVCDIS },
} satisfies Record<string, Kind>;

export type OperationKind = keyof typeof KINDS;

/** Who asks: the firmware through FMCON or the boot ROM, or the serial loader, whose host is told of any failure. */
export type Client = 'FMCON' | 'ROM' | 'loader';

export interface Operation {
  kind: OperationKind;
  /** Any address within the page or sector, or the configuration index. */
  address: number;
  /** A whole page, or the one configuration byte. */
  bytes: number[];
  client: Client;
  startedBy: number;
}

export class FlashController {
  /** With the status, and the CRC if one was asked for. A refused operation finishes at once. */
  readonly finished = new Signal<number, number | undefined>();
  /** The present or the last one; its address is the first of its extent. */
  readonly operation: Operation;
  private readonly cycle: Alarm;
  private readonly machine: Machine;

  constructor(
    wiring: Wiring,
    private readonly layout: FlashLayout,
    private readonly security: Security,
    private readonly supply: Supply,
  ) {
    const machine = (this.machine = wiring.machine);
    const { scheduler, interrupts } = machine;
    this.operation = machine.state.keep<Operation>('flash', {
      kind: 'global CRC',
      address: 0,
      bytes: [],
      client: 'FMCON',
      startedBy: 0,
    });
    this.cycle = scheduler.timeAlarm(() => this.complete());
    interrupts.requested.listen(() => {
      if (this.isBusy) this.abort(OI | HVA);
    });
    supply.changed.listen(() => {
      if (!this.isBusy || !this.writes || !supply.isTooLowToProgram) return;
      this.report(
        'was cut off when VDD fell below 2.4 V, and its data is lost. Write only while the supply will last.',
      );
      this.abort(HVA);
    });
    machine.resets.listen((cause) => {
      if (!this.isBusy) return;
      const cure = cause === 'watchdog' ? 'Feed the watchdog just before, with a timeout above 4 ms.' : 'Repeat it.';
      this.report(`was cut off by a reset (${cause}), and its data is lost. ${cure}`);
      this.cutOff();
      wiring.bit('OI').set(cause !== 'power-on');
    });
  }

  get isBusy(): boolean {
    return this.cycle.isBooked;
  }

  /** Such as `page erase at 1000h, 1.5 ms left`. */
  get progress(): string {
    return `${this.title}, ${formatDuration(this.cycle.due - this.machine.scheduler.nanos)} left`;
  }

  start(request: Operation): void {
    const { operation, machine } = this;
    Object.assign(operation, request, { bytes: [...request.bytes] });
    operation.address = this.kind.extent === 'all' ? 0 : operation.address & -this.length;
    const refusal = this.refusal;
    if (refusal) {
      this.report(`was refused, and changed nothing: ${refusal}`);
      return this.finished.emit(SV, undefined);
    }
    if (this.writes && this.supply.isTooLowToProgram) {
      this.report('was blocked, because VDD is below 2.4 V. Write earlier, while the supply is still good.');
      return this.finished.emit(HVA, undefined);
    }
    const { scheduler, chip } = machine;
    machine.cpu.hold(Hold.Flash);
    this.cycle.after(this.kind.nanos ?? Math.ceil((this.length * chip.clocksPerCycle * 1e9) / scheduler.hertz));
    if (machine.interrupts.dueCycle !== Infinity) this.abort(OI | HVA);
  }

  /** Reports a finding about the present or the last operation, whose title starts the message. */
  report(problem: string): void {
    const { client, startedBy } = this.operation;
    if (client !== 'loader') this.machine.report('flash-misuse', `The flash ${this.title} ${problem}`, startedBy);
  }

  private get kind(): Kind {
    return KINDS[this.operation.kind];
  }

  private get writes(): boolean {
    return this.kind.nanos !== undefined;
  }

  private get length(): number {
    const { pageSize, sectorSize } = this.layout;
    return { page: pageSize, sector: sectorSize, all: this.machine.chip.sizes.code, configuration: 1 }[
      this.kind.extent
    ];
  }

  private get title(): string {
    const { kind, address } = this.operation;
    if (this.kind.extent === 'all') return kind;
    return `${kind} at ${this.kind.extent === 'configuration' ? `index ${hexDigits(address)}` : hexDigits(address, 4)}h`;
  }

  private get refusal(): string | undefined {
    const { security, kind } = this;
    const { address } = this.operation;
    let refusal = this.writes ? security.refusesWrites() : undefined;
    if (kind.extent === 'configuration') return refusal ?? security.refusesConfiguration(address);
    for (let offset = 0; offset < this.length; offset += this.layout.sectorSize) {
      refusal ??= security.refusesSector(address + offset, kind.locks);
    }
    return refusal;
  }

  private complete(): void {
    const { kind, address, bytes } = this.operation;
    const { code } = this.machine.memory;
    if (kind === 'configuration write') this.security.writeConfiguration(address, bytes[0]);
    else if (kind === 'erase-program') this.change((offset) => bytes[offset]);
    else if (kind === 'programming') this.change((offset) => bytes[offset] | code[address + offset]);
    else this.erase();
    if (kind === 'sector erase') this.security.sectorErased(address);
    this.finish(0, this.writes ? undefined : flashCrc(code.subarray(address, address + this.length)));
  }

  private abort(status: number): void {
    this.cutOff();
    this.finish(status, undefined);
  }

  /** Whatever it was to erase is left erased. */
  private cutOff(): void {
    this.cycle.cancel();
    this.erase();
  }

  private erase(): void {
    const { kind } = this.operation;
    const { erasedCode } = this.machine.chip;
    if (kind === 'erase-program' || kind === 'page erase' || kind === 'sector erase') this.change(() => erasedCode);
  }

  private change(valueAt: (offset: number) => number): void {
    const { address, bytes } = this.operation;
    const { length } = this;
    for (let offset = 0; offset < length; offset++) {
      if (bytes[offset] !== UNCHANGED) this.machine.bus.program(CODE + address + offset, valueAt(offset));
    }
  }

  private finish(status: number, crc: number | undefined): void {
    this.finished.emit(status, crc);
    this.machine.cpu.release(Hold.Flash);
  }
}

/** The data EEPROM (UM10310 pp. 110-111). */
import { EEPROM, type Alarm, type LiveBit, type LiveRegister } from '../../core';
import type { Machine } from '../../machine';
import { formatDuration, hexDigits } from '../../support';
import type { Wiring } from '../wiring';
import { systemOf } from '.';
import type { Power } from './power';
import { PowerGate } from './power-gate';
import type { Supply } from './supply';

const READ_CYCLES = 3;
const WRITE_NANOS = 4_000_000;
const ROW_SIZE = 64;
const ENDURANCE = 100_000;
const ERASED = 0x00;
const EADR8 = 0x01;
const NO_DATA = -2;

/** The codes of the ECTL field. */
enum Mode {
  Byte = 0,
  Undefined = 1,
  Row = 2,
  Block = 3,
}

class Eeprom {
  private readonly state;
  private readonly control: LiveRegister;
  private readonly data: LiveRegister;
  private readonly done: LiveBit;
  private readonly blocked: LiveBit;
  private readonly disturbed: LiveBit;
  private readonly gate: PowerGate;
  private readonly reading: Alarm;
  private readonly writing: Alarm;
  private readonly machine: Machine;

  constructor(
    wiring: Wiring,
    power: Power,
    private readonly supply: Supply,
  ) {
    const machine = (this.machine = wiring.machine);
    const { scheduler, chip } = machine;
    this.state = machine.state.keep('eeprom', {
      /** The operation under way, or the last one. */
      address: 0,
      length: 0,
      value: 0,
      startedBy: 0,
      /** The interrupt level that wrote DEEDAT for the next operation. */
      dataLevel: NO_DATA,
      /** The instruction that took an old EEIF for the end of this write; -1 if none has. */
      stalePoll: -1,
      usedSinceReset: false,
      writeCounts: new Uint32Array(chip.sizes.eeprom),
    });
    this.control = wiring.register('DEECON');
    this.data = wiring.register('DEEDAT');
    this.done = wiring.bit('EEIF');
    this.blocked = wiring.optionalBit('EWERR1');
    this.disturbed = wiring.optionalBit('EWERR0');
    this.gate = new PowerGate(wiring, 'DEEPD', 'data EEPROM');
    this.reading = scheduler.tickAlarm(() => this.finishRead());
    this.writing = scheduler.timeAlarm(() => this.finishWrite());

    wiring.register('DEEADR').onWrite((low) => this.start(low));
    this.data.onWrite(() => {
      this.checkInterleaving();
      this.state.dataLevel = machine.interrupts.level;
    });
    this.gate.onToggle(() => this.abort('DEEPD was set'));
    power.changed.listen(() => {
      if (power.isDown) this.abort('The chip powered down');
    });
    supply.changed.listen(() => this.supplyChanged());
    machine.resets.listen((cause, cold) => this.reset(cause, cold));
    this.watchForMistakes();
    wiring.summarise(() => this.summary);
  }

  get writeCounts(): Readonly<Uint32Array> {
    return this.state.writeCounts;
  }

  /** The instruction that started the present or the last operation. */
  get startedBy(): number {
    return this.state.startedBy;
  }

  private get target(): string {
    const { address, length } = this.state;
    return `${hexDigits(address, 3)}h${length > 1 ? `-${hexDigits(address + length - 1, 3)}h` : ''}`;
  }

  private get summary(): string {
    if (this.gate.isOff) return 'powered down';
    if (this.reading.isBooked) return `reading ${this.target}`;
    if (!this.writing.isBooked) return this.state.dataLevel === NO_DATA ? 'ready' : 'ready, DEEADR will start a write';
    const left = formatDuration(this.writing.due - this.machine.scheduler.nanos);
    return `writing ${hexDigits(this.state.value)}h to ${this.target}, ${left} left`;
  }

  private start(low: number): void {
    const { state, control, machine } = this;
    const mode: Mode = (control.value >> 4) & 3;
    const writes = mode !== Mode.Byte || state.dataLevel !== NO_DATA;
    this.checkInterleaving();
    state.dataLevel = NO_DATA;
    if (this.gate.refusesUse()) return;
    const refusal = this.refusalOf(mode);
    if (refusal) return this.report(refusal);

    state.length = mode === Mode.Byte ? 1 : mode === Mode.Row ? ROW_SIZE : machine.chip.sizes.eeprom;
    state.address = (((control.value & EADR8) << 8) | low) & -state.length;
    state.value = this.data.value;
    state.startedBy = machine.cpu.instructionAddress;
    state.stalePoll = -1;
    state.usedSinceReset = true;
    if (!writes) return this.reading.after(READ_CYCLES * machine.scheduler.ticksPerCycle);
    if (!this.supply.isTooLowToProgram) return this.writing.after(WRITE_NANOS);
    this.blocked.set();
    this.done.set();
    this.report(
      `The write to EEPROM ${this.target} was blocked, because VDD is below 2.4 V. Save data earlier, for example ` +
        'from a brownout interrupt at a higher level.',
    );
  }

  private refusalOf(mode: Mode): string | undefined {
    if (this.reading.isBooked || this.writing.isBooked) {
      return (
        'DEEADR was written while the EEPROM was busy, so this operation is lost. Clear EEIF before each operation, ' +
        'and wait for it before the next.'
      );
    }
    if (mode === Mode.Undefined) {
      return 'ECTL = 01 in DEECON is no operation, so nothing starts. Use 00 for a byte, 10 for a row, 11 for all.';
    }
    if (mode === Mode.Block && !(this.control.value & EADR8)) {
      return 'A block fill was started with EADR8 = 0, so nothing is filled. Write 31h to DEECON for a block fill.';
    }
    return undefined;
  }

  private finishRead(): void {
    this.data.value = this.machine.bus.read(EEPROM + this.state.address, false);
    this.done.set();
  }

  private finishWrite(): void {
    const { state } = this;
    if (state.stalePoll >= 0 && this.done.isSet) {
      this.report(
        'This read found EEIF still set from earlier, so the firmware went on up to 4 ms before the EEPROM write ' +
          'was over. Clear EEIF before writing DEEADR.',
        state.stalePoll,
      );
    }
    this.store(state.value);
    this.done.set();
  }

  private store(value: number): void {
    const { address, length, writeCounts, startedBy } = this.state;
    let worn = -1;
    for (let at = address; at < address + length; at++) {
      if (++writeCounts[at] === ENDURANCE + 1) worn = at;
      this.machine.bus.program(EEPROM + at, value);
    }
    if (worn < 0) return;
    this.report(
      `EEPROM byte ${hexDigits(worn, 3)}h has been written more than 100 000 times, which is all that silicon is ` +
        'rated for. Write only when the value changes, or spread the writes.',
      startedBy,
    );
  }

  private abort(event: string, cure = 'Wait for EEIF first.'): void {
    if (!this.writing.isBooked) return;
    this.writing.cancel();
    this.store(ERASED);
    this.report(
      `${event} during the 4 ms of the write to EEPROM ${this.target}. The data is lost: undefined on silicon, ` +
        `erased here. ${cure}`,
      this.state.startedBy,
    );
  }

  private supplyChanged(): void {
    if (!this.supply.isTooLowToProgram || !this.writing.isBooked) return;
    this.abort('VDD fell below 2.4 V', 'Start writes only while the supply will last.');
    this.disturbed.set();
    this.done.set();
  }

  private reset(cause: string, cold: boolean): void {
    const { state, control } = this;
    this.reading.cancel();
    this.abort(`A reset (${cause}) came`);
    state.dataLevel = NO_DATA;
    state.usedSinceReset = false;
    if (!cold) control.value |= control.valueBeforeReset & (this.blocked.mask | this.disturbed.mask);
  }

  private checkInterleaving(): void {
    const { dataLevel } = this.state;
    if (dataLevel === NO_DATA || dataLevel >= this.machine.interrupts.level) return;
    this.report(
      'An interrupt handler uses the EEPROM between the DEEDAT and DEEADR writes of the code it interrupted, so the ' +
        'two operations mix and a wrong byte is written. Clear EA around those two writes.',
    );
  }

  private watchForMistakes(): void {
    const { state, machine, done } = this;
    this.control.onRead((modifying) => {
      if (!modifying && done.isSet && this.writing.isBooked) state.stalePoll = machine.cpu.instructionAddress;
    });
    this.data.onRead(() => {
      if (this.reading.isBooked) {
        this.report('DEEDAT was read before the EEPROM had fetched the byte, so it is an old one. Wait for EEIF.');
      } else if (this.writing.isBooked) {
        this.report(
          `DEEDAT was read while EEPROM ${this.target} is being written. Any write to DEEDAT turns the next ` +
            'operation into a write: to read, leave DEEDAT alone before writing DEEADR, and wait for EEIF.',
        );
      }
    });
    const source = machine.interrupts.sourceOf(done);
    const setByReset = (this.control.description.reset & done.mask) !== 0;
    machine.interrupts.handlerOf(source).entered.listen(() => {
      if (!setByReset || state.usedSinceReset || !done.isSet) return;
      this.report(
        'The EEPROM interrupt was taken although no operation has run: EEIF is 1 after reset. Clear it before ' +
          'enabling the interrupt.',
      );
    });
  }

  private report(message: string, pc?: number): void {
    this.machine.report('eeprom-misuse', message, pc);
  }
}

export function attachEeprom(wiring: Wiring): void {
  const system = systemOf(wiring.machine);
  system.eeprom = new Eeprom(wiring, system.power, system.supply);
}

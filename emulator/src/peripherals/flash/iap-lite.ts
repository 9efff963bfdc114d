/** Programming through FMCON, FMDATA, FMADRH and FMADRL. Follows UM10310 p. 114. */
import type { Alarm, LiveRegister } from '../../core';
import type { FlashLayout } from '../../description';
import type { Machine } from '../../machine';
import { hexDigits } from '../../support';
import type { Wiring } from '../wiring';
import { OI, SV, UNCHANGED, type FlashController, type OperationKind } from './controller';
import { CLEAR_PROTECTION, type Security } from './security';

enum Command {
  Load = 0x00,
  EraseProgram = 0x68,
  SetWriteEnable = 0x08,
  ClearWriteEnable = 0x0b,
  ClearProtection = 0x67,
  Configure = 0x6c,
  EraseAll = 0x72,
}

/** These wait for the key in FMDATA. */
const KEYED_COMMANDS = [Command.SetWriteEnable, Command.ClearWriteEnable, Command.ClearProtection];
const KEY = 0x96;

/** Like `Configure`, these are only known from in-circuit programmers. */
const PROGRAMMER_COMMANDS: Partial<Record<number, OperationKind>> = {
  0x48: 'programming',
  0x70: 'page erase',
  0x71: 'sector erase',
  0x19: 'sector CRC',
  0x1a: 'global CRC',
};

const STATUS = 0x0f;
/** How long the firmware has to look at the status of an interrupted cycle. */
const STATUS_TIMEOUT_NANOS = 100_000_000;

export class IapLite {
  private readonly state;
  private readonly control: LiveRegister;
  private readonly data: LiveRegister;
  private readonly low: LiveRegister;
  private readonly high: LiveRegister;
  private readonly unchecked: Alarm;
  private readonly machine: Machine;

  constructor(
    wiring: Wiring,
    private readonly layout: FlashLayout,
    private readonly security: Security,
    private readonly controller: FlashController,
  ) {
    const machine = (this.machine = wiring.machine);
    const { scheduler } = machine;
    const state = machine.state.keep('iap-lite', {
      command: Command.Load,
      page: new Array<number>(layout.pageSize).fill(UNCHANGED),
      /** LOAD has come since the last cycle. */
      loaded: false,
      wrapped: false,
      /** What reads of FMDATA still have to give, first to last. */
      results: [] as number[],
    });
    this.state = state;
    [this.control, this.data, this.low, this.high] = ['FMCON', 'FMDATA', 'FMADRL', 'FMADRH'].map((name) =>
      wiring.register(name),
    );
    this.unchecked = scheduler.timeAlarm(() => this.reportUnchecked());

    this.control.onWrite((command) => this.execute(command));
    this.control.onRead(() => this.unchecked.cancel());
    this.data.onWrite((value) => this.dataWritten(value));
    this.data.computeWith(() => {
      if (state.command === Command.Configure) return security.readConfiguration(this.low.value);
      return state.results[0] ?? this.data.value;
    });
    this.data.onRead(() => {
      state.results.shift();
      if (state.command === Command.Configure) this.low.value++;
    });
    this.low.onWrite(() => (state.wrapped = false));
    controller.finished.listen((status, crc) => {
      if (controller.operation.client !== 'FMCON') return;
      this.control.value |= status;
      if (crc !== undefined) state.results = [0, 8, 16, 24].map((shift) => (crc >> shift) & 0xff);
      if (status & OI) this.unchecked.after(STATUS_TIMEOUT_NANOS);
    });
    machine.resets.listen(() => {
      this.unchecked.cancel();
      state.page.fill(UNCHANGED);
      Object.assign(state, { command: Command.Load, loaded: false, wrapped: false, results: [] });
    });
  }

  get loadedBytes(): number {
    return this.state.loaded ? this.state.page.filter((byte) => byte !== UNCHANGED).length : 0;
  }

  private execute(command: Command): void {
    const { state, control } = this;
    if (this.controller.isBusy) return;
    if (this.unchecked.isBooked) this.reportUnchecked();
    control.value &= ~STATUS;
    state.command = command;
    state.results = [];
    if (command === Command.Load) {
      state.page.fill(UNCHANGED);
      state.loaded = true;
      state.wrapped = false;
    } else if (command === Command.EraseProgram) {
      if (!state.loaded) {
        this.report(
          'Erase-program was started without LOAD, so the page register still holds what it held before. Begin ' +
            'each cycle, a repeated one too, by writing 00h to FMCON.',
        );
      }
      state.loaded = false;
      this.start('erase-program', state.page);
    } else if (!KEYED_COMMANDS.includes(command)) {
      this.executeUndocumented(command);
    }
  }

  private executeUndocumented(command: Command): void {
    const kind = PROGRAMMER_COMMANDS[command];
    const outcome = kind || command === Command.Configure ? 'Silicon may refuse it' : 'It does nothing here';
    this.report(
      `${hexDigits(command)}h is no FMCON command that is documented for firmware. ${outcome}. Use LOAD (00h) and ` +
        'erase-program (68h), or call the boot ROM at FF03h.',
    );
    if (kind) this.start(kind, kind === 'programming' ? this.state.page : []);
    else if (command === Command.EraseAll) this.control.value |= SV;
  }

  private dataWritten(value: number): void {
    const { state, security } = this;
    const { command } = state;
    if (this.controller.isBusy) return;
    if (command === Command.Configure) return this.start('configuration write', [value], this.low.value++);
    if (!KEYED_COMMANDS.includes(command)) return this.loadByte(value);
    state.command = Command.Load;
    if (value !== KEY)
      this.report(`FMCON command ${hexDigits(command)}h is ignored: write the key 96h to FMDATA next.`);
    else if (command === Command.ClearProtection) this.start('configuration write', [0], CLEAR_PROTECTION);
    else security.enableWrites(command === Command.SetWriteEnable);
  }

  private loadByte(value: number): void {
    const { state, low } = this;
    const last = this.layout.pageSize - 1;
    const position = low.value & last;
    if (state.loaded && state.page[position] !== UNCHANGED) {
      this.report(
        `Position ${hexDigits(position)}h of the page register was written twice after one LOAD; on silicon the ` +
          'byte is then undefined. Write each position once, at most 64 in all, or start again with LOAD.',
      );
    } else if (state.wrapped) {
      this.report(
        'FMDATA was written past the end of the 64-byte page, so this byte goes to the start of the same page and ' +
          'not to the next. Split the data at the page boundary, with one cycle for each page.',
      );
    }
    state.page[position] = value;
    state.wrapped = position === last;
    low.value = (low.value & ~last) | ((position + 1) & last);
  }

  private start(kind: OperationKind, bytes: number[], address = (this.high.value << 8) | this.low.value): void {
    this.controller.start({ kind, address, bytes, client: 'FMCON', startedBy: this.machine.cpu.instructionAddress });
  }

  private reportUnchecked(): void {
    this.unchecked.cancel();
    this.controller.report(
      'was aborted by an interrupt, and the firmware did not read FMCON to find out, so the data is lost. Clear EA ' +
        'for the cycle, or test OI and start again from LOAD.',
    );
  }

  private report(message: string): void {
    this.machine.report('flash-misuse', message);
  }
}

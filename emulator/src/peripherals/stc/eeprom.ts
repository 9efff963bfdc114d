/**
 * STC's EEPROM: data flash behind the ISP/IAP registers. The CPU stands still while it is programmed or erased. Follows
 * STC's examples, and the chapter on the EEPROM in the STC89 and STC15 data sheets, as recalled.
 */
import { CODE, EEPROM } from '../../core';
import { Hold } from '../../cpu';
import { hexDigits } from '../../support';
import { systemOf } from '../system';
import type { Wiring } from '../wiring';

export interface StcEepromSettings {
  /** The address by which the firmware names its first byte. */
  readonly start: number;
  /** The two bytes that trigger a command. */
  readonly keys: readonly [first: number, second: number];
  /** In the IAP parts the commands work on the program's own flash, so MOVC sees what they write. */
  readonly isProgramFlash?: boolean;
  readonly programNanos: number;
  readonly eraseNanos: number;
}

enum Command {
  Idle,
  Read,
  Program,
  Erase,
}

const COMMAND_FIELD = 0x03;
const SECTOR_SIZE = 512;
const ERASED = 0xff;

export function attachStcEeprom(wiring: Wiring, settings: StcEepromSettings): void {
  const { start, keys, isProgramFlash, programNanos, eraseNanos } = settings;
  const { machine } = wiring;
  const { bus, cpu, chip, scheduler } = machine;
  const { eeprom } = machine.memory;
  const [data, high, low, command, trigger] = ['DATA', 'ADDRH', 'ADDRL', 'CMD', 'TRIG'].map((name) =>
    wiring.register(`ISP_${name}`),
  );
  const isEnabled = wiring.bit('ISPEN');
  const hasFailed = wiring.optionalBit('CMD_FAIL');
  const state = machine.state.keep('eeprom', { startedBy: 0, writeCounts: new Uint32Array(eeprom.length) });
  const done = scheduler.timeAlarm(() => cpu.release(Hold.Flash));
  const report = (message: string, cause?: string): void =>
    wiring.report('eeprom-misuse', message, undefined, { cause });
  const range = `${hexDigits(start, 4)}h to ${hexDigits(start + eeprom.length - 1, 4)}h`;
  systemOf(machine).eeprom = state;
  if (isProgramFlash) {
    for (const { address, bytes } of machine.options.segments ?? []) {
      if (address < eeprom.length) eeprom.set(bytes.subarray(0, eeprom.length - address), address);
    }
    machine.memory.code.set(eeprom);
  }

  function store(offset: number, value: number): void {
    bus.program(EEPROM + offset, value);
    if (isProgramFlash) bus.program(CODE + offset, value);
  }

  function program(offset: number): void {
    const stored = eeprom[offset] & data.value;
    if (stored !== data.value) {
      report(
        `${hexDigits(data.value)}h was programmed over ${hexDigits(eeprom[offset])}h at ${hexDigits(start + offset, 4)}h, ` +
          `which gives ${hexDigits(stored)}h: programming can only clear bits. Erase the 512-byte sector first.`,
      );
    }
    state.writeCounts[offset]++;
    store(offset, stored);
  }

  function erase(offset: number): void {
    const first = offset - (offset % SECTOR_SIZE);
    for (let at = first; at < first + SECTOR_SIZE; at++) store(at, ERASED);
  }

  function execute(wanted: Command): void {
    const address = (high.value << 8) | low.value;
    const offset = address - start;
    if (offset < 0 || offset >= eeprom.length) {
      hasFailed.set();
      const has = eeprom.length === 0 ? 'has no EEPROM' : `has its EEPROM at ${range}`;
      return report(
        `The command for ${hexDigits(address, 4)}h is ignored, since the ${chip.title} ${has}. Check ISP_ADDRH and the chip.`,
        'EEPROM address',
      );
    }
    if (wanted === Command.Read) return void (data.value = eeprom[offset]);
    state.startedBy = cpu.instructionAddress;
    if (wanted === Command.Program) program(offset);
    else erase(offset);
    cpu.hold(Hold.Flash);
    done.after(wanted === Command.Program ? programNanos : eraseNanos);
  }

  trigger.onWrite((written, previous) => {
    const wanted: Command = command.value & COMMAND_FIELD;
    if (previous !== keys[0] || written !== keys[1] || wanted === Command.Idle) return;
    if (isEnabled.isSet) execute(wanted);
    else report('The command is ignored, since ISPEN is 0. Set it before the two writes to ISP_TRIG.');
  });
  machine.resets.listen(() => done.cancel());
  wiring.summarise(() => (eeprom.length === 0 ? 'none' : `at ${range}, ${isEnabled.isSet ? 'enabled' : 'locked'}`));
}

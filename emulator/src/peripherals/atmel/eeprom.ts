/**
 * The AT89C51ED2's EEPROM, which MOVX reaches in place of the lowest XDATA while EEE is set. Follows the AT89C51RD2/ED2
 * data sheet (4235K), section 23.
 */
import { EEPROM, cellOf, type Device } from '../../core';
import { hexDigits } from '../../support';
import { systemOf } from '../system';
import type { Wiring } from '../wiring';

export interface MappedEepromSettings {
  readonly writeNanos: number;
}

export function attachMappedEeprom(wiring: Wiring, { writeNanos }: MappedEepromSettings): void {
  const { machine } = wiring;
  const { bus, cpu, chip, scheduler } = machine;
  const { eeprom } = machine.memory;
  const { EEE, EEBUSY } = wiring.bits(['EEE', 'EEBUSY']);
  const first = cellOf('xdata', 0);
  const state = machine.state.keep('eeprom', { startedBy: 0, writeCounts: new Uint32Array(eeprom.length) });
  const done = scheduler.timeAlarm(() => EEBUSY.clear());
  systemOf(machine).eeprom = state;

  const reportBusy = (cell: number, access: string, result: string): void =>
    wiring.report(
      'eeprom-misuse',
      `EEPROM byte ${hexDigits(cell - first, 4)}h was ${access} during a write, when the EEPROM is not available. ` +
        `Here ${result}. Wait until EEBUSY in EECON is 0.`,
    );
  const device: Device = {
    peek: (cell) => eeprom[cell - first],
    read(cell) {
      if (!EEBUSY.isSet) return bus.read(EEPROM + cell - first, false);
      reportBusy(cell, 'read', `it gives ${hexDigits(chip.erasedCode)}h`);
      return chip.erasedCode;
    },
    write(cell, value) {
      if (EEBUSY.isSet) return reportBusy(cell, 'written', 'the byte is lost');
      state.startedBy = cpu.instructionAddress;
      state.writeCounts[cell - first]++;
      bus.program(EEPROM + cell - first, value);
      EEBUSY.set();
      done.after(writeNanos);
    },
  };

  // The bus's map is no part of a snapshot, so it is made to follow EEE after a restore.
  const window = { isMapped: false };
  const follow = (): void => {
    if (window.isMapped === EEE.isSet) return;
    window.isMapped = EEE.isSet;
    bus.map(first, eeprom.length, EEE.isSet ? device : undefined);
  };
  EEE.onToggle(follow);
  machine.state.restored.listen(follow);
  machine.resets.listen(() => {
    done.cancel();
    follow();
  });
  wiring.summarise(() => {
    const place = EEE.isSet ? `in place of XDATA 0000h to ${hexDigits(eeprom.length - 1, 4)}h` : 'not mapped';
    return EEBUSY.isSet ? `${place}, writing` : place;
  });
}

import { formatDuration } from '../../support';
import type { LcdView } from '../views';
import { ControllerState, accessData, instruct, peekData, showScreen } from './hd44780-controller';
import { gather, maskOf, type Socket, type Viewer } from './part';

export interface Hd44780 {
  readonly type: 'hd44780';
  readonly rs: number;
  /** Without it, R/W is tied to ground. */
  readonly rw?: number;
  readonly e: number;
  /** D0 to D7, or D4 to D7. */
  readonly data: readonly number[];
  readonly columns?: number;
  readonly rows?: number;
}

const BUSY_FLAG = 0x80;

/** The display's bus. */
export function attachHd44780({ pins, now, keep, report }: Socket, part: Hd44780): Viewer<LcdView> {
  const { rs, rw, e, data, columns = 16, rows = 2 } = part;
  const state = keep({
    lcd: new ControllerState(),
    busyUntil: 0,
    /** E has risen. It is high from power-on, and its first fall is no pulse. */
    inPulse: false,
    /** The pins' levels while E was high. */
    levels: 0,
    /** The first half of a byte on the 4-bit bus, or -1. */
    firstHalf: -1,
  });
  const { lcd } = state;
  const driver = pins.createDriver();
  const used = [rs, rw ?? [], e, data].flat();
  const dataMask = maskOf(data);
  const readMask = maskOf([rw]);
  const missingLines = 8 - data.length;
  const isData = (): boolean => (state.levels & (1 << rs)) !== 0;

  function answer(): void {
    const byte = isData() ? peekData(lcd) : lcd.address | (now() < state.busyUntil ? BUSY_FLAG : 0);
    const lines = (state.firstHalf < 0 ? byte : byte << 4) >> missingLines;
    for (let bit = 0; bit < data.length; bit++) driver.set(data[bit], (lines >> bit) & 1 ? 1 : 0);
  }

  function transfer(byte: number): void {
    const isRead = (state.levels & readMask) !== 0;
    if (isRead && !isData()) return;
    if (now() < state.busyUntil) {
      report(
        'hd44780-misuse',
        `The display is still busy for ${formatDuration(state.busyUntil - now())}, so this byte is lost. Poll its ` +
          'busy flag, or wait 37 µs after each byte and 1.52 ms after Clear and Home.',
      );
    } else {
      state.busyUntil = now() + (isData() ? accessData(lcd, isRead ? undefined : byte) : instruct(lcd, byte));
    }
  }

  function endPulse(): void {
    state.inPulse = false;
    if (state.levels & readMask) driver.setMany(dataMask, 'z');
    // Data lines that are not wired read 1, through the controller's pull-ups.
    const lines = ((gather(state.levels, data) + 1) << missingLines) - 1;
    const { firstHalf } = state;
    state.firstHalf = lcd.fourBit && firstHalf < 0 ? lines & 0xf0 : -1;
    if (state.firstHalf < 0) transfer(firstHalf < 0 ? lines : firstHalf | (lines >> 4));
  }

  pins.watch(maskOf(used), (changed) => {
    if (!pins.isHigh(e)) {
      if (state.inPulse) endPulse();
      return;
    }
    state.inPulse ||= (changed & (1 << e)) !== 0;
    state.levels = pins.levels;
    if (!state.inPulse || (changed & ~dataMask) === 0) return;
    if (state.levels & readMask) answer();
    else if (changed & readMask) driver.setMany(dataMask, 'z');
  });
  return () => ({ kind: 'hd44780', pins: used, ...showScreen(lcd, columns, rows) });
}

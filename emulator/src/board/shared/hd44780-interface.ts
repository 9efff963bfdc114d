/** The HD44780 as the processor meets it: two registers and a busy flag (HD44780U data sheet, "Instructions", table 6). */
import { formatDuration } from '../../support';
import type { Socket } from '../part';
import { ControllerState, accessData, instruct, isFunctionSet, peekData, wouldChange } from './hd44780-controller';

const BUSY_FLAG = 0x80;
/** Table 6 is for a clock of 270 kHz. The fastest modules run at 350 kHz (recalled), and drivers depend on that. */
const SHORTEST_SHARE = 270 / 350;

export class Hd44780Interface {
  readonly lcd: ControllerState;
  private readonly state;

  constructor(private readonly socket: Pick<Socket, 'now' | 'keep' | 'reportMisuse'>) {
    this.lcd = socket.keep(new ControllerState());
    this.state = socket.keep({ busyUntil: 0, losesBytesUntil: 0 });
  }

  get busyUntil(): number {
    return this.state.busyUntil;
  }

  /** What a read gives. `isData` is the level of RS. */
  peek(isData: boolean): number {
    if (isData) return peekData(this.lcd);
    return this.lcd.address | (this.socket.now() < this.state.busyUntil ? BUSY_FLAG : 0);
  }

  /** Writes a byte, or with undefined ends a read. */
  transfer(isData: boolean, byte?: number): void {
    const { lcd, state } = this;
    const now = this.socket.now();
    const isLost = now < state.losesBytesUntil;
    if (isData) {
      if (isLost) this.reportLoss();
      else this.work(accessData(lcd, byte));
    } else if (byte !== undefined) {
      // Start-up code sends the halves of 33h and 32h without a pause, and each is a whole Function Set.
      if (!isLost || isFunctionSet(byte)) this.work(instruct(lcd, byte));
      else if (wouldChange(lcd, byte)) this.reportLoss();
    }
  }

  private work(nanos: number): void {
    const { state } = this;
    const now = this.socket.now();
    state.busyUntil = Math.max(state.busyUntil, now + nanos);
    state.losesBytesUntil = Math.max(state.losesBytesUntil, now + Math.floor(nanos * SHORTEST_SHARE));
  }

  private reportLoss(): void {
    this.socket.reportMisuse(
      `The display is still busy for ${formatDuration(this.state.busyUntil - this.socket.now())}, so this byte is ` +
        'lost. Poll its busy flag, or wait 37 µs after each byte and 1.52 ms after Clear and Home.',
    );
  }
}

/** Works the inputs that the firmware waits for, as a missing part or a user would, so that a trial gets further. */
import type { Input } from '@probe51/emulator';
import type { Target } from '../launch/target';
import { LINE_COUNT, best, has, linesOf, maskOf, type Line } from './lines';
import type { PinLines } from './pin-lines';
import { MILLISECOND } from './recording';

/** More reads than this in a millisecond mean that the firmware does little but wait for the pin. */
const WAITING_READS = 4;
const SHORTEST_WAIT = 10 * MILLISECOND;
/** Long enough for any debouncing. */
const PRESS = 80 * MILLISECOND;
/** From the last key on and across the rows, which makes a scan go through all of them. */
const KEY_STRIDE = 7;
/** For a program that waits for its UART. */
const TYPED = '\r1a2A0';
const REN = 4;

/** The pins of INT0 and INT1, where those are enabled. */
export function interruptPins({ machine }: Target, lines: PinLines): number {
  const enables = machine.registers.find('IE') ?? machine.registers.find('IEN0');
  const isOn = (bit: number): boolean => has(enables?.value ?? 0, bit);
  return isOn(7) ? maskOf([0, 1].filter((which) => isOn(2 * which)).map((which) => lines.named(`INT${which}`))) : 0;
}

export class Stimulator {
  private pulledLow: Line | undefined;
  private key: Input | undefined;
  private lastChange = 0;
  private turn = 0;
  private presses = 0;
  /** By line: the turn in which it was last pulled low. */
  private readonly turns = new Uint32Array(LINE_COUNT);
  private readonly keys;

  /** `taken` are the pins that belong to parts. */
  constructor(
    private readonly twin: Target,
    private readonly lines: PinLines,
    private readonly readCounts: Uint32Array,
    private readonly taken: number,
  ) {
    this.keys = twin.board.parts.flatMap(({ keys }, part) => keys.map((_, key) => ({ part, key })));
  }

  /** Call it between slices of the run. */
  act(): void {
    const { twin, readCounts, pulledLow, keys } = this;
    const { machine } = twin;
    const waited = machine.scheduler.nanos - this.lastChange;
    if (waited < SHORTEST_WAIT) return;
    const readSo = (least: number): number => maskOf(linesOf(~this.taken).filter((line) => readCounts[line] >= least));
    const awaited = readSo((WAITING_READS * waited) / MILLISECOND);
    const isStuck = pulledLow === undefined ? awaited !== 0 : awaited !== 0 && waited >= 3 * SHORTEST_WAIT;
    if (!isStuck && waited < PRESS) return;
    const inputs = awaited || readSo(1) | (interruptPins(twin, this.lines) & ~this.taken);
    this.lastChange += waited;
    readCounts.fill(0);
    if (pulledLow !== undefined || this.key) return this.release();
    this.turn++;
    if (has(machine.registers.find('SCON')?.value ?? 0, REN))
      machine.apply({ kind: 'uart', bytes: [TYPED.charCodeAt(this.turn % TYPED.length)] });
    if (keys.length > 0 && (inputs === 0 || this.turn % 2 === 0)) {
      this.key = { kind: 'press', ...keys.at(-1 - ((KEY_STRIDE * this.presses++) % keys.length))!, pressed: true };
      machine.apply(this.key);
      return;
    }
    // From the top, where a busy flag is.
    this.pulledLow = best(linesOf(inputs).reverse(), (line) => -this.turns[line]);
    if (this.pulledLow === undefined) return;
    this.turns[this.pulledLow] = this.turn;
    machine.apply({ kind: 'pin', pin: this.lines.pins[this.pulledLow], level: 0 });
  }

  private release(): void {
    const { pulledLow, key, twin } = this;
    if (pulledLow !== undefined) twin.machine.apply({ kind: 'pin', pin: this.lines.pins[pulledLow], level: 'z' });
    if (key?.kind === 'press') twin.machine.apply({ ...key, pressed: false });
    this.pulledLow = this.key = undefined;
  }
}

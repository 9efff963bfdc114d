import { TICKS_PER_CLOCK, type Alarm } from '../../core';
import { findPin } from '../../description';
import type { Machine } from '../../machine';
import type { PinRoute } from '../../peripherals/pin-route';
import type { Uart } from '../../peripherals/serial';
import type { Condition, Driver, Net } from '../../pins';
import { PollingDetector } from './polling';
import { ByteQueue } from './queue';
import type { TurnTaking } from './turn-taking';

export const DEFAULT_BAUD = 9600;
/** A slower UART has not been given its rate yet: its timer runs from 0. */
const SLOWEST_BAUD = 45;
const BREAK_BITS = 25;
/** How long a break waits behind bytes that the firmware does not take. */
const BREAK_TIMEOUT_NANOS = 100e6;
/** For this long the firmware must have sent nothing before it counts as waiting for an answer. */
const SILENT_BITS = 25;

interface Line {
  readonly route: PinRoute;
  /** Missing if the firmware receives by itself. */
  readonly uart?: Uart;
  readonly fixedBaud?: number;
}

/** The enable bits of the external interrupt on this pin, which a software UART may find start bits with. */
function interruptEnablesOf({ chip, registers }: Machine, pin: Net): Condition[] {
  const number = [0, 1, 2, 3, 4].find((candidate) => findPin(chip, `INT${candidate}`) === pin);
  return number === undefined ? [] : [registers.bit(`EX${number}`), registers.bit('EA')];
}

/** The terminal's keyboard side. It sends each byte when the firmware can take it, so nothing typed is overrun. */
export class TerminalSender {
  private readonly state;
  private readonly queue: ByteQueue;
  private readonly polling: PollingDetector;
  private readonly interruptEnables: readonly Condition[];
  private readonly drivers: ReadonlyMap<Net, Driver>;
  private readonly alarm: Alarm;

  /** `sendingTo` is told the rate of the chip's receiver for each byte. */
  constructor(
    private readonly machine: Machine,
    private readonly line: Line,
    private readonly turns: TurnTaking,
    private readonly sendingTo: (chipBaud: number) => void,
  ) {
    const { pins, scheduler } = machine;
    this.state = machine.state.keep('terminal sender', {
      /** The levels to send from bit 0 on, how many there are (0 while the line is idle), and the next of them. */
      frame: 0,
      length: 0,
      position: 0,
      start: 0,
      bitNanos: 0,
      /** The rate of the chip's receiver, 0 while it cannot receive, and the time from which that is trusted. */
      chipBaud: 0,
      dataBits: 8,
      settledAt: 0,
      /** For each break: how many bytes were typed before it. */
      breaks: [] as number[],
      breakDeadline: 0,
    });
    this.queue = new ByteQueue(machine);
    const { route, uart } = line;
    const { pin } = route;
    this.interruptEnables = interruptEnablesOf(machine, pin);
    this.polling = new PollingDetector(machine, pin, () => this.wake());
    this.alarm = scheduler.timeAlarm(() => this.advance());
    this.drivers = new Map([...new Set(route.pins)].map((place) => [place, pins.createDriver([place])]));
    this.drive(true);
    route.moved.listen((left) => {
      this.drive(true);
      this.drivers.get(left)!.set('z');
    });

    for (const enable of this.interruptEnables) enable.onChange(() => this.wake());
    uart?.changed.listen(() => this.followReceiver(uart));
    uart?.freed.listen(() => this.wake());
    machine.onInput('uart', ({ bytes, after }) => {
      if (after && bytes.length > 0) turns.expect(this.queue.taken + this.queue.length, after);
      this.queue.add(bytes);
      this.wake();
    });
    machine.onInput('uart-break', () => {
      this.state.breaks.push(this.queue.taken + this.queue.length);
      this.state.breakDeadline = scheduler.nanos + BREAK_TIMEOUT_NANOS;
      this.wake();
    });
  }

  get waiting(): number {
    return this.queue.length;
  }

  /** Looks whether something can be sent now. */
  wake(): void {
    const { state } = this;
    if (state.length === 0 && this.queue.length + state.breaks.length > 0) this.alarm.after(0);
  }

  private get bitNanos(): number {
    return 1e9 / (this.line.fixedBaud ?? (this.state.chipBaud || DEFAULT_BAUD));
  }

  /** Through a resistor, so that firmware may use the pin for something else. */
  private drive(high: boolean): void {
    this.drivers.get(this.line.route.pin)!.set(high ? 'pull-up' : 'pull-down');
  }

  /** Firmware sets a UART up in several steps, so a setting counts once it has stood for a frame. */
  private followReceiver(uart: Uart): void {
    const { state } = this;
    const { scheduler } = this.machine;
    const format = uart.isListening ? uart.format : undefined;
    const isUsable =
      format !== undefined && format.receiveBaud >= Math.min(SLOWEST_BAUD, this.line.fixedBaud ?? Infinity);
    const baud = isUsable ? format.receiveBaud : 0;
    state.dataBits = format?.dataBits ?? 8;
    if (baud === state.chipBaud) return;
    state.chipBaud = baud;
    if (baud > 0) {
      const seconds = 10 / baud + uart.ticksToNextSample / (scheduler.hertz * TICKS_PER_CLOCK);
      state.settledAt = scheduler.nanos + Math.ceil(seconds * 1e9);
    }
    this.wake();
  }

  private advance(): void {
    const { state } = this;
    if (state.position === state.length) {
      // What the firmware read of RXD during the frame does not ask for another.
      if (state.length > 0) this.polling.forget();
      state.position = state.length = 0;
      if (!this.beginNext()) return;
    }
    const level = (state.frame >> state.position) & 1;
    do state.position++;
    while (state.position < state.length && ((state.frame >> state.position) & 1) === level);
    this.alarm.at(state.start + Math.round(state.position * state.bitNanos));
    this.drive(level === 1);
  }

  /** From when on the firmware can take a byte, as things stand. */
  private readyAt(silentAt: number): number {
    const { state, line, interruptEnables } = this;
    if (this.polling.isPolling) return 0;
    if (line.uart && state.chipBaud > 0) return line.uart.hasRoom ? state.settledAt : Infinity;
    if (line.fixedBaud === undefined) return Infinity;
    // A software UART seldom receives while it sends, so it gets the time to answer each byte.
    return interruptEnables.length > 0 && interruptEnables.every(({ isSet }) => isSet) ? silentAt : Infinity;
  }

  /** Begins a frame if one is due, and otherwise books the time to look again, if there is one. */
  private beginNext(): boolean {
    const { state, queue, polling, turns } = this;
    const { nanos } = this.machine.scheduler;
    const { chipBaud, breaks } = state;
    const hasBytes = queue.length > 0;
    polling.watch(hasBytes && chipBaud === 0);
    // Firmware that measures the baud rate needs a byte before it can print its first prompt.
    const isForAutoBaud = queue.taken === 0 && polling.isPolling && this.line.uart !== undefined;
    const prompts = isForAutoBaud ? undefined : turns.promptsAt(queue.taken);
    const silentAt = turns.silentSince + Math.ceil(SILENT_BITS * this.bitNanos);
    const promptedAt = prompts === undefined ? 0 : turns.endsInOneOf(prompts) ? silentAt : Infinity;
    const dueAt = hasBytes ? Math.max(this.readyAt(silentAt), promptedAt) : Infinity;
    const isBlocked = dueAt === Infinity;
    if (breaks.length > 0 && (breaks[0] <= queue.taken || (isBlocked && nanos >= state.breakDeadline))) {
      breaks.shift();
      this.begin(1 << BREAK_BITS, BREAK_BITS + 1);
    } else if (nanos >= dueAt) {
      this.sendingTo(chipBaud);
      // A ninth bit goes out as 1, like a second stop bit.
      this.begin(0x600 | (queue.take() << 1), state.dataBits + 2);
      turns.noteSending(nanos + Math.round(state.length * state.bitNanos), prompts !== undefined);
    } else if (!isBlocked || breaks.length > 0) {
      this.alarm.at(isBlocked ? state.breakDeadline : dueAt);
    }
    return state.length > 0;
  }

  private begin(frame: number, length: number): void {
    const { state } = this;
    state.frame = frame;
    state.length = length;
    state.start = this.machine.scheduler.nanos;
    state.bitNanos = this.bitNanos;
    state.breakDeadline = state.start + Math.round(length * state.bitNanos) + BREAK_TIMEOUT_NANOS;
  }
}

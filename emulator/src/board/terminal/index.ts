import type { Machine } from '../../machine';
import { PinRoute } from '../../peripherals/pin-route';
import { serialOf, type Uart } from '../../peripherals/serial';
import { conditionOf, type Net } from '../../pins';
import { Signal } from '../../support';
import { DEFAULT_BAUD, TerminalSender } from './sender';
import { TurnTaking } from './turn-taking';

export { linesAfterPrompts } from './lines';
export { LONGEST_PROMPT } from './turn-taking';

/** Beyond this, the last bits of a frame are sampled outside their time. */
const RATE_TOLERANCE = 0.045;
const IDLE = -1;

/** The names are the chip's side. By default the terminal is on the UART's own pins, wherever a register moves them, and follows its rate. */
export interface TerminalWiring {
  readonly txd?: Net;
  readonly rxd?: Net;
  readonly baud?: number;
}

/**
 * The serial terminal on TXD and RXD. Its bytes travel on the pins; of the chip's UART it learns only how to set
 * itself up. Type at it with the `uart` and `uart-break` inputs. Create it while the machine is being built.
 */
export class Terminal {
  /** A byte has arrived from TXD. */
  readonly received = new Signal<number>();
  /** Explains, once, why the text is garbled. */
  readonly notices = new Signal<string>();
  private readonly uart: Uart;
  private readonly sender: TerminalSender;
  private readonly turns: TurnTaking;
  private readonly fixedBaud: number | undefined;
  /** Whether it listens on the UART's own TXD. */
  private readonly hearsUart: boolean;
  private readonly state;
  private readonly frameEnd;

  constructor(
    private readonly machine: Machine,
    wiring: TerminalWiring = {},
  ) {
    const { pins, scheduler } = machine;
    const [txd, rxd] = [wiring.txd ?? 'TXD', wiring.rxd ?? 'RXD'].map((place) => new PinRoute(machine, place));
    const feedsUart = rxd.pin === pins.named('RXD');
    this.hearsUart = txd.pin === pins.named('TXD');
    this.fixedBaud = wiring.baud ?? (this.hearsUart && feedsUart ? undefined : DEFAULT_BAUD);
    this.uart = serialOf(machine).uart;
    this.turns = new TurnTaking(machine, !feedsUart);
    const line = { route: rxd, uart: feedsUart ? this.uart : undefined, fixedBaud: this.fixedBaud };
    this.sender = new TerminalSender(machine, line, this.turns, (baud) => this.compareRates(baud));
    this.state = machine.state.keep('terminal', {
      /** The next bit to sample, where the start bit is 0; the position of the stop bit; the bits so far. */
      position: IDLE,
      stop: 0,
      frame: 0,
      start: 0,
      bitNanos: 0,
      hasExplained: false,
    });
    this.frameEnd = scheduler.timeAlarm(() => this.catchUp(pins.isHigh(txd.pin)), {
      leeway: () => (this.turns.awaitsOutput ? 0 : Infinity),
    });
    const hasWork = (): boolean =>
      this.fixedBaud !== undefined || !this.uart.isShiftRegister || this.state.position !== IDLE;
    txd.watch(() => this.edge(pins.isHigh(txd.pin)), {
      onlyWhile: [conditionOf(hasWork, this.uart.changed)],
      frames: { mayLag: () => !this.turns.awaitsOutput, take: (levels) => this.takeFrame(levels) },
    });
  }

  get baud(): number {
    return this.fixedBaud ?? (this.uart.transmitBaud || DEFAULT_BAUD);
  }

  /** How many typed bytes have not been sent yet. */
  get waiting(): number {
    return this.sender.waiting;
  }

  private edge(high: boolean): void {
    const { state, uart } = this;
    if (state.position !== IDLE) this.catchUp(!high);
    if (high || state.position !== IDLE) return;
    const isSending = this.hearsUart && uart.isSending;
    // Unless a rate was given, TXD is just a port pin while the UART has nothing to send.
    if (!isSending && this.fixedBaud === undefined) return;
    const chipBaud = isSending ? uart.transmitBaud : 0;
    this.compareRates(chipBaud);
    state.position = state.frame = 0;
    state.stop = (isSending ? uart.dataBits : 8) + 1;
    state.start = this.machine.scheduler.nanos;
    state.bitNanos = 1e9 / (this.fixedBaud ?? (chipBaud || DEFAULT_BAUD));
    this.frameEnd.at(this.middleOf(state.stop));
  }

  /** Ends as the edges would have left it: sampled up to the last rise. */
  private takeFrame(levels: number): boolean {
    const { state } = this;
    if (this.fixedBaud !== undefined || state.position !== IDLE) return false;
    this.edge(false);
    state.position = 32 - Math.clz32(~levels & ((1 << state.stop) - 1));
    state.frame = levels & ((1 << state.position) - 1);
    return true;
  }

  private middleOf(position: number): number {
    return this.state.start + Math.floor((position + 0.5) * this.state.bitNanos + 0.5);
  }

  /** Samples the bits up to now, during all of which TXD had this level. */
  private catchUp(high: boolean): void {
    const { state } = this;
    const { nanos } = this.machine.scheduler;
    for (; this.middleOf(state.position) <= nanos; state.position++) {
      if (high) state.frame |= 1 << state.position;
      const isGlitch = state.position === 0 && high;
      if (!isGlitch && state.position < state.stop) continue;
      state.position = IDLE;
      this.frameEnd.cancel();
      // A frame that is low to its end is a break, not a byte.
      if (!isGlitch && state.frame !== 0) this.receive((state.frame >> 1) & 0xff);
      return;
    }
  }

  private receive(byte: number): void {
    this.turns.noteReceived(byte);
    if (this.turns.awaitsOutput) this.sender.wake();
    this.received.emit(byte);
  }

  private compareRates(chipBaud: number): void {
    const { fixedBaud, state } = this;
    if (fixedBaud === undefined || chipBaud === 0 || state.hasExplained) return;
    if (Math.abs(chipBaud / fixedBaud - 1) <= RATE_TOLERANCE) return;
    state.hasExplained = true;
    this.notices.emit(
      `The terminal is set to ${fixedBaud} baud, but the chip's UART runs at ${Math.round(chipBaud)} baud, so the ` +
        "text is garbled. Check the clock and the firmware's divisor, or leave the baud setting out to follow the chip.",
    );
  }
}

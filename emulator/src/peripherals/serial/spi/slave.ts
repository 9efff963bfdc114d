import { TICKS_PER_CLOCK } from '../../../core';
import type { Machine } from '../../../machine';
import type { SpiShifter } from './shifter';

const SHORTEST_PHASE_CLOCKS = 3;

export class SpiSlave {
  private readonly state;

  constructor(
    private readonly machine: Machine,
    private readonly spi: SpiShifter,
  ) {
    this.state = machine.state.keep(`${spi.wiring.title} slave`, {
      selected: false,
      /** From the first clock edge of a byte to its last sample. */
      shifting: false,
      lastEdge: 0,
      completedWhileSelected: false,
      hasReply: false,
      unread: false,
    });
    const moved = (): void => {
      if (this.state.selected && !spi.power.isOff && machine.scheduler.isClockRunning)
        this.clocked(machine.pins.isHigh(spi.pins.SPICLK.pin));
    };
    spi.wiring.route('SPICLK').watch(moved, { onlyWhile: [spi.bits.SPEN] });
    spi.buffer.onRead(() => (this.state.unread = false));
    machine.resets.listen(() => {
      this.abort();
      this.state.hasReply = this.state.unread = false;
    });
  }

  /** With CPHA = 0 a transfer starts when SS falls. */
  get isBusy(): boolean {
    const { CPHA, SSIG } = this.spi.bits;
    return this.state.shifting || (this.state.selected && !CPHA.isSet && !SSIG.isSet);
  }

  /** Follows the settings and SS. */
  configure(): void {
    const { spi, state } = this;
    const { pins } = spi;
    pins.MOSI.set('forced-input');
    pins.SPICLK.set('forced-input');
    const selected = spi.bits.SSIG.isSet || !this.machine.pins.isHigh(pins.SS.pin);
    if (selected !== state.selected) {
      this.abort();
      spi.restart();
      state.selected = selected;
    }
    if (!state.shifting) pins.MISO.set(selected ? spi.nextBit : 'forced-input');
  }

  preload(byte: number): void {
    const { spi, state } = this;
    spi.load(byte);
    state.hasReply = true;
    if (state.selected && !spi.bits.CPHA.isSet) spi.pins.MISO.set(spi.nextBit);
  }

  abort(): void {
    const { state } = this;
    state.selected = state.shifting = state.completedWhileSelected = false;
  }

  private clocked(high: boolean): void {
    const { spi, state } = this;
    const { bits, pins } = spi;
    const { ticks } = this.machine.scheduler;
    const isLeading = high !== bits.CPOL.isSet;
    if (state.shifting && ticks - state.lastEdge < SHORTEST_PHASE_CLOCKS * TICKS_PER_CLOCK) {
      spi.report(
        'SPICLK changed less than 3 CPU clocks after its last edge. A slave can follow CCLK/6 at most, so silicon ' +
          'loses bits. Slow the master down, or use a faster CPU clock.',
      );
    }
    state.lastEdge = ticks;
    if (isLeading && !state.shifting) this.begin();
    if (isLeading === bits.CPHA.isSet) return pins.MISO.set(spi.nextBit);
    if (!state.shifting) return;
    spi.takeBit(pins.MOSI, pins.MISO);
    if (spi.count === 8) this.complete();
  }

  private begin(): void {
    const { spi, state } = this;
    state.shifting = true;
    if (state.hasReply) spi.pins.MISO.reportIfHidden();
    if (spi.bits.CPHA.isSet) return;
    if (spi.bits.SSIG.isSet) {
      spi.report(
        'The SPI was clocked as a slave with CPHA = 0 and SSIG = 1, which is undefined on silicon: that phase needs ' +
          'SS to start each byte. Clear SSIG, or set CPHA at both ends.',
      );
    } else if (state.completedWhileSelected) {
      spi.report(
        'SS stayed low between two bytes while the SPI is a slave with CPHA = 0. Silicon needs SS to start each ' +
          'byte in that phase. Have the master raise SS between bytes, or set CPHA at both ends.',
      );
    }
  }

  private complete(): void {
    const { spi, state } = this;
    if (state.unread && spi.bits.SPIF.isSet) {
      spi.report(
        'The SPI slave received a byte before the last one was read, so that one is lost, and no flag tells of it. ' +
          'Read SPDAT and clear SPIF within one byte time, or slow the master down.',
      );
    }
    state.shifting = state.hasReply = false;
    state.completedWhileSelected = state.unread = true;
    spi.complete();
  }
}

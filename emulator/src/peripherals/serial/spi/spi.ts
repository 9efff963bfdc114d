/** Follows UM10310 chapter 12. */
import type { Machine } from '../../../machine';
import { formatFrequency } from '../../../support';
import { labelOf } from '../../pin-label';
import type { Wiring } from '../../wiring';
import { clearFlagsByReading } from './flags';
import { SpiMaster, type SpiSettings } from './master';
import { SpiShifter } from './shifter';
import { SpiSlave } from './slave';

/** Chooses the SPI's role, and passes the firmware's accesses to it. */
export class Spi {
  private readonly shifter: SpiShifter;
  private readonly master: SpiMaster;
  private readonly slave: SpiSlave;
  private readonly state;
  private readonly machine: Machine;

  constructor(wiring: Wiring, settings: SpiSettings) {
    const machine = (this.machine = wiring.machine);
    const shifter = (this.shifter = new SpiShifter(wiring, settings.lacks));
    this.master = new SpiMaster(machine, shifter, settings);
    this.slave = new SpiSlave(machine, shifter);
    this.state = machine.state.keep(wiring.title, { hadModeFault: false });

    wiring.register('SPCTL').onWrite(() => {
      this.state.hadModeFault = false;
      this.configure();
    });
    const select = wiring.route('SS');
    const follow = (): void => {
      if (shifter.bits.SPEN.isSet) this.configure();
    };
    select.watch(follow, { onlyWhile: [shifter.bits.SPEN] });
    for (const pin of select.pins) machine.ports.onModeChange(pin, follow);
    shifter.power.onToggle(follow);
    shifter.buffer.onWrite((written, received) => {
      shifter.buffer.value = received;
      this.dataWritten(written);
    });
    const status = wiring.register('SPSTAT');
    if (settings.flagsCleared === 'by reading') clearFlagsByReading(shifter, status);
    status.onWrite((written, previous) => {
      if (settings.flagsCleared) return;
      status.value = previous & ~written;
      if (previous === 0 || (written & status.description.writable) !== 0) return;
      shifter.report(
        'Writing 0 to SPSTAT clears nothing, so the flag stays set. SPIF and WCOL are cleared by writing 1.',
      );
    });
    machine.resets.listen(() => (this.state.hadModeFault = false));
    wiring.summarise(() => this.summary);
  }

  private get summary(): string {
    const { SPEN, MSTR, CPOL, CPHA, DORD } = this.shifter.bits;
    if (!SPEN.isSet) return 'off';
    if (this.shifter.power.isOff) return 'powered down';
    const { SPICLK } = this.shifter.pins;
    const rate =
      formatFrequency(this.machine.scheduler.hertz / this.master.clocksPerBit) +
      (SPICLK.isHidden ? ` on ${labelOf(SPICLK)}` : '');
    const mode = (CPOL.isSet ? 2 : 0) + (CPHA.isSet ? 1 : 0);
    return `${MSTR.isSet ? `master, ${rate}` : 'slave'}, mode ${mode}, ${DORD.isSet ? 'LSB' : 'MSB'} first`;
  }

  private configure(): void {
    const { shifter, master, slave } = this;
    const { SPEN, MSTR, SSIG } = shifter.bits;
    if (SPEN.isSet && MSTR.isSet && master.heedsSelect && this.isSelected && !shifter.power.isOff) this.modeFault();
    if (!SPEN.isSet || !MSTR.isSet) master.abort();
    if (!SPEN.isSet || MSTR.isSet) slave.abort();
    if (!SPEN.isSet) return Object.values(shifter.pins).forEach((pin) => pin.set('off'));
    shifter.pins.SS.set(SSIG.isSet ? 'off' : 'input');
    (MSTR.isSet ? master : slave).configure();
  }

  private get isSelected(): boolean {
    return !this.machine.pins.isHigh(this.shifter.pins.SS.pin);
  }

  private modeFault(): void {
    const { shifter } = this;
    shifter.bits.MSTR.clear();
    const { MODF, SPEN, SPIF } = shifter.bits;
    (MODF.mask === 0 ? SPIF : MODF).set();
    if (MODF.isSet) SPEN.clear();
    this.state.hadModeFault = true;
    // Firmware that shares the bus with another master learns of this by the interrupt.
    if (shifter.bits.ESPI.isSet) return;
    shifter.report(
      'SS is low while the SPI is a master with SSIG = 0, so the hardware has cleared MSTR and ' +
        `${MODF.isSet ? 'SPEN' : 'made it a slave'}. To ` +
        'use that pin as a chip select or for anything else, set SSIG in SPCTL.',
    );
  }

  private dataWritten(byte: number): void {
    const { shifter, master, slave } = this;
    const { SPEN, MSTR, WCOL } = shifter.bits;
    if (!SPEN.isSet) return shifter.load(byte);
    if (shifter.power.refusesUse()) return;
    if (master.isBusy || slave.isBusy) {
      WCOL.set();
      const cure = MSTR.isSet || shifter.bits.CPHA.isSet ? 'Wait for SPIF, and clear it,' : 'Wait for SS to go high';
      return shifter.report(
        `SPDAT was written during a transfer, so the byte is dropped and WCOL is set. ${cure} first.`,
      );
    }
    if (MSTR.isSet) return master.send(byte);
    slave.preload(byte);
    if (!this.state.hadModeFault || this.isSelected) return;
    shifter.report(
      'SPDAT was written after SS had turned the SPI into a slave, so nothing is sent. Set MSTR again first.',
    );
  }
}

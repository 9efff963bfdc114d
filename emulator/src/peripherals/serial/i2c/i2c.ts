/** Follows UM10310 chapter 11. */
import type { Alarm } from '../../../core';
import type { Machine } from '../../../machine';
import { formatFrequency, hex } from '../../../support';
import type { Wiring } from '../../wiring';
import { watchI2cMistakes } from './checks';
import { I2cLines, Status } from './lines';
import { I2cMaster, type I2cSettings } from './master';
import { I2cShifter } from './shifter';

/** Follows the bus and the firmware's writes, and passes both on to the shifter and the master. */
export class I2c {
  private readonly lines: I2cLines;
  private readonly shifter: I2cShifter;
  private readonly master: I2cMaster;
  private readonly stretchEnd: Alarm;
  private readonly state;
  private readonly machine: Machine;

  constructor(wiring: Wiring, settings: I2cSettings) {
    const machine = (this.machine = wiring.machine);
    const { pins, scheduler } = machine;
    const lines = (this.lines = new I2cLines(wiring));
    this.shifter = new I2cShifter(machine, lines);
    this.master = new I2cMaster(machine, lines, this.shifter, settings);
    this.state = machine.state.keep('I2C', { busIsBusy: false });
    this.stretchEnd = scheduler.tickAlarm(() => lines.holdScl('stretch', false));

    const moved = (): void => {
      if (lines.bits.I2EN.isSet && !lines.power.isOff && scheduler.isClockRunning) this.busChanged();
    };
    pins.watch(lines.pins, moved, { onlyWhile: [lines.bits.I2EN] });
    wiring.register('I2CON').onWrite((_, previous) => this.controlWritten(previous));
    lines.data.onWrite(() => this.master.step === 'deciding' && this.master.takeOrders());
    lines.power.onToggle(() => this.master.chooseClock());
    machine.resets.listen(() => this.switchOff());
    wiring.summarise(() => this.summary);
    watchI2cMistakes(machine, lines, this.shifter, this.master);
  }

  private get summary(): string {
    const { lines, master } = this;
    const { I2EN, AA, GC, CRSEL } = lines.bits;
    const valueOf = (name: string): number => lines.wiring.register(name).value;
    if (!I2EN.isSet) return 'off';
    if (lines.power.isOff) return 'powered down';
    const parts = [this.state.busIsBusy ? 'bus busy' : 'bus free'];
    const hasRate = CRSEL.isSet ? master.hertz > 0 : valueOf('I2SCLL') + valueOf('I2SCLH') > 0;
    if (AA.isSet && GC.isSet) parts.unshift('general call');
    if (AA.isSet && valueOf('I2ADR') > 1) parts.unshift(`slave address ${hex(valueOf('I2ADR') >> 1)}`);
    if (hasRate) parts.unshift(`master at ${formatFrequency(master.hertz, 4)}`);
    return parts.join(', ');
  }

  private controlWritten(previous: number): void {
    const { lines, master, shifter } = this;
    const { I2EN, SI, STA, STO } = lines.bits;
    const wasPaused = (previous & SI.mask) !== 0;
    if (!wasPaused) SI.clear();
    if (!I2EN.isSet) return this.switchOff();
    if (!(previous & I2EN.mask)) lines.release();
    master.chooseClock();
    if (STA.isSet || (wasPaused && !SI.isSet)) lines.power.refusesUse();
    if (SI.isSet) return;
    lines.status.value = Status.none;
    if (master.isActive) {
      master.takeOrders();
    } else if (STO.isSet) {
      this.forgetTransfer();
      lines.setSda(true);
    } else if (wasPaused && shifter.role === 'slave') {
      shifter.prepare();
    }
    // A cycle later, so that SDA is set up before SCL rises.
    if (wasPaused && !master.isActive) this.stretchEnd.after(this.machine.scheduler.ticksPerCycle);
    this.offerBus();
  }

  private busChanged(): void {
    const { lines, shifter, master } = this;
    const { pins } = this.machine;
    const sclIsHigh = pins.isHigh(lines.scl.pin);
    const sdaIsHigh = pins.isHigh(lines.sda.pin);
    if (!pins.hasMoved(lines.scl.pin)) {
      if (sclIsHigh) this.conditionSeen(sdaIsHigh);
    } else if (sclIsHigh) {
      if (master.step !== 'stop' && master.step !== 'restart') shifter.rose(sdaIsHigh);
      master.rose();
    } else {
      const status = shifter.fell();
      master.fell(status);
      if (status !== undefined) lines.raise(status);
      const stretches = lines.bits.SI.isSet && this.state.busIsBusy && !master.isActive && status !== Status.lost;
      if (stretches) lines.holdScl('stretch', true);
    }
    this.offerBus();
  }

  /** A START or a STOP. */
  private conditionSeen(isStop: boolean): void {
    const { lines, shifter, master } = this;
    this.state.busIsBusy = !isStop;
    if (!isStop && (master.step === 'starting' || master.step === 'restart')) return;
    if (isStop && master.step === 'stop') return this.forgetTransfer();
    const isMisplaced = shifter.isInsideByte || master.isActive;
    const wasAddressed = shifter.role === 'slave';
    master.abort();
    shifter.leave();
    if (isMisplaced) lines.release();
    else if (!isStop) shifter.expectAddress('listener');
    if (isMisplaced || wasAddressed) lines.raise(isMisplaced ? Status.busError : Status.slaveStopped);
  }

  private offerBus(): void {
    const { STA, SI } = this.lines.bits;
    // Once the START is on its way, clearing STA does not call it back.
    const isWanted = STA.isSet || this.master.step === 'requested';
    this.master.request(isWanted && !SI.isSet && !this.state.busIsBusy && this.lines.areHigh);
  }

  private forgetTransfer(): void {
    this.state.busIsBusy = false;
    this.shifter.leave();
    this.master.abort();
    this.lines.bits.STO.clear();
  }

  private switchOff(): void {
    const { lines } = this;
    this.forgetTransfer();
    this.stretchEnd.cancel();
    this.master.chooseClock();
    lines.bits.SI.clear();
    lines.status.value = Status.none;
    lines.release();
  }
}

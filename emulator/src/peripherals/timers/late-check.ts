import type { Alarm } from '../../core';
import type { Machine } from '../../machine';

const GRACE_CYCLES = 1000;

/** A check for a wrong setting that leaves the firmware time to finish setting things up, in whatever order. */
export class LateCheck {
  private readonly state;
  private readonly alarm: Alarm;

  /** `report` is called if `isWrong` still holds a while after `start`, with the instruction to blame. */
  constructor(
    private readonly machine: Machine,
    name: string,
    private readonly isWrong: () => boolean,
    report: (pc: number) => void,
  ) {
    this.state = machine.state.keep(name, { pc: 0 });
    this.alarm = machine.scheduler.tickAlarm(
      () => {
        if (isWrong()) report(this.state.pc);
      },
      { keepsAlive: isWrong },
    );
    machine.resets.listen(() => this.alarm.cancel());
  }

  start(): void {
    const { cpu, scheduler } = this.machine;
    if (!this.isWrong()) return this.alarm.cancel();
    if (this.alarm.isBooked) return;
    this.state.pc = cpu.instructionAddress;
    this.alarm.after(GRACE_CYCLES * scheduler.ticksPerCycle);
  }
}

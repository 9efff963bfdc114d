import type { Machine } from '../../../machine';
import { formatFrequency, hexDigits } from '../../../support';
import { LateCheck } from '../../timers';
import { Status, type I2cLines } from './lines';
import type { Action, I2cMaster } from './master';
import type { I2cShifter } from './shifter';

const FASTEST_HERTZ = 400_000;
const SHORTEST_HALF = 4;
/** Firmware may take its time between two steps, for example to print something. */
const STALL_NANOS = 250e6;

export function watchI2cMistakes(machine: Machine, lines: I2cLines, shifter: I2cShifter, master: I2cMaster): void {
  watchStarts(machine, lines, master);
  watchOrders(machine, lines, master);
  watchStalls(machine, lines, shifter);
  lines.status.onWrite(() =>
    lines.report('I2STAT is read-only, so the write does nothing. Clear SI in I2CON to go on.'),
  );
  const checkAccess = (isShifting: boolean): void => {
    if (!isShifting) return;
    lines.report(
      'I2DAT was accessed while a byte was being shifted. On silicon it is the shift register itself, so it holds ' +
        'parts of two bytes then. Use it only while SI is set.',
    );
  };
  lines.data.onRead(() => checkAccess(shifter.isInsideByte));
  lines.data.onWrite(() => checkAccess(shifter.isInsideByte || master.step === 'byte'));
}

function watchStarts(machine: Machine, lines: I2cLines, master: I2cMaster): void {
  const { wiring } = lines;
  const { I2EN, STA, CRSEL } = lines.bits;
  const isBlocked = (): boolean =>
    lines.scl.isHidden || lines.sda.isHidden || lines.areFloating || !master.clock.isRunning;
  const check = new LateCheck(
    machine,
    'I2C start check',
    () => I2EN.isSet && (STA.isSet || master.step !== 'idle') && !lines.power.isOff && isBlocked(),
    (pc) => {
      if (lines.scl.isHidden || lines.sda.isHidden)
        return [lines.scl, lines.sda].forEach((pin) => pin.reportIfHidden(pc));
      const why = lines.areFloating
        ? 'SCL or SDA floats, so the bus never looks free. The pins are open drain: add a pullup part to each.'
        : 'CRSEL chooses timer 1 as the clock, and that is stopped. Run it in mode 2, or clear CRSEL.';
      lines.report(`The I2C START is never sent: ${why}`, pc);
    },
  );
  for (const bit of [STA, I2EN]) bit.onToggle(() => check.start());

  master.decided.listen((_, status) => {
    if (status !== Status.start) return;
    const shortest = Math.min(wiring.register('I2SCLL').value, wiring.register('I2SCLH').value);
    if (!CRSEL.isSet && shortest < SHORTEST_HALF) {
      lines.report(
        `I2SCLH or I2SCLL is ${shortest}, too short for silicon to make a clean SCL. Set both to 4 or more.`,
      );
    } else if (CRSEL.isSet && (wiring.bit('T1M0').isSet || !wiring.bit('T1M1').isSet)) {
      lines.report('CRSEL chooses timer 1 as the I2C clock, which needs it in mode 2. Set that mode, or clear CRSEL.');
    } else if (master.hertz > FASTEST_HERTZ) {
      lines.report(
        `SCL runs at ${formatFrequency(master.hertz, 4)}, but the interface is specified up to 400 kHz. ` +
          (CRSEL.isSet ? 'Lower TH1.' : 'Raise I2SCLH and I2SCLL.'),
      );
    }
  });
}

function watchOrders(machine: Machine, lines: I2cLines, master: I2cMaster): void {
  const { STA, SI } = lines.bits;
  const state = machine.state.keep('I2C orders', { staIsStale: false, hasData: false, pc: 0 });
  const check = new LateCheck(
    machine,
    'I2C orders check',
    () => master.lacksOrders,
    (pc) =>
      lines.report(
        'SI was cleared after a NACK as master receiver with neither STA nor STO set. Nothing else can follow ' +
          'there, so the bus stays held. Set STO to end the transfer.',
        pc,
      ),
  );
  STA.register.onWrite((_, previous) => {
    if (!STA.isSet) state.staIsStale = false;
    if (previous & SI.mask) state.pc = machine.cpu.instructionAddress;
    check.start();
  });
  lines.data.onWrite(() => (state.hasData = true));
  master.decided.listen((action, status) => {
    if (action === 'restart' && state.staIsStale && state.hasData) {
      lines.report(
        'STA was still set when a data byte was to go out, so a repeated START was sent instead. Hardware never ' +
          'clears STA: clear it once the START has been sent.',
        state.pc,
      );
    } else if (!isListed(action, status)) {
      const [bit, next] = [
        action === 'stop' ? 'STO' : 'STA',
        status < Status.lost ? 'Send an address' : 'Receive a byte with AA = 0',
      ];
      lines.report(
        `${bit} was set in I2C state ${hexDigits(status)}h, where silicon's response is not defined and a slave may ` +
          `be left holding SDA. ${next} first.`,
        state.pc,
      );
    }
    state.staIsStale = STA.isSet && action === 'byte';
    state.hasData = false;
  });
}

function isListed(action: Action, status: number): boolean {
  const onlyBytes: number[] = [Status.start, Status.repeatedStart, Status.readAddressSent, Status.dataReceived];
  return action === 'byte' || !onlyBytes.includes(status);
}

function watchStalls(machine: Machine, lines: I2cLines, shifter: I2cShifter): void {
  const { SI } = lines.bits;
  const stall = machine.scheduler.timeAlarm(
    () => {
      if (!SI.isSet || !lines.isSclHeld) return;
      lines.report(
        `SI has been set for a quarter of a second in I2C state ${hexDigits(lines.status.value)}h. SCL is held low ` +
          'meanwhile, which stalls the whole bus. Answer the state and clear SI.',
      );
    },
    { keepsAlive: () => false },
  );
  SI.onChange(() => {
    stall.after(SI.isSet ? STALL_NANOS : Infinity);
    if (SI.isSet && shifter.role === 'slave') for (const pin of [lines.scl, lines.sda]) pin.reportIfHidden();
  });
}

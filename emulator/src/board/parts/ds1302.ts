/** After Maxim's DS1302 data sheet: "Command Byte", "CE and Clock Control", "Data Input", "Data Output", "Burst Mode". */
import { definePart } from '../part';
import { input, output } from '../properties';
import { CLOCK_START, Calendar, problemWithTime, type TimeField } from '../shared/calendar';
import { limitClock } from '../shared/clock-limit';

const TIME_FIELDS: readonly TimeField[] = ['seconds', 'minutes', 'hours', 'date', 'month', 'weekday', 'year'];
const [CONTROL, TRICKLE_CHARGER, BURST] = [7, 8, 31];
const CLOCK_BURST_BYTES = 8;
const RAM_BYTES = 31;
const TWELVE_HOUR = 0x80;
const WRITE_PROTECT = 0x80;
/** The bits of a command, around its address. */
const [VALID, RAM, READ] = [0x80, 0x40, 0x01];

function isCharging(trickleCharger: number): boolean {
  return trickleCharger >> 4 === 0b1010;
}

export const ds1302 = definePart({
  id: 'ds1302',
  summary: 'A clock and calendar with a three-wire interface.',
  drawing: 'clock',
  properties: {
    ce: input('Chip enable, called RST in older data sheets.'),
    sclk: input('The serial clock.'),
    io: output('The data line.'),
    ...CLOCK_START,
  },
  problemWith: problemWithTime,
  attach(socket, part) {
    const { pins, now, reportMisuse } = socket;
    const { ce, sclk, io } = part;
    const calendar = new Calendar(socket, part, TWELVE_HOUR);
    const checkClock = limitClock(socket, { title: 'DS1302', ratedHertz: 2e6, toleratedHertz: 4e6 });
    const state = socket.keep({
      ram: new Uint8Array(RAM_BYTES),
      control: 0,
      trickleCharger: 0x5c,
      /** Since CE rose. */
      bits: 0,
      shift: 0,
      byteFrom: 0,
      command: 0,
      /** What a read sends over and over, or what a clock burst has received so far. */
      bytes: [] as number[],
    });
    const driver = pins.createDriver([io]);
    const address = (): number => (state.command >> 1) & BURST;
    const isCommand = (bits: number): boolean => (state.command & (VALID | READ)) === (VALID | bits);

    function answer(): number[] {
      const time = calendar.read();
      const clock = [...TIME_FIELDS.map((field) => time[field]), state.control];
      const isRam = (state.command & RAM) !== 0;
      if (address() === BURST) return isRam ? [...state.ram] : clock;
      return [(isRam ? state.ram : [...clock, state.trickleCharger])[address()] ?? 0];
    }

    function mayWrite(changesNothing = false): boolean {
      if (state.control !== WRITE_PROTECT) return true;
      if (!changesNothing)
        reportMisuse('The DS1302 is write-protected, so this write is lost. First write 00h with the command 8Eh.');
      return false;
    }

    function writeRegister(register: number, byte: number): void {
      if (register === CONTROL) state.control = byte & WRITE_PROTECT;
      else if (register === TRICKLE_CHARGER) state.trickleCharger = byte;
      else if (register < CONTROL) calendar.write(TIME_FIELDS[register], byte);
    }

    function write(byte: number, index: number): void {
      const isBurst = address() === BURST;
      if (state.command & RAM) {
        if (index < (isBurst ? RAM_BYTES : 1) && mayWrite()) state.ram[isBurst ? index : address()] = byte;
      } else if (!isBurst) {
        // Drivers turn off a charger that is off anyway without lifting the protection, and nothing is lost by that.
        const changesNothing = address() === TRICKLE_CHARGER && !isCharging(byte) && !isCharging(state.trickleCharger);
        if (index === 0 && (address() === CONTROL || mayWrite(changesNothing))) writeRegister(address(), byte);
      } else if (index < CLOCK_BURST_BYTES && state.bytes.push(byte) === CLOCK_BURST_BYTES && mayWrite()) {
        state.bytes.forEach((value, register) => writeRegister(register, value));
      }
    }

    function clockRose(): void {
      checkClock();
      if (state.bits % 8 === 0) state.byteFrom = now();
      state.shift = (state.shift >> 1) | (pins.isHigh(io) ? 0x80 : 0);
      if (++state.bits % 8 !== 0) return;
      pins.transfers.emit({ pin: io, from: state.byteFrom, to: now(), value: state.shift });
      if (state.bits === 8) {
        state.command = state.shift;
        state.bytes = isCommand(READ) ? answer() : [];
      } else if (isCommand(0)) {
        write(state.shift, state.bits / 8 - 2);
      }
    }

    /** Its high level is weak, and a bit stays on the line while SCLK is high, as drivers that read late need. */
    function sendBit(): void {
      const bit = state.bits - 8;
      driver.setBits(state.bytes[(bit >> 3) % state.bytes.length] >> (bit & 7), 'pull-up');
    }

    function endTransfer(): void {
      const { length } = state.bytes;
      if (isCommand(0) && length > 0 && length < CLOCK_BURST_BYTES) {
        reportMisuse(
          `A clock burst ended after ${length} of its 8 bytes, so the DS1302 takes none of them. Send the seven time ` +
            'registers and then the control register.',
        );
      }
      state.bits = state.command = 0;
      driver.set('z');
    }

    pins.watch([ce, sclk], () => {
      if (pins.hasMoved(ce)) endTransfer();
      else if (pins.isHigh(ce) && pins.isHigh(sclk)) clockRose();
      else if (isCommand(READ)) sendBit();
    });
    return calendar.asPart();
  },
});

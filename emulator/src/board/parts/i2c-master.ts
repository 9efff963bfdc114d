/** The other end for firmware that is an I2C slave (NXP UM10204, section 3.1, as recalled). */
import { formatDuration } from '../../support';
import { definePart } from '../part';
import { frequency, integer, output, withDefault } from '../properties';
import { TRANSFER_COMMANDS, TransferQueue, type Exchange } from '../shared/transfer-queue';

/** I2C sets no limit to clock stretching, but a slave that takes this long has forgotten to let go. */
const TIMEOUT_NANOS = 100_000_000;
const ADDRESS = integer("The slave's 7-bit address.", 0, 0x7f);

interface Request {
  readonly address: number;
  readonly write: readonly number[];
  readonly read: number;
}

interface Outcome extends Exchange {
  readonly address: number;
  result: 'ok' | 'address not acknowledged' | 'data not acknowledged' | 'arbitration lost';
}

/** The parts of a transfer. Each but START and STOP is a byte and its acknowledge bit. */
type Stage = 'start' | 'address' | 'write' | 'read' | 'stop';
/** Within one pulse of the clock: what is done next. `rise` and `bus-free` wait for the lines, and the others for time. */
type Step = 'idle' | 'bus-free' | 'set-data' | 'release-clock' | 'rise' | 'end-pulse' | 'after-condition';

interface State {
  address: number;
  /** Between anyone's START and STOP. */
  isBusTaken: boolean;
  stage: Stage;
  step: Step;
  isReading: boolean;
  /** The nine bits to send, highest first, those that have come back, and how many. */
  sending: number;
  received: number;
  bits: number;
  outcome: Outcome;
}

export const i2cMaster = definePart({
  id: 'i2c-master',
  title: 'I2C master',
  summary: 'An I2C master, for testing firmware that is a slave.',
  drawing: 'bus-master',
  properties: {
    scl: output('The I2C clock.'),
    sda: output('The I2C data line.'),
    address: ADDRESS,
    frequency: withDefault(100_000, frequency('Its clock.')),
  },
  commands: { address: ADDRESS, ...TRANSFER_COMMANDS },
  attach(socket, part) {
    const { pins } = socket;
    const { scl, sda } = part;
    const quarter = Math.max(1, Math.round(2.5e8 / part.frequency));
    const state = socket.keep<State>({
      address: part.address,
      isBusTaken: false,
      stage: 'start',
      step: 'idle',
      isReading: false,
      sending: 0,
      received: 0,
      bits: 0,
      outcome: { address: 0, written: [], read: [], result: 'ok' },
    });
    const [clock, data] = [scl, sda].map((net) => pins.createDriver([net]));
    for (const line of [clock, data]) line.set('pull-up');
    const alarm = socket.alarm(takeStep);
    const queue = new TransferQueue<Request, Outcome>(socket, () => {
      const { address, write, read } = queue.current;
      state.outcome = { address, written: [], read: [], result: 'ok' };
      state.isReading = write.length === 0 && read > 0;
      awaitLines('bus-free');
    });

    function after(quarters: number, step: Step): void {
      state.step = step;
      alarm.after(quarters * quarter);
    }

    function awaitLines(step: 'rise' | 'bus-free'): void {
      state.step = step;
      alarm.after(TIMEOUT_NANOS);
      followLines();
    }

    function begin(stage: Stage, byte = 0xff, acknowledge = 1): void {
      state.stage = stage;
      state.sending = stage === 'stop' ? 0 : (byte << 1) | acknowledge;
      state.received = state.bits = 0;
      after(1, 'set-data');
    }

    function endByte(): void {
      const { stage, outcome, received } = state;
      const { write, read } = queue.current;
      if (stage === 'write') outcome.written.push(received >> 1);
      if (stage === 'read') outcome.read.push(received >> 1);
      else if (received & 1)
        outcome.result = stage === 'address' ? 'address not acknowledged' : 'data not acknowledged';

      const unread = read - outcome.read.length;
      if (outcome.result !== 'ok') return begin('stop');
      if (outcome.written.length < write.length) return begin('write', write[outcome.written.length]);
      if (unread === 0) return begin('stop');
      if (state.isReading) return begin('read', 0xff, unread === 1 ? 1 : 0);
      state.isReading = true;
      begin('start');
    }

    const bitToSend = (): number => (state.sending >> (8 - state.bits)) & 1;

    function finish(): void {
      state.step = 'idle';
      alarm.cancel();
      queue.finish(state.outcome);
    }

    function clockRose(): void {
      const { stage, bits } = state;
      const bit = Number(pins.isHigh(sda));
      const isOwnBit = stage === 'read' ? bits === 8 : bits < 8;
      state.received = (state.received << 1) | bit;
      if (!isOwnBit || bit >= bitToSend()) return after(2, 'end-pulse');
      state.outcome.result = 'arbitration lost';
      finish();
    }

    function endPulse(): void {
      const { stage } = state;
      if (stage === 'start' || stage === 'stop') {
        after(2, 'after-condition');
        return data.set(stage === 'start' ? 0 : 'pull-up');
      }
      if (++state.bits < 9) after(1, 'set-data');
      else endByte();
      clock.set(0);
    }

    function takeStep(): void {
      switch (state.step) {
        case 'set-data':
          after(1, 'release-clock');
          return data.setBits(bitToSend(), 'pull-up');
        case 'release-clock':
          clock.set('pull-up');
          return awaitLines('rise');
        case 'end-pulse':
          return endPulse();
        case 'after-condition':
          if (state.stage === 'stop') return finish();
          begin('address', (queue.current.address << 1) | Number(state.isReading));
          return clock.set(0);
        default:
          socket.reportMisuse(
            `The I2C master has waited ${formatDuration(TIMEOUT_NANOS)} for ` +
              `${pins.isHigh(scl) ? 'the bus to be free' : 'SCL to rise'}. The firmware must let go of the lines; ` +
              'on an LPC900, by clearing SI.',
          );
      }
    }

    function followLines(): void {
      if (!pins.isHigh(scl)) return;
      if (state.step === 'rise') return clockRose();
      if (state.step !== 'bus-free' || state.isBusTaken || !pins.isHigh(sda)) return;
      state.stage = 'start';
      after(2, 'end-pulse');
    }

    pins.watch([scl, sda], () => {
      if (pins.isHigh(scl) && !pins.hasMoved(scl)) state.isBusTaken = !pins.isHigh(sda);
      followLines();
    });
    socket.onSet(({ address = state.address, write = [], read = 0 }) => {
      state.address = address;
      queue.add({ address, write: [...write], read });
    });
    return queue.asPart();
  },
});

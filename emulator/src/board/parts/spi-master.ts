/** The other end for firmware that is an SPI slave. It has the four usual modes, and follows no one document. */
import { NOT_CONNECTED } from '../../pins';
import { definePart } from '../part';
import { choice, duration, flag, frequency, input, integer, output, withDefault } from '../properties';
import { TRANSFER_COMMANDS, TransferQueue, type Exchange } from '../shared/transfer-queue';

const EDGES_OF_A_BYTE = 16;
/** What it sends while it only reads. */
const FILLER = 0xff;

export const spiMaster = definePart({
  id: 'spi-master',
  title: 'SPI master',
  summary: 'An SPI master, for testing firmware that is a slave.',
  drawing: 'bus-master',
  properties: {
    sck: output('The clock.'),
    mosi: withDefault(NOT_CONNECTED, output('Its data output.')),
    miso: withDefault(NOT_CONNECTED, input('Its data input.')),
    cs: withDefault(NOT_CONNECTED, output("The slave's select line, active low.")),
    mode: withDefault(0, integer('Twice CPOL, plus CPHA.', 0, 3)),
    lsbFirst: withDefault(false, flag('Whether the lowest bit goes first.')),
    frequency: withDefault(100_000, frequency('Its clock.')),
    gap: withDefault(50_000, duration('The pause after each byte, in which the slave can load the next.')),
    select: withDefault(
      'transfer',
      choice('Whether "cs" stays low for a transfer, or rises after each byte.', ['transfer', 'byte']),
    ),
  },
  commands: TRANSFER_COMMANDS,
  attach(socket, part) {
    const { pins } = socket;
    const half = Math.max(1, Math.round(5e8 / part.frequency));
    const [polarity, phase] = [part.mode >> 1, part.mode & 1];
    /** `edges` counts those of the byte under way, and goes on through the steps after it. */
    const state = socket.keep({ edges: 0, received: 0, read: [] as number[] });
    const [clock, data, select] = [part.sck, part.mosi, part.cs].map((net) => pins.createDriver([net]));
    const queue = new TransferQueue<number[], Exchange>(socket, beginByte);
    const alarm = socket.alarm(() => {
      const edge = state.edges++;
      if (edge < EDGES_OF_A_BYTE) moveClock(edge);
      else if (edge === EDGES_OF_A_BYTE) endByte();
      else if (state.read.length < queue.current.length) beginByte();
      else queue.finish({ written: queue.current, read: state.read.splice(0) });
    });
    const placeOf = (index: number): number => (part.lsbFirst ? index : 7 - index);
    const sendBit = (index: number): void => data.setBits(queue.current[state.read.length] >> placeOf(index));

    function beginByte(): void {
      state.edges = state.received = 0;
      alarm.after(half);
      select.set(0);
      if (phase === 0) sendBit(0);
    }

    function moveClock(edge: number): void {
      const isSampling = edge % 2 === phase;
      if (isSampling && pins.isHigh(part.miso)) state.received |= 1 << placeOf(edge >> 1);
      alarm.after(half);
      clock.setBits(polarity ^ (edge + 1));
      if (!isSampling && edge + 1 < EDGES_OF_A_BYTE) sendBit((edge + 1) >> 1);
    }

    function endByte(): void {
      const isLast = state.read.push(state.received) === queue.current.length;
      alarm.after(Math.max(half, part.gap));
      if (isLast || part.select === 'byte') select.set(1);
    }

    select.set(1);
    data.set(1);
    clock.setBits(polarity);
    socket.onSet(({ write = [], read = 0 }) => {
      if (write.length + read > 0) queue.add([...write, ...Array<number>(read).fill(FILLER)]);
    });
    return queue.asPart();
  },
});

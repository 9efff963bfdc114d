/** After National's ADC0808/ADC0809 data sheet, "Functional Description" and "Timing Diagram", as recalled. */
import { NOT_CONNECTED, VCC } from '../../pins';
import { definePart } from '../part';
import { frequency, input, inputs, optional, output, outputs, withDefault } from '../properties';
import { AnalogInputs, channelProperties, codeOf } from '../shared/analog-inputs';
import { OutputLatch } from '../shared/output-latch';

const CONVERSION_CLOCKS = 64;
/** Ten conversions at the slowest clock that the data sheet allows, 10 kHz. */
const TIMEOUT_NANOS = 64_000_000;

export const adc0808 = definePart({
  id: 'adc0808',
  types: ['adc0808', 'adc0809'],
  summary: 'An 8-bit analog-to-digital converter with eight inputs and a parallel bus.',
  drawing: 'converter',
  properties: {
    data: outputs('The result from its lowest bit up, or a port.', { least: 8, most: 8 }),
    start: input('A high pulse starts a conversion.'),
    address: withDefault([], inputs('ADD A, B and C, which choose the input. Default: IN0.', { least: 1, most: 3 })),
    ale: optional(input('A high pulse latches the address. Default: tied to START.')),
    oe: withDefault(VCC, input('While it is high, the result is on the bus.')),
    eoc: withDefault(NOT_CONNECTED, output('It is low during a conversion.')),
    clock: optional(input('The clock input, if the firmware drives it.')),
    frequency: withDefault(640_000, frequency('The clock, if "clock" is not wired.')),
    ...channelProperties('IN', [0, 1, 2, 3, 4, 5, 6, 7]),
  },
  attach(socket, part) {
    const { pins } = socket;
    const { start, address, ale = start, oe, clock } = part;
    /** START is high from power-on. Its first fall converts too, but says nothing of which channels are in use. */
    const state = socket.keep({ channel: 0, clocks: 0, hasRisen: false });
    const analog = new AnalogInputs(socket, part, 8);
    const latch = new OutputLatch(socket, part.data, 'After the pulse on START, wait until EOC is high.');
    const wiredBits = address.reduce((mask, net, bit) => mask | (net === NOT_CONNECTED ? 0 : 1 << bit), 0);
    const endOfConversion = pins.createDriver([part.eoc]);

    function finish(): void {
      alarm.cancel();
      latch.finish();
      endOfConversion.set(1);
    }

    const alarm = socket.alarm(() => {
      if (clock === undefined) return finish();
      if (state.clocks > 0) return;
      socket.reportMisuse(
        'The converter gets no clock, so this conversion never ends. Toggle its CLOCK pin, or leave "clock" out of ' +
          'the board file if the board has an oscillator for it.',
      );
    });

    function startMoved(): void {
      endOfConversion.set(0);
      if (pins.isHigh(start)) {
        state.hasRisen = true;
        latch.abandon();
        alarm.cancel();
      } else {
        const volts = state.hasRisen ? analog.sample(state.channel) : analog.volts[state.channel];
        latch.begin(codeOf(volts, analog.reference));
        state.clocks = 0;
        alarm.after(clock === undefined ? Math.round((CONVERSION_CLOCKS * 1e9) / part.frequency) : TIMEOUT_NANOS);
      }
    }

    function followLevels(): void {
      if (pins.isHigh(ale)) state.channel = pins.read(address) & wiredBits;
      latch.enable(pins.isHigh(oe));
    }

    endOfConversion.set(1);
    followLevels();
    pins.watch([start, ale, oe, ...address], () => {
      followLevels();
      // What the pins do while the board is being powered is no pulse.
      if (pins.hasMoved(start) && socket.now() > 0) startMoved();
    });
    if (clock !== undefined)
      pins.watch(
        [clock],
        () => latch.isConverting && pins.isHigh(clock) && ++state.clocks === CONVERSION_CLOCKS && finish(),
      );
    return {
      shows: () => ({ volts: analog.volts, channel: state.channel, code: latch.code }),
      drawn: () => ({ channel: `IN${state.channel}`, code: latch.code, isConverting: latch.isConverting }),
      idleControls: analog.idleControls,
    };
  },
});

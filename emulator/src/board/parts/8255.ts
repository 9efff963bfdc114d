import { GND } from '../../pins';
import { ADDRESS_MASK, ALL_LINES, busRegisters } from '../address-decoding';
import { attachBusDevice } from '../bus/devices';
import { definePart } from '../part';
import { address, input, integer, outputs, withDefault } from '../properties';
import { EIGHT_LINES } from '../shared/logic-family';
import { A_OUT, CONTROL, PORT_A, PORT_B, PORT_C, modeOf, type Handshake } from '../shared/ppi-modes';
import { readPort } from '../shared/read-port';

const ALL_INPUTS = 0x9b;
const MODE_SET = 0x80;
const PORTS = [PORT_A, PORT_B, PORT_C];

/** Intel's 82C55A data sheet, "Operational description". */
export const ppi8255 = definePart({
  id: '8255',
  typeOf: (spelling) => (/^[a-z]{0,3}82c?55a?c?(?:-\d)?$/.test(spelling) ? '8255' : undefined),
  summary: 'Three ports of eight lines on the external bus.',
  drawing: '8255',
  properties: {
    address: address('That of port A. Ports B and C and the control register follow.'),
    step: withDefault(
      1,
      integer('From one register to the next: 256 if its A0 and A1 are on P2.0 and P2.1.', 1, 0x4000),
    ),
    mask: ADDRESS_MASK,
    portA: withDefault([], outputs('PA0 to PA7, or one name for all eight.', EIGHT_LINES)),
    portB: withDefault([], outputs('PB0 to PB7, or one name for all eight.', EIGHT_LINES)),
    portC: withDefault([], outputs('PC0 to PC7, or one name for all eight.', EIGHT_LINES)),
    reset: withDefault(GND, input('Keeps all lines inputs while it is high.')),
  },
  problemWith: ({ address, step }) =>
    address + CONTROL * step > ALL_LINES
      ? 'its control register would lie past 0xFFFF. Give the "address" of port A.'
      : undefined,
  busRegisters({ address, step, mask }) {
    const addresses = [...PORTS, CONTROL].map((register) => address + register * step);
    return busRegisters({ read: addresses, write: addresses }, mask);
  },
  attach(socket, part) {
    const { pins, keep } = socket;
    const ports = [part.portA, part.portB, part.portC];
    const drivers = ports.map((nets) => pins.createDriver(nets));
    /** `buffers` are the bytes that were strobed in. `full` has the flags of the handshakes, at their lines of port C. */
    const state = keep({ control: ALL_INPUTS, latches: [0, 0, 0], buffers: [0, 0], full: 0 });
    const linesOf = (port: number): number => readPort(pins, ports[port]);
    const isStrobed = ({ strobe }: Handshake): boolean => (linesOf(PORT_C) & strobe) === 0;
    const handshakeOf = (port: number, isInput: boolean): Handshake | undefined =>
      modeOf(state.control).handshakes.find((handshake) => handshake.port === port && handshake.isInput === isInput);

    /** Which lines of a port it drives, and to what. */
    function driveOf(port: number): { lines: number; levels: number } {
      const { outputs, handshakes, isBidirectional } = modeOf(state.control);
      let lines = port === PORT_A && isBidirectional && isStrobed(A_OUT) ? 0xff : outputs[port];
      let levels = state.latches[port] & lines;
      for (const handshake of port === PORT_C ? handshakes : []) {
        const { strobe, full, interrupt } = handshake;
        lines |= full | interrupt;
        // IBF and /OBF are both high when it is the processor's turn.
        if (((state.full & full) !== 0) !== handshake.isInput) continue;
        levels |= full | (state.latches[PORT_C] & strobe && !isStrobed(handshake) ? interrupt : 0);
      }
      return { lines, levels };
    }

    function levelsOf(port: number): number {
      const { lines, levels } = driveOf(port);
      return levels | (linesOf(port) & ~lines);
    }

    function update(): void {
      for (const handshake of modeOf(state.control).handshakes.filter(isStrobed)) {
        const { port, isInput, full } = handshake;
        state.full = isInput ? state.full | full : state.full & ~full;
        if (isInput) state.buffers[port] = linesOf(port);
      }
      for (const port of PORTS) {
        const { lines, levels } = driveOf(port);
        drivers[port].setEach((line) => ((lines >> line) & 1 ? ((levels >> line) & 1 ? 1 : 0) : 'z'));
      }
    }

    function peek(register: number): number {
      if (register === CONTROL) return state.control;
      if (register !== PORT_C) return handshakeOf(register, true) ? state.buffers[register] : levelsOf(register);
      // In place of each strobe, the status has its interrupt enable.
      const strobes = modeOf(state.control).handshakes.reduce((lines, { strobe }) => lines | strobe, 0);
      return (levelsOf(PORT_C) & ~strobes) | (state.latches[PORT_C] & strobes);
    }

    function setMode(control: number): void {
      state.control = control;
      state.full = 0;
      state.latches.fill(0);
    }

    function write(register: number, value: number): void {
      const { latches } = state;
      if (pins.isHigh(part.reset)) return;
      if (register !== CONTROL) {
        const kept = register === PORT_C ? modeOf(state.control).taken : 0;
        latches[register] = (latches[register] & kept) | (value & ~kept);
        state.full |= handshakeOf(register, false)?.full ?? 0;
      } else if (value & MODE_SET) {
        setMode(value);
      } else {
        const line = 1 << ((value >> 1) & 7);
        latches[PORT_C] = value & 1 ? latches[PORT_C] | line : latches[PORT_C] & ~line;
      }
      update();
    }

    function afterRead(register: number): void {
      const handshake = handshakeOf(register, true);
      if (!handshake) return;
      state.full &= ~handshake.full;
      update();
    }

    attachBusDevice(socket, this.busRegisters!(part), { peek, write, afterRead });
    pins.watch(ports.flat(), () => {
      if (modeOf(state.control).taken !== 0) update();
    });
    pins.watch([part.reset], () => {
      setMode(ALL_INPUTS);
      update();
    });
    return {
      shows: () => ({
        portA: levelsOf(PORT_A),
        portB: levelsOf(PORT_B),
        portC: levelsOf(PORT_C),
        control: state.control,
      }),
      drawn: () => ({ ports: PORTS.map((port) => ({ levels: levelsOf(port), outputs: driveOf(port).lines })) }),
    };
  },
});

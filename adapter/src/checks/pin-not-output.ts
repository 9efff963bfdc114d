import { decode, pinName, portOf, type LiveRegister, type Machine } from '@probe51/emulator';
import { operandsOfKind } from './code-map';
import type { CheckContext } from './context';

/**
 * Setting a latch before its mode is right, and may take a write to the port and then one to the bit. So a finding
 * takes two changes by bit instructions, or three of any kind.
 */
const WEIGHT = { bit: 3, byte: 2, enough: 6 };

function adviceFor({ chip }: Machine, pin: number): string {
  const { inputOnly = 0, modes = [] } = portOf(chip, pin);
  const bit = pin & 7;
  return inputOnly & (1 << bit)
    ? 'can only ever be an input, so silicon shows nothing on it. Use another pin.'
    : `is input-only${chip.flash ? ', as all pins are after reset' : ''}, so silicon shows nothing on it. Give it an output mode first: ` +
        `clear bit ${bit} of ${modes[0]}, and for push-pull also set bit ${bit} of ${modes[1]}.`;
}

/** Reports a pin whose latch keeps changing while the pin is input-only. */
export function checkToggledInputs({ machine }: CheckContext): void {
  const { chip, cpu, memory, ports, registers } = machine;
  if (!chip.gpio.some(({ modes }) => modes)) return;
  const weights = machine.state.keep('toggled inputs', new Uint8Array(64));
  machine.resets.listen(() => weights.fill(0));

  /** What the present instruction counts for; 0 if it may be meant for the port's outputs, or the debugger wrote. */
  const weigh = (latch: LiveRegister, outputs: number): number => {
    const decoded = decode(memory.code, cpu.instructionAddress);
    const { address } = latch.description;
    if (!decoded) return 0;
    if (operandsOfKind(decoded, 'bit').some((bit) => (bit & 0xf8) === address)) return WEIGHT.bit;
    if (!operandsOfKind(decoded, 'direct').includes(address)) return 0;
    const isMasked = /^(ANL|ORL|XRL) direct,#/.test(decoded.instruction.syntax);
    return isMasked || outputs === 0 ? WEIGHT.byte : 0;
  };

  for (const { number: port, latch: name, modes = [] } of chip.gpio) {
    const latch = registers.get(name);
    const first = 8 * port;
    const { present } = ports.stateOf(port);
    const inputs = (): number => ports.stateOf(port).inputOnly;
    ports.inputLatchesChanged.listen((written, bits) => {
      const changed = written === port ? bits & present : 0;
      if (changed === 0 || (changed & ~inputs()) !== 0) return;
      const weight = weigh(latch, present & ~inputs());
      for (let pin = first; weight > 0 && pin < first + 8; pin++) {
        if ((changed & (1 << (pin - first))) === 0) continue;
        weights[pin] = Math.min(weights[pin] + weight, WEIGHT.enough);
        if (weights[pin] < WEIGHT.enough) continue;
        machine.report('pin-not-output', `${pinName(pin)} is being toggled, but it ${adviceFor(machine, pin)}`);
        return;
      }
    });
    for (const mode of modes) {
      registers.get(mode).onWrite(() => {
        for (let bit = 0; bit < 8; bit++) if ((inputs() & (1 << bit)) === 0) weights[first + bit] = 0;
      });
    }
  }
}

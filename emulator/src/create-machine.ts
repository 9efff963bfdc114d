import { Machine, type MachineOptions } from './machine';
import { attachPeripherals } from './peripherals/kinds';
import { reportStuckInterrupts } from './peripherals/stuck-interrupts';
import { Translator } from './translator/translator';

/** A chip with all its peripherals, just powered on. `attachBoard` adds what must be there before that. */
export function createMachine(options: MachineOptions, attachBoard?: (machine: Machine) => void): Machine {
  const machine = new Machine(options);
  attachPeripherals(machine);
  reportStuckInterrupts(machine);
  attachBoard?.(machine);
  if ((options.accelerate ?? true) && machine.memory.shared) machine.cpu.accelerator = new Translator(machine);
  machine.apply({ kind: 'reset', cause: 'power-on' });
  return machine;
}

import type { MachineCore } from '../core/machine-core';
import { DPL } from './core-registers';
import type { Cpu } from './cpu';

/** The second data pointer: either at addresses of its own, or hidden behind DPL and DPH. */
export function attachDataPointers(machine: MachineCore & { readonly cpu: Cpu }): void {
  const { chip, cpu, registers } = machine;
  if (!chip.secondDataPointer) return;
  const { low } = chip.secondDataPointer;
  const select = registers.bit(chip.secondDataPointer.select);
  if (low !== undefined) {
    const second = registers.get(low);
    select.onToggle((isSet) => (cpu.dptrCell = isSet ? second.cell : DPL));
    return;
  }
  const state = machine.state.keep('hidden data pointer', { value: 0 });
  select.onToggle(() => ([cpu.dptr, state.value] = [state.value, cpu.dptr]));
  machine.resets.listen(() => (state.value = 0));
}

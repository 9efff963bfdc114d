import type { Machine } from '../core/machine';
import { DPL } from './core-registers';

/** The second data pointer: either at addresses of its own, or hidden behind DPL and DPH. */
export function attachDataPointers(machine: Machine): void {
  const { cpu, registers } = machine;
  const select = registers.optionalBit('DPS');
  const second = registers.find('DP1L');
  if (second) {
    select.onToggle((isSet) => (cpu.dptrCell = isSet ? second.cell : DPL));
    return;
  }
  const state = machine.state.keep('hidden data pointer', { value: 0 });
  select.onToggle(() => ([cpu.dptr, state.value] = [state.value, cpu.dptr]));
  machine.resets.listen(() => (state.value = 0));
}

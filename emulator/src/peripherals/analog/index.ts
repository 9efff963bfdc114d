import type { Machine } from '../../core';

export function attachAnalog(machine: Machine): void {
  void machine;
}

import type { Machine } from '../../core';

export function attachSystem(machine: Machine): void {
  void machine;
}

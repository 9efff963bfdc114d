import type { Machine } from '../../core';

export function attachTimers(machine: Machine): void {
  void machine;
}

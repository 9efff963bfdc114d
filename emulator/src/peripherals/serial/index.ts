import type { Machine } from '../../core';

export function attachSerial(machine: Machine): void {
  void machine;
}

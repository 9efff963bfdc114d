import type { Machine } from '../../machine';
import type { Wiring } from '../wiring';
import type { ClockSettings } from './clocks';
import { System } from './system';

export type { PowerMode } from './power';
export { PowerGate } from './power-gate';
export type { System, SystemStatus } from './system';

const systems = new WeakMap<Machine, System>();

export function attachSystem(wiring: Wiring, settings: ClockSettings): void {
  systems.set(wiring.machine, new System(wiring, settings));
}

/** For any machine that `createMachine` built. */
export function systemOf(machine: Machine): System {
  return systems.get(machine)!;
}

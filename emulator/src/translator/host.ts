import type { MachineCore } from '../core/machine-core';
import type { Cpu } from '../cpu/cpu';
import type { Interrupts } from '../cpu/interrupts';
import type { Ports } from '../pins';

/** What the translator needs of the machine whose code it runs. */
export interface TranslatorHost extends MachineCore {
  readonly cpu: Cpu;
  readonly interrupts: Interrupts;
  readonly ports: Ports;
  readonly isStopOrResetPending: boolean;
}

import type { Chip, ResetCause } from '../description';
import type { Signal } from '../support';
import type { Bus } from './bus';
import type { Input, InputOf } from './inputs';
import type { Memory } from './memory';
import type { Registers } from './registers';
import type { Scheduler } from './scheduler';
import type { StateStore } from './state';
import type { Traps } from './traps';

/** Choices for behaviour that no document settles. */
export interface Assumptions {
  /** What a floating pin reads. */
  readonly floatingLevel: 0 | 1;
  /** Whether `MOVX @Ri` takes its high address byte from P2 on a chip without an external bus. */
  readonly movxUsesP2: boolean;
}

/** How a finding is tied to others, so that one cause can be shown once. */
export interface Causality {
  /** What is wrong, if other places can show the same. */
  readonly cause?: string;
  /** From here to the next reset, the firmware runs code or uses a stack that it was not meant to. */
  readonly losesControl?: boolean;
}

/** A mistake of the firmware. The message says what happened, why it matters on silicon, and the cure. */
export interface Finding extends Causality {
  readonly id: string;
  readonly pc: number;
  readonly message: string;
}

/** The part of a `Machine` that the CPU, the pins and the translator are built on. */
export interface MachineCore {
  readonly chip: Chip;
  readonly assumptions: Assumptions;
  readonly state: StateStore;
  readonly memory: Memory;
  readonly traps: Traps;
  readonly bus: Bus;
  readonly registers: Registers;
  readonly scheduler: Scheduler;
  readonly resets: Signal<ResetCause, boolean>;
  readonly summaries: Map<string, () => string | undefined>;
  onInput<Kind extends Input['kind']>(kind: Kind, handler: (input: InputOf<Kind>) => void): void;
  report(id: string, message: string, pc?: number, causality?: Causality): void;
}

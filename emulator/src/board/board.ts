import type { Machine } from '../core';
import { attachParts, type Part } from './parts';
import { attachStimuli, type Stimulus } from './stimuli';
import { Terminal } from './terminal';
import type { PartView } from './views';

export interface BoardOptions {
  readonly parts?: readonly Part[];
  readonly stimuli?: readonly Stimulus[];
  /** The terminal's rate, if it is not to follow the chip's UART. */
  readonly baud?: number;
}

/** Everything around the chip. Create it while the machine is being built. */
export class Board {
  readonly terminal: Terminal;
  readonly parts: readonly Part[];
  /** What the parts show now. */
  readonly views: () => PartView[];

  constructor(machine: Machine, { parts = [], stimuli = [], baud }: BoardOptions) {
    this.terminal = new Terminal(machine, baud);
    this.parts = parts;
    this.views = attachParts(machine, parts);
    attachStimuli(machine, stimuli);
  }
}

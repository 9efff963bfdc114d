import type { Machine } from '../machine';
import { attachCodeInXdata } from './bus/code-in-xdata';
import type { Part } from './part';
import { PlacedPart } from './placed-part';
import { attachStimuli, type Stimulus } from './stimuli';
import { Terminal, type TerminalWiring } from './terminal';

export interface BoardOptions {
  /** The names of the board's own nets, from `GND` on. */
  readonly nets?: readonly string[];
  readonly parts?: readonly Part[];
  readonly stimuli?: readonly Stimulus[];
  readonly terminal?: TerminalWiring;
  readonly bus?: { readonly codeInXdata?: readonly [first: number, last: number] };
}

/** Everything around the chip. Create it while the machine is being built. */
export class Board {
  readonly terminal: Terminal;
  readonly parts: readonly PlacedPart[];

  constructor(machine: Machine, { nets, parts = [], stimuli = [], terminal, bus }: BoardOptions) {
    if (nets) machine.pins.addBoardNets(nets);
    this.terminal = new Terminal(machine, terminal);
    // Before the parts, since a device hides the RAM at its addresses.
    if (bus?.codeInXdata) attachCodeInXdata(machine, bus.codeInXdata);
    this.parts = parts.map((part, index) => new PlacedPart(machine, part, index));
    attachStimuli(machine, stimuli);
  }
}

/** Follows UM10310 pp. 102-107. */
import { SFR, type Trap } from '../../core';
import type { Machine } from '../../machine';
import { hexDigits } from '../../support';
import type { Wiring } from '../wiring';

const FIRST_KEY = 0xa5;
const SECOND_KEY = 0x5a;

/** Follows the two writes that feed the watchdog, and notices any SFR write that comes where one of them must. */
export class FeedSequence {
  private readonly state;
  private readonly intruders: Trap;
  private readonly machine: Machine;

  /** `broken` gets a sentence that says what went wrong. */
  constructor(
    wiring: Wiring,
    fed: () => void,
    private readonly broken: (problem: string) => void,
  ) {
    const machine = (this.machine = wiring.machine);
    /** `expected` is the key that the next SFR write must be; 0 while any write will do. */
    const state = machine.state.keep('watchdog feed', { expected: 0 });
    this.state = state;
    const [first, second, control] = ['WFEED1', 'WFEED2', 'WDCON'].map((name) => wiring.register(name));
    // These three start or end a sequence, so the trap cannot tell whether it was armed before them.
    this.intruders = machine.traps.write.create(
      (cell) => {
        if (cell !== first.cell && cell !== second.cell && cell !== control.cell) this.intrude(cell);
      },
      { brief: true },
    );
    control.beforeWrite(() => this.intrude(control.cell));
    first.onWrite((written) => {
      if (written !== FIRST_KEY) return this.fail(`${hexDigits(written)}h was written to WFEED1 in place of A5h.`);
      if (state.expected === SECOND_KEY) this.intrude(first.cell);
      this.expect(SECOND_KEY);
    });
    second.onWrite((written) => {
      if (state.expected !== SECOND_KEY) return this.fail('WFEED2 was written without A5h to WFEED1 just before.');
      if (written !== SECOND_KEY) return this.fail(`${hexDigits(written)}h was written to WFEED2 in place of 5Ah.`);
      this.expect(0);
      fed();
    });
    machine.resets.listen(() => this.expect(0));
    machine.state.restored.listen(() => this.expect(state.expected));
  }

  /** The next SFR write must start a feed. */
  demand(): void {
    this.expect(FIRST_KEY);
  }

  private expect(key: number): void {
    this.state.expected = key;
    this.intruders[key === 0 ? 'disarm' : 'arm'](SFR + 0x80, 0x80);
  }

  private intrude(cell: number): void {
    const { expected } = this.state;
    if (expected === 0) return;
    const address = cell - SFR;
    const register = this.machine.chip.registers.find((known) => known.address === address);
    const place = expected === FIRST_KEY ? 'between the write to WDCON and its feed' : 'between the two feed writes';
    this.fail(`${register?.name ?? `SFR ${hexDigits(address)}h`} was written ${place}.`);
  }

  private fail(problem: string): void {
    this.expect(0);
    this.broken(problem);
  }
}

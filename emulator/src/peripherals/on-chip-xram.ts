/** RAM on the chip that MOVX reaches in place of the lowest external addresses, until EXTRAM is set. */
import type { Choice } from '../description';
import { hexDigits } from '../support';
import { Selector } from './selector';
import type { Wiring } from './wiring';

export interface OnChipXramSettings {
  /** How many of its bytes are switched on. */
  readonly size: Choice<number>;
}

/** XDATA always holds what MOVX reaches, and the bytes of the other memory wait aside. */
export function attachOnChipXram(wiring: Wiring, { size: sizes }: OnChipXramSettings): void {
  const { machine } = wiring;
  const { xdata } = machine.memory;
  const isOff = wiring.bit('EXTRAM');
  const size = new Selector(machine, sizes);
  const largest = Math.max(...sizes.map(([, bytes]) => bytes));
  const state = machine.state.keep(wiring.title, { inSight: 0, aside: new Uint8Array(largest) });

  function follow(): void {
    const inSight = isOff.isSet ? 0 : size.value;
    const [from, to] = [Math.min(inSight, state.inSight), Math.max(inSight, state.inSight)];
    const leaving = xdata.slice(from, to);
    xdata.set(state.aside.subarray(from, to), from);
    state.aside.set(leaving, from);
    state.inSight = inSight;
  }

  isOff.onToggle(follow);
  size.onToggle(follow);
  machine.resets.listen((cause) => {
    if (cause === 'power-on') state.aside.fill(0);
    follow();
  });
  wiring.summarise(() =>
    state.inSight === 0
      ? 'MOVX reaches only the external bus'
      : `on-chip XRAM at 0000h to ${hexDigits(state.inSight - 1, 4)}h`,
  );
}

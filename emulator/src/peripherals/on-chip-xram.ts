/**
 * RAM on the chip that MOVX reaches in place of the lowest external addresses, until EXTRAM is set. Follows the
 * AT89C51RD2/ED2 data sheet (4235K), section 9, and the P89V51RD2 data sheet, section 7.1.3. For STC's parts it is
 * recalled.
 */
import type { Choice } from '../description';
import { hexDigits } from '../support';
import { Selector } from './selector';
import type { Wiring } from './wiring';

export interface OnChipXramSettings {
  /** How many of its bytes are switched on. */
  readonly size: Choice<number>;
}

/** XDATA always holds what MOVX reaches, and the bytes of the other memory wait in `unmapped`. */
export function attachOnChipXram(wiring: Wiring, { size: sizes }: OnChipXramSettings): void {
  const { machine } = wiring;
  const { xdata } = machine.memory;
  const isOff = wiring.bit('EXTRAM');
  const size = new Selector(machine, sizes);
  const largest = Math.max(...sizes.map(([, bytes]) => bytes));
  const state = machine.state.keep(wiring.title, { mappedBytes: 0, unmapped: new Uint8Array(largest) });

  function follow(): void {
    const mappedBytes = isOff.isSet ? 0 : size.value;
    const [from, to] = [Math.min(mappedBytes, state.mappedBytes), Math.max(mappedBytes, state.mappedBytes)];
    const leaving = xdata.slice(from, to);
    xdata.set(state.unmapped.subarray(from, to), from);
    state.unmapped.set(leaving, from);
    state.mappedBytes = mappedBytes;
  }

  isOff.onToggle(follow);
  size.onToggle(follow);
  machine.resets.listen((cause) => {
    if (cause === 'power-on') state.unmapped.fill(0);
    follow();
  });
  wiring.summarise(() =>
    state.mappedBytes === 0
      ? 'MOVX reaches only the external bus'
      : `on-chip XRAM at 0000h to ${hexDigits(state.mappedBytes - 1, 4)}h`,
  );
}

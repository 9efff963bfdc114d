import type { KeysView } from '../views';
import type { ActiveLevel, Socket, Viewer } from './part';

export interface Button {
  readonly type: 'button';
  readonly pin: number;
  readonly active?: ActiveLevel;
}

/** A switch to ground or to VDD, with a resistor that pulls the pin the other way. It does not bounce. */
export function attachButton(
  { pins, keep, onPress }: Socket,
  { pin, active = 'low' }: Button,
  label: string,
): Viewer<KeysView> {
  const state = keep({ pressed: false });
  const driver = pins.createDriver();
  const [closed, open] = active === 'low' ? ([0, 'pull-up'] as const) : ([1, 'pull-down'] as const);
  driver.set(pin, open);
  onPress((_key, pressed) => {
    state.pressed = pressed;
    driver.set(pin, pressed ? closed : open);
  });
  return () => ({ kind: 'button', pins: [pin], columns: 1, keys: [{ label, pressed: state.pressed }] });
}

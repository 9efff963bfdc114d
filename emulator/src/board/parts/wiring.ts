import type { WiringView } from '../views';
import { maskOf, type Socket, type Viewer } from './part';

export interface Wiring {
  readonly type: 'pullup' | 'wire';
  readonly pins: readonly number[];
}

export function attachWiring(socket: Socket, { type, pins }: Wiring): Viewer<WiringView> {
  if (type === 'wire') socket.pins.createLink()(maskOf(pins));
  else socket.pins.createDriver().setMany(maskOf(pins), 'pull-up');
  return () => ({ kind: type, pins });
}

/** The pins as the views show them. */
import { findPin } from '@probe51/emulator';
import type { Session } from '../../debugger/session';
import type { Recorder } from '../../debugger/waveform';
import type { PinView, PortView } from '../protocol';

/** Views that ask within this time are drawing the same moment. */
const SAME_POLL_MILLIS = 50;

/** Returns the function that describes the package's pins, from pin 1. */
export function pinViewer(session: Session, recorder: () => Recorder): () => PinView[] {
  const { chip, pins, ports, scheduler } = session.machine;
  let poll = { millis: 0, nanos: 0, earlierNanos: 0 };

  const portView = (pin: number): PortView => {
    const { series } = recorder().pinChannels.find((channel) => channel.pin === pin)!;
    return {
      pin,
      level: pins.level(pin),
      mode: ports.modeOf(pin),
      active: ports.activeFunctions(pin),
      moving: session.isRunning && series.countUntil(scheduler.nanos) - series.countUntil(poll.earlierNanos) > 2,
      drivenOutside: pins.drivenOutside(pin),
      volts: pins.isAnalog(pin) ? pins.volts(pin) : undefined,
    };
  };

  return () => {
    const millis = performance.now();
    if (millis - poll.millis >= SAME_POLL_MILLIS) poll = { millis, nanos: scheduler.nanos, earlierNanos: poll.nanos };
    return chip.pins.map(({ name, functions }) => {
      const pin = /^P\d/.test(name) ? findPin(chip, name) : undefined;
      return { name, functions, port: pin === undefined ? undefined : portView(pin) };
    });
  };
}

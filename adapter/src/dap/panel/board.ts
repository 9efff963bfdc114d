/** The chip's state at a glance, its pins and the board's parts. */
import { InputError, systemOf, type Input } from '@probe51/emulator';
import type { Session } from '../../debugger/session';
import { setInput } from '../../launch/board/part-inputs';
import { parseVolts } from '../../launch/quantities';
import type { Handlers } from '../handlers';
import type { BoardOffer, PinView } from '../protocol';
import { spacesOf } from './memory';

export type BoardRequest =
  `probe51/${'status' | 'setSpeed' | 'board' | 'drivePin' | 'setVolts' | 'press' | 'setPart' | 'offerBoard' | 'draftBoard' | 'type'}`;

/** How long the speed is measured over. */
const SPEED_MILLIS = 500;

export function boardHandlers(
  session: Session,
  viewPins: () => PinView[],
  apply: (input: Input) => void,
): Handlers<BoardRequest> {
  const { machine, target } = session;
  const { chip, pins, scheduler } = machine;
  const { parts } = target.board;
  let offer: Promise<BoardOffer> | undefined;
  let mark = { millis: performance.now(), nanos: 0, reached: undefined as number | undefined };
  session.resumed.listen(() => (mark = { millis: performance.now(), nanos: scheduler.nanos, reached: undefined }));

  const existing = (pin: number): number => {
    if (!pins.all.includes(pin)) throw new InputError(`The ${chip.title} has no such pin.`);
    return pin;
  };

  return {
    'probe51/status': () => {
      const [millis, nanos] = [performance.now(), scheduler.nanos];
      if (millis - mark.millis >= SPEED_MILLIS)
        mark = { millis, nanos, reached: (nanos - mark.nanos) / 1e6 / (millis - mark.millis) };
      return {
        chip: chip.title,
        running: session.isRunning,
        nanos,
        hertz: scheduler.hertz,
        power: systemOf(machine).status.powerMode,
        speed: session.speed === Infinity ? 'max' : session.speed,
        reached: session.isRunning && !session.isSearching ? mark.reached : undefined,
        spaces: spacesOf(chip),
      };
    },
    'probe51/setSpeed': ({ speed }) => void (session.speed = speed === 'max' ? Infinity : speed),
    'probe51/board': () => ({
      chip: chip.title,
      pins: viewPins(),
      vdd: pins.vdd,
      parts: parts.map(({ view }) => view),
    }),
    'probe51/drivePin': ({ pin, level }) => apply({ kind: 'pin', pin: existing(pin), level }),
    'probe51/setVolts': ({ pin, volts }) =>
      apply(
        pin === undefined
          ? { kind: 'vdd', volts: parseVolts(volts) }
          : { kind: 'volts', pin: existing(pin), volts: parseVolts(volts) },
      ),
    'probe51/press': (press) => {
      if (press.key >= (parts.at(press.part)?.keys.length ?? 0)) throw new InputError('The board has no such key.');
      apply({ kind: 'press', ...press });
    },
    'probe51/setPart': ({ part, name, value }) => {
      if (part >= parts.length) throw new InputError('The board has no such part.');
      apply(setInput(parts, part, { [name]: value }, chip));
    },
    'probe51/offerBoard': () => (offer ??= import('./board-editing').then(({ offerBoard }) => offerBoard(target))),
    'probe51/draftBoard': async (args) => (await import('./board-editing')).draftBoard(target, args),
    'probe51/type': ({ data }) => session.apply({ kind: 'uart', bytes: [...Buffer.from(data, 'base64')] }),
  };
}

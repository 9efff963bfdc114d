/** The logic analyser's requests. */
import { closeSync, openSync, writeFileSync } from 'node:fs';
import { basename } from 'node:path';
import { InputError, VcdWriter, hex, isPortPin } from '@probe51/emulator';
import type { Session } from '../../debugger/session';
import {
  BUSY,
  Level,
  NO_LABEL,
  isEdge,
  labelForms,
  measure,
  merge,
  summarise,
  type Channel,
  type Recorder,
} from '../../debugger/waveform';
import { withFile } from '../../launch/file-errors';
import { refuseOverwrites } from '../../launch/overwrites';
import type { Handlers } from '../handlers';
import type { Edge, Step } from '../protocol';
import { roundUp } from './round-up';

export type WaveformRequest = `probe51/${'waveform' | 'edges' | 'measure' | 'goToEdge' | 'exportWaveform'}`;

const LEVELS = [0, 1, 'z'] as const;
/** With no span given, the view holds about this many changes of its slowest pin. */
const CHANGES_IN_VIEW = 16;
/** Where a view that follows the chip has the present. The rest is room for its marker. */
const PRESENT_AT = 0.96;

function stepValue({ kind }: Channel, value: number): Step[1] {
  if (value === BUSY) return 'busy';
  return kind !== 'bytes' ? LEVELS[value] : value === NO_LABEL ? 0 : labelForms(value);
}

function writeVcd(recorder: Recorder, until: number, file: number): void {
  const channels = recorder.pinChannels;
  let text = '';
  const writer = new VcdWriter(
    channels.map(({ name }) => name),
    (more) => {
      if ((text += more).length < 1 << 16) return;
      writeFileSync(file, text);
      text = '';
    },
  );
  // Busy pins have lost their oldest changes, so the dump starts where all are known.
  const start = Math.max(...channels.map(({ series }) => (series.length > 0 ? series.time(0) : 0)));
  for (const [wire, nanos, value] of merge(channels.map(({ series }) => series)))
    writer.sample(Math.max(start, nanos), wire, LEVELS[value]);
  writer.end(until);
  writeFileSync(file, text);
}

export function waveformHandlers(session: Session, recorder: () => Recorder): Handlers<WaveformRequest> {
  const { machine, program, history } = session;
  const channelOf = (id: string): Channel => {
    const channel = recorder().find(id);
    if (!channel) throw new InputError(`There is no channel ${id}.`);
    return channel;
  };
  const edgesFrom = ({ series }: Channel, start: number, step: number, count: number): Edge[] => {
    const edges: Edge[] = [];
    for (let index = start; index > 0 && index < series.length && edges.length < count; index += step) {
      if (!isEdge(series, index)) continue;
      const line = program.lineAt(series.pc(index));
      const place = line ? `${basename(line.file)}:${line.line}` : hex(series.pc(index), 4);
      edges.push({ nanos: series.time(index), rising: series.value(index) !== +Level.Low, place });
    }
    return edges;
  };
  const naturalSpan = (channels: readonly Channel[], now: number): number => {
    // A pin that was set once would stretch the view over the whole run.
    const repeating = channels.filter(({ series }) => series.length > 3);
    const starts = (repeating.length > 0 ? repeating : channels).map(({ series }) =>
      series.time(Math.max(0, series.countUntil(now) - CHANGES_IN_VIEW)),
    );
    // Rounded, so that the scale holds still while the chip runs.
    return roundUp(Math.max(1000, now - Math.min(now, ...starts)));
  };

  return {
    'probe51/waveform': ({ from: start, span: wanted, columns }) => {
      const { channels } = recorder();
      const now = machine.scheduler.nanos;
      const span = wanted ?? naturalSpan(channels, now);
      const from = start ?? Math.max(0, now - PRESENT_AT * span);
      const traces = channels.map((channel) => ({
        channel: channel.id,
        kind: channel.kind,
        name: channel.name,
        detail:
          channel.kind === 'pin' && isPortPin(channel.pin!)
            ? machine.ports.activeFunctions(channel.pin!).join(' ')
            : channel.kind === 'handler'
              ? 'handler'
              : '',
        steps: summarise(channel.series, from, from + span, span / columns).map(([nanos, value]): Step => [
          nanos,
          stepValue(channel, value),
        ]),
      }));
      return { from, to: from + span, now, latest: history.latest, traces };
    },
    'probe51/edges': ({ channel: id, nanos, count }) => {
      const channel = channelOf(id);
      const next = channel.series.countUntil(nanos);
      return {
        before: edgesFrom(channel, next - 1, -1, count).reverse(),
        after: edgesFrom(channel, Math.max(1, next), 1, count),
      };
    },
    'probe51/measure': ({ channel, from, to }) => measure(channelOf(channel).series, from, to, history.latest),
    'probe51/goToEdge': async ({ channel, nanos }) => {
      const { kind, series } = channelOf(channel);
      // A handler begins with its first instruction; any other edge is made by the instruction that ends at it.
      const isEntry =
        kind === 'handler' &&
        series.countUntil(nanos) > 0 &&
        series.value(series.countUntil(nanos) - 1) === +Level.High;
      await session.travelTo(isEntry ? nanos + 1 : nanos);
      return { now: machine.scheduler.nanos };
    },
    'probe51/exportWaveform': ({ path }) => {
      refuseOverwrites(session.target.files, [path]);
      withFile(path, 'write', () => {
        const file = openSync(path, 'w');
        try {
          writeVcd(recorder(), history.latest, file);
        } finally {
          closeSync(file);
        }
      });
    },
  };
}

/** The two cursors, and what they measure. */
import { formatDuration, formatFrequency, type Trace } from '@probe51/adapter';
import type { JSX } from 'preact';
import { handleKeys } from '../controls';
import { useRepeatedRequest, useSession } from '../session';
import type { Axis } from './axis';

export type Cursors = readonly [a: number, b: number];

export function CursorHandle(props: {
  index: number;
  nanos: number;
  axis: Axis;
  onStep: (direction: -1 | 1) => unknown;
  onEnter: () => unknown;
}): JSX.Element {
  const { index, nanos, axis, onStep } = props;
  const name = 'AB'[index];
  return (
    <div
      class="cursor"
      style={{ left: `${axis.x(nanos)}px` }}
      data-cursor={index}
      role="slider"
      tabIndex={0}
      aria-label={`Cursor ${name}`}
      aria-valuenow={nanos}
      aria-valuetext={formatDuration(nanos, 13)}
      title={`${formatDuration(nanos, 13)}. Drag it, or move from edge to edge with the arrow keys. Enter goes there.`}
      onKeyDown={(event) =>
        handleKeys(event, { ArrowLeft: () => onStep(-1), ArrowRight: () => onStep(1), Enter: props.onEnter })
      }
    >
      <span>{name}</span>
    </div>
  );
}

function Figure({ name, value }: { name: string; value: string }): JSX.Element {
  return (
    <div>
      <dt>{name}</dt>
      <dd aria-label={name}>{value}</dd>
    </div>
  );
}

export function Readout({ cursors, trace, latest }: { cursors: Cursors; trace?: Trace; latest: number }): JSX.Element {
  const { active } = useSession();
  const [from, to] = [Math.min(...cursors), Math.max(...cursors)];
  const wanted = active && trace && trace.kind !== 'bytes' ? { channel: trace.channel, from, to } : undefined;
  // The answer changes only while the recording has not passed the cursors.
  const answer = useRepeatedRequest('probe51/measure', wanted, Math.min(to, latest));
  const measured = wanted && answer;
  const hertz = measured?.hertz;
  return (
    <dl class="readout">
      <Figure name="Time" value={formatDuration(to - from, 6)} />
      {hertz === undefined && to > from && <Figure name="1/Time" value={formatFrequency(1e9 / (to - from), 5)} />}
      {hertz !== undefined && <Figure name="Frequency" value={formatFrequency(hertz, 5)} />}
      {measured?.duty !== undefined && <Figure name="Duty" value={`${Number((100 * measured.duty).toFixed(2))} %`} />}
      {measured && <Figure name={`Edges on ${trace?.name}`} value={String(measured.edges)} />}
    </dl>
  );
}

import { formatDuration, type InterruptView } from '@probe51/adapter';
import type { JSX } from 'preact';

function duration(nanos: number | undefined): string {
  return nanos === undefined ? '–' : formatDuration(nanos, 3);
}

export function InterruptTable({ interrupts }: { interrupts: readonly InterruptView[] }): JSX.Element {
  if (interrupts.length === 0) return <p class="hint">No interrupt is enabled.</p>;
  return (
    <div class="interrupts">
      <table>
        <thead>
          <tr>
            <th>Source</th>
            <th>Count</th>
            <th>Worst latency</th>
            <th>Worst duration</th>
            <th>CPU</th>
          </tr>
        </thead>
        <tbody>
          {interrupts.map(({ title, state, count, worstLatency, worstDuration, share }) => (
            <tr>
              <th scope="row">
                {title} <small>{state}</small>
              </th>
              <td>{count}</td>
              <td>{duration(worstLatency)}</td>
              <td>{duration(worstDuration)}</td>
              <td>{(100 * share).toFixed(share < 0.01 ? 2 : 1)} %</td>
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}

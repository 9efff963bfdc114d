import type { ledMatrix } from '@probe51/emulator/parts';
import type { JSX } from 'preact';
import { useSession } from '../../session';
import { apparentBrightness, lightColour, type DrawingProps } from '../drawing';

export default function Matrix({ part: { name, drawn } }: DrawingProps<typeof ledMatrix>): JSX.Element {
  const { running } = useSession();
  const { rows, color } = drawn;
  const [width, height] = [rows[0].percent.length + 0.6, rows.length + 0.6];
  const pitch = rows.length > 8 ? 5 : 8;
  return (
    <svg
      class="digits"
      width={pitch * width}
      height={pitch * height}
      viewBox={`-0.8 -0.8 ${width} ${height}`}
      style={{ fill: lightColour(color), stroke: 'none' }}
      role="img"
      aria-label={name}
    >
      {rows.map(({ lit, percent }, y) =>
        percent.map((light, x) => {
          // A stopped scan lights one line. The rest of the picture stays faintly, as it was last seen.
          const brightness = running ? light / 100 : (lit >> x) & 1 || light / 500;
          return <circle cx={x} cy={y} r={0.4} opacity={Math.max(0.12, apparentBrightness(brightness))} />;
        }),
      )}
    </svg>
  );
}

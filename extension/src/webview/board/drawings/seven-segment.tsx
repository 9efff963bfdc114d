import type { sevenSegment } from '@probe51/emulator/parts';
import type { JSX } from 'preact';
import { useSession } from '../../session';
import { apparentBrightness, lightColour, type DrawingProps } from '../drawing';

/** Segments a to g, on a digit 24 wide and 40 high. */
const SEGMENTS = ['M7 4h10', 'M20 7v10', 'M20 23v10', 'M7 36h10', 'M4 23v10', 'M4 7v10', 'M7 20h10', 'M25 36h0'];

export default function Digits({ part: { name, drawn } }: DrawingProps<typeof sevenSegment>): JSX.Element {
  const { running } = useSession();
  const width = 30 * drawn.digits.length + 4;
  return (
    <svg
      class="digits"
      style={{ color: lightColour(drawn.color) }}
      width={width}
      height={48}
      role="img"
      aria-label={`${name}: ${drawn.text}`}
    >
      {drawn.digits.map(({ lit, brightness }, digit) => (
        <g transform={`translate(${30 * digit + 6} 4) skewX(-5)`}>
          {SEGMENTS.map((path, segment) => (
            <path
              d={path}
              opacity={Math.max(0.1, apparentBrightness(running ? brightness[segment] : (lit >> segment) & 1))}
            />
          ))}
        </g>
      ))}
    </svg>
  );
}

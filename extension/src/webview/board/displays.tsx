/** Parts that light up. A running chip shows what the eye would see; a stopped one, this very instant. */
import type { JSX } from 'preact';
import type { PartView } from '@probe51/adapter';
import { classes } from '../controls';
import { useSession } from '../session';

type ViewOf<Kind> = Extract<PartView, { kind: Kind }>;

/** Segments a to g, on a digit 24 wide and 40 high. */
const SEGMENTS = ['M7 4h10', 'M20 7v10', 'M20 23v10', 'M7 36h10', 'M4 23v10', 'M4 7v10', 'M7 20h10', 'M25 36h0'];

/** Colours as LEDs have them; any other name is taken as CSS. */
const COLOURS = new Map([
  ['red', '#ff453a'],
  ['green', '#30d158'],
  ['blue', '#409cff'],
  ['yellow', '#ffd60a'],
  ['orange', '#ff9f0a'],
]);

function colourOf({ color }: { color: string }): { color: string } {
  return { color: COLOURS.get(color) ?? color };
}

/** The eye's response is far from linear: a tenth of the light looks about a third as bright. */
function apparent(brightness: number): number {
  return Math.sqrt(brightness);
}

export function Led({ led }: { led: ViewOf<'led'> }): JSX.Element {
  const brightness = useSession().running ? led.brightness : Number(led.lit);
  const percent = Math.round(100 * brightness);
  const state = percent === 0 ? 'off' : percent === 100 ? 'on' : `${percent} %`;
  return (
    <div class="lamp" style={colourOf(led)} role="img" aria-label={`${led.name}: ${state}`} title={state}>
      <span style={{ opacity: apparent(brightness) }} />
    </div>
  );
}

export function Digits({ display }: { display: ViewOf<'seven-segment'> }): JSX.Element {
  const { running } = useSession();
  const width = 30 * display.digits.length + 4;
  return (
    <svg class="digits" style={colourOf(display)} width={width} height={48} role="img" aria-label={display.name}>
      {display.digits.map(({ lit, brightness }, digit) => (
        <g transform={`translate(${30 * digit + 6} 4) skewX(-5)`}>
          {SEGMENTS.map((path, segment) => (
            <path d={path} opacity={Math.max(0.1, apparent(running ? brightness[segment] : (lit >> segment) & 1))} />
          ))}
        </g>
      ))}
    </svg>
  );
}

function Glyph({ rows }: { rows: readonly number[] }): JSX.Element {
  const dots = rows.flatMap((bits, y) =>
    [0, 1, 2, 3, 4].filter((x) => bits & (16 >> x)).map((x) => `M${x} ${y}h1v1h-1z`),
  );
  return (
    <svg viewBox="0 0 5 8">
      <path d={dots.join('')} />
    </svg>
  );
}

export function Lcd({ lcd: { name, on, lines, glyphs, cursor } }: { lcd: ViewOf<'hd44780'> }): JSX.Element {
  return (
    <div class={classes('lcd', !on && 'off')} role="img" aria-label={`${name}: ${lines.join('\n')}`}>
      {lines.map((line, row) => (
        <div>
          {line.split('').map((character, column) => {
            const here = cursor?.row === row && cursor.column === column;
            const glyph = glyphs.at(character.charCodeAt(0));
            return (
              <span class={classes(here && cursor.underline && 'underline', here && cursor.blink && 'blink')}>
                {glyph ? <Glyph rows={glyph} /> : character}
              </span>
            );
          })}
        </div>
      ))}
    </div>
  );
}
